/* Gives each attribute of each object its first value: from a slot, a link or a default, else
 * the only object of its type. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_INITIAL_VALUES_H
#define HUGOC_UML_RESOLVE_STRUCTURE_INITIAL_VALUES_H

#include "uml/resolve/actions/data_flow.h"
#include "uml/resolve/symbols/symbols.h"

/* Fills each object's `initial`. In a model that names no objects, a reference that is followed
 * but never set adds one. */
void resolve_initial_values(const Resolver *resolver, const Symbols *symbols, const Links *links,
                            const DataFlow *flow, Objects *objects);

#endif
