/* Chooses the few values that the environment tries for a parameter, from what the design
 * compares it with. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_SAMPLES_H
#define HUGOC_UML_RESOLVE_SCENARIOS_SAMPLES_H

#include "uml/resolve/actions/data_flow.h"

/* Sets `is_partial` if others might make a difference. It reads the objects' first values. */
IntegerList sample_values(const Resolver *resolver, const Objects *objects, const DataFlow *flow,
                          const UmlAttribute *parameter, const UmlObject *sender, bool *is_partial);

#endif
