/* Carries out a plan. */
#ifndef HUGOC_CHECK_CHECK_H
#define HUGOC_CHECK_CHECK_H

#include "src/check/plan.h"

/* Completes the result of a check, in the thread that made it. */
typedef void ExplainFunction(Arena *arena, const Plan *plan, Check check, const Budget *budget,
                             DiagnosticList raised, Diagnostics *diagnostics);

/* Makes every check, side by side as far as the options allow, and explains the verdicts. Results
 * live in `arena`. Returns whether they are worth reporting: an error in one check leaves the
 * others their verdicts, but one in `error` or in the design does not. */
bool check_all(Arena *arena, const Plan *plan, ExplainFunction *explain_check,
               Diagnostics *diagnostics, GError **error);

#endif
