/* Puts members in the place of each object or role that has a multiplicity. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_POPULATIONS_H
#define HUGOC_UML_RESOLVE_STRUCTURE_POPULATIONS_H

#include "uml/resolve/symbols/symbols.h"

/* The objects that the readers made, with those members. In a slot, a population becomes its
 * members. */
UmlObjectList expand_populations(const Resolver *resolver, const Symbols *symbols,
                                 Objects *objects);
/* How many objects a part or role of multiplicity `2..*` is taken to have, with a warning. */
guint least_of_many(const Resolver *resolver, const UmlAttribute *part);

#endif
