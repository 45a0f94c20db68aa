/* Finds the states in which, by the options, an object may rest without deadlock. */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_END_STATES_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_END_STATES_H

#include "uml/resolve/symbols/objects.h"
#include "uml/resolve/symbols/states.h"

/* `texts` is the option `end_states`. Fills each object's `end_states`. */
void resolve_end_states(const Resolver *resolver, const char *const *texts,
                        const Declarations *declarations, const States *states,
                        const Objects *objects);

#endif
