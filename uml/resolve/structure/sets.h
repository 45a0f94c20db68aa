/* Makes sets of the attributes of multiplicity `*`. Until the links are followed, a set is an array
 * of references with room for every object of its class. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_SETS_H
#define HUGOC_UML_RESOLVE_STRUCTURE_SETS_H

#include "uml/resolve/symbols/symbols.h"

/* Gives `Class[*]` its class, where a text uses the attribute. It comes before the objects. */
void type_collections(const Resolver *resolver, const Declarations *declarations,
                      const Mentions *mentions);
/* Decides which are sets, once all objects are there. */
void open_sets(const Resolver *resolver, const Symbols *symbols);
/* Makes each an array of booleans. */
void close_sets(const Resolver *resolver);

#endif
