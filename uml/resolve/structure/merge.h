/* Files that cannot point into each other agree by name: a class, enumeration or signal that two
 * files declare is one. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_MERGE_H
#define HUGOC_UML_RESOLVE_STRUCTURE_MERGE_H

#include "uml/resolve/symbols/declarations.h"

/* The model keeps the first of each class and enumeration, with what the others add to it. */
Declarations merge_declarations(const Resolver *resolver);

#endif
