/* Names each lifeline of a population after its member. A scenario with a lifeline `p` or `p[i]`
 * is about each member, and becomes one scenario for each. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_MEMBERS_H
#define HUGOC_UML_RESOLVE_SCENARIOS_MEMBERS_H

#include "uml/resolve/symbols/symbols.h"

/* Returns whether it has made new scenarios. */
bool select_members(Resolver *resolver, const Symbols *symbols);

#endif
