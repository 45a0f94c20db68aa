/* Who waits in which state for what, at the end of a run into a deadlock. */
#ifndef HUGOC_EXPLAIN_FAILURES_WAITERS_H
#define HUGOC_EXPLAIN_FAILURES_WAITERS_H

#include "src/check/result.h"

/* Fills `result->waiters` from `result->run`. */
void find_waiters(Arena *arena, Result *result);

#endif
