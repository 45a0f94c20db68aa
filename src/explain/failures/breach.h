/* How a run violates a scenario's `neg` or `assert`. */
#ifndef HUGOC_EXPLAIN_FAILURES_BREACH_H
#define HUGOC_EXPLAIN_FAILURES_BREACH_H

#include "src/check/result.h"

/* Fills `result->breach` and its place from `result->run`, which ends where the violation is
 * certain. */
void describe_breach(Arena *arena, Result *result);

#endif
