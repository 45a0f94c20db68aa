/* Carries out a plan so that a check with an error leaves the others their verdicts. */
#ifndef HUGOC_SALVAGE_H
#define HUGOC_SALVAGE_H

#include "src/check/plan.h"

/* Whether the plan's results are worth reporting, though there may be errors among the
 * diagnostics. They are not after an error in `error`, or one in the design. */
bool check_all_that_can_be(Arena *arena, const Plan *plan, Diagnostics *diagnostics,
                           GError **error);

#endif
