/* Resolves each interaction on its own: its name, messages and conditions. What is wrong with
 * one is kept with it, and does not stop other checks. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_INTERACTIONS_H
#define HUGOC_UML_RESOLVE_SCENARIOS_INTERACTIONS_H

#include "uml/resolve/actions/data_flow.h"
#include "uml/resolve/symbols/symbols.h"

typedef struct {
  Names *by_name;
} Scenarios;

/* Each `guard_lifelines` has only stand-ins until substitute_interaction_uses(). */
Scenarios resolve_interactions(Resolver *resolver, const Symbols *symbols, DataFlow *flow);

#endif
