/* Resolves invariants and temporal formulas, and decides the kind of each. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_PROPERTIES_H
#define HUGOC_UML_RESOLVE_SCENARIOS_PROPERTIES_H

#include "uml/resolve/actions/data_flow.h"
#include "uml/resolve/symbols/symbols.h"

/* The model keeps all but the constraints that are no property and were not meant as one. */
void resolve_properties(Resolver *resolver, const Symbols *symbols, DataFlow *flow);

#endif
