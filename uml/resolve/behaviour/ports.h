/* A trigger may take a signal from one port only. Where that matters, the signal arrives through
 * that port as a special signal of the same name. */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_PORTS_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_PORTS_H

#include "uml/resolve/actions/data_flow.h"
#include "uml/resolve/symbols/port_signals.h"

/* Binds such triggers anew, and fills each object's `routes`. It reads the signals of the
 * scenarios' messages, so it follows resolve_interactions(). */
PortSignals route_signals(const Resolver *resolver, const Triggers *triggers,
                          const Objects *objects, const Links *links, DataFlow *flow);

#endif
