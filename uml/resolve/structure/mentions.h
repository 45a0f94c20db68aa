/* Collects the names in the texts of machines, methods, scenarios and properties, before they
 * are checked. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_MENTIONS_H
#define HUGOC_UML_RESOLVE_STRUCTURE_MENTIONS_H

#include "uml/resolve/symbols/mentions.h"
#include "uml/resolve/symbols/signals.h"

/* It reads each class's own machine, so it follows build_machines(). */
Mentions collect_mentions(const Resolver *resolver, const Declarations *declarations,
                          const Signals *signals);

#endif
