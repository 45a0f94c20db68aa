/* Checks the guards, change events and behaviours of each active class's machine, and fills
 * their `expr` and `stmt`. */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_BEHAVIOURS_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_BEHAVIOURS_H

#include "uml/resolve/symbols/links.h"
#include "uml/resolve/symbols/symbols.h"

/* A send may declare its signal, and a value may settle a type. Earlier texts may need either, so
 * all are checked again until nothing is learnt. What has no type by then stays opaque. */
void resolve_behaviors(Resolver *resolver, const Symbols *symbols, const Links *links,
                       Signals *signals, Inference *inference);

#endif
