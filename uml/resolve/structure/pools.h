/* The objects that stand ready for `new`. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_POOLS_H
#define HUGOC_UML_RESOLVE_STRUCTURE_POOLS_H

#include "uml/resolve/symbols/symbols.h"

/* Then a sketch needs no object of the class at its start. */
bool is_created_by_another(const Symbols *symbols, const UmlClass *class);
/* Gives a pool to each class that has a state machine, and that some behaviour creates. */
void add_pools(const Resolver *resolver, const Symbols *symbols, Objects *objects);
/* Whether a role or part, which may be NULL, has no object at the start: its class is created, and
 * its multiplicity is `*` or a scenario creates its lifeline. */
bool is_filled_later(const Resolver *resolver, const Symbols *symbols, const UmlAttribute *role,
                     const UmlClass *class);

#endif
