/* Finds the scenarios in which nothing is compared with a state machine, and says what would
 * bind them to one. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_VACUITY_H
#define HUGOC_UML_RESOLVE_SCENARIOS_VACUITY_H

#include "uml/resolve/symbols/objects.h"
#include "uml/resolve/symbols/triggers.h"

/* Fills each scenario's `unchecked`. */
void find_vacuous_scenarios(const Resolver *resolver, const Triggers *triggers,
                            const Objects *objects);

#endif
