/* Takes the constants out of a query's conditions. A variable that has one value is printed as that
 * value, and tcc 0.9.27 miscompiles some conditions with a constant operand, such as
 * `(a && 1 == 0) || b`. Spin would then prove what is false. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_FOLDING_H
#define HUGOC_ENGINES_SPIN_PROMELA_FOLDING_H

#include "src/engines/engine.h"

/* The same query, with the same numbers for its actions and moves. It lives in `arena`. */
const Query *query_folded(Arena *arena, const Query *query);

#endif
