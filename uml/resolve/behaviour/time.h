/* Gives each time event and duration constraint its interval, in ticks that all of them share. */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_TIME_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_TIME_H

#include "uml/resolve/actions/data_flow.h"
#include "uml/resolve/symbols/symbols.h"

/* Its problems are deferred, since they do not concern a check that is untimed. */
void resolve_time(Resolver *resolver, const Symbols *symbols, const DataFlow *flow);

#endif
