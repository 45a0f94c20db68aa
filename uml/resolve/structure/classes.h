/* Gives each class what it inherits, and each attribute its type. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_CLASSES_H
#define HUGOC_UML_RESOLVE_STRUCTURE_CLASSES_H

#include "uml/resolve/symbols/inference.h"
#include "uml/resolve/symbols/members.h"

/* Afterwards the model lists each general class before its special ones. */
Members resolve_classes(const Resolver *resolver, Declarations *declarations, Inference *inference);
/* After the types of all attributes and parameters, which keep the name as it was drawn. */
void name_anonymous_classes(const Resolver *resolver);

#endif
