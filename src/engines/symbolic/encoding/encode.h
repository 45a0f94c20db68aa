/* Builds the circuit of a query: its state, one solver step, and the targets. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_ENCODE_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_ENCODE_H

#include "src/engines/symbolic/encoding/circuit.h"

/* Lives in `arena`. With `seeks_held_back`, that is a target even if no goal asks for it.
 * NULL if `budget`, which is optional, ends first. */
Circuit *circuit_encode(Arena *arena, const Query *query, StepSemantics steps, bool seeks_held_back,
                        const Budget *budget);

#endif
