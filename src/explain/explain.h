/* Says what a verdict means: why there is no run, and what may be wrong with a pass. */
#ifndef HUGOC_EXPLAIN_EXPLAIN_H
#define HUGOC_EXPLAIN_EXPLAIN_H

#include "src/check/plan.h"

/* Completes the result of a check that has been made. What it adds lives in `arena`.
 * `raised` has what was reported before any check began. */
void explain_check(Arena *arena, const Plan *plan, Check check, const Budget *budget,
                   DiagnosticList raised, Diagnostics *diagnostics);
/* The part of that which only reads the result's run. */
void explain_run(Arena *arena, Check check);

#endif
