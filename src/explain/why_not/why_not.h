/* Explains why a scenario is unsatisfiable, whichever engine proved it. */
#ifndef HUGOC_EXPLAIN_WHY_NOT_WHY_NOT_H
#define HUGOC_EXPLAIN_WHY_NOT_WHY_NOT_H

#include "base/budget.h"
#include "observers/observe.h"
#include "src/check/result.h"

/* It lives in `arena`. NULL only if the design or the observer is past the limits.
 * Only if the scenario `is_wanted` are options tried that would give a match. */
const WhyNot *explain_unsatisfiable(Arena *arena, const UmlModel *model,
                                    const UmlInteraction *scenario, const ScenarioOptions *options,
                                    guint queue_size, bool is_wanted, const Budget *budget);

#endif
