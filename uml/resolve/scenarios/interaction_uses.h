/* `ref` is substitution: each gets a copy of the interaction that it refers to, on the lifelines
 * of the same objects (UML 2.5.1, 17.7.3.1). */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_INTERACTION_USES_H
#define HUGOC_UML_RESOLVE_SCENARIOS_INTERACTION_USES_H

#include "uml/resolve/scenarios/interactions.h"

/* Afterwards each scenario has all its lifelines, and its guards are placed on them. */
void substitute_interaction_uses(Resolver *resolver, const Signals *signals,
                                 const Scenarios *scenarios);

/* A copy, with its own lifelines, messages and fragments, of one that is not yet resolved. */
UmlInteraction *copy_interaction(const Resolver *resolver, const UmlInteraction *original);

#endif
