/* Binds each lifeline to an object: by what it represents, else by name, else by type. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_LIFELINES_H
#define HUGOC_UML_RESOLVE_SCENARIOS_LIFELINES_H

#include "uml/resolve/symbols/members.h"
#include "uml/resolve/symbols/objects.h"

/* A lifeline that is no object of the design adds one with no machine. Texts may name that, so
 * this runs before those of machines and scenarios. What is wrong goes to the `problems` of its
 * scenario. */
void bind_lifelines(Resolver *resolver, const Declarations *declarations, const Members *members,
                    Objects *objects);

#endif
