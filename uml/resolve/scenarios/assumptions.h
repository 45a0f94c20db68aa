/* Confines an assumption about one scenario to that scenario, so that it casts no doubt on other
 * checks; see uml/concern.h. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_ASSUMPTIONS_H
#define HUGOC_UML_RESOLVE_SCENARIOS_ASSUMPTIONS_H

#include "uml/resolve/resolver.h"

/* The first pass: what a reader assumed amid the lines of a scenario is about that one. */
void confine_readers_assumptions(const Resolver *resolver);
/* The last: so are a scenario's own problems. */
void confine_scenario_assumptions(const Resolver *resolver);

#endif
