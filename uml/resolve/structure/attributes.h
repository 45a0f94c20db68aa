/* Completes the declarations of attributes: the lengths of arrays, and the types that follow
 * from a default or a slot. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_ATTRIBUTES_H
#define HUGOC_UML_RESOLVE_STRUCTURE_ATTRIBUTES_H

#include "uml/resolve/symbols/symbols.h"

/* An array whose length is not known becomes opaque. */
void complete_attributes(const Resolver *resolver, const Symbols *symbols, Inference *inference);

#endif
