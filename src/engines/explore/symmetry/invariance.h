/* Proves from their form that conditions mean the same after a renaming: they are equal up to the
 * order of operands, where that does not matter. */
#ifndef HUGOC_ENGINES_EXPLORE_SYMMETRY_INVARIANCE_H
#define HUGOC_ENGINES_EXPLORE_SYMMETRY_INVARIANCE_H

#include "src/engines/explore/symmetry/roles.h"

typedef struct Invariance Invariance;

/* It lives in `arena`. */
Invariance *invariance_new(Arena *arena, const Roles *roles);

/* The renaming must be defined, and stay as it is until the next call. */
void invariance_assume(Invariance *invariance, Renaming renaming);
/* NULL is. */
bool expr_is_invariant(Invariance *invariance, const Expr *expr);
/* False also for one that touches a queue, or assigns what the renaming could change. */
bool stmt_is_invariant(Invariance *invariance, const Stmt *stmt);

#endif
