/* Decides what the environment may send, to the design alone and in each scenario. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_ENVIRONMENT_H
#define HUGOC_UML_RESOLVE_SCENARIOS_ENVIRONMENT_H

#include "uml/resolve.h"
#include "uml/resolve/actions/data_flow.h"
#include "uml/resolve/symbols/port_signals.h"
#include "uml/resolve/symbols/signals.h"

/* Fills `is_open`, `stimuli` and `outlets`. A trigger for any signal adds one that nothing else
 * names. It follows resolve_initial_values(), from which it draws arguments. */
void resolve_environment(Resolver *resolver, UmlOpenness openness, const Triggers *triggers,
                         const Objects *objects, const DataFlow *flow,
                         const PortSignals *port_signals, Signals *signals);

#endif
