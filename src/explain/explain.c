#include "src/explain/explain.h"

#include "src/check/why_not.h"
#include "src/explain/assumptions.h"
#include "src/explain/property_doubts.h"
#include "src/explain/scenario_doubts.h"

enum { SECONDS_TO_EXPLAIN = 2 };

static void doubt_look_alikes(const Inquiry *inquiry, UmlLookAlikeList look_alikes) {
  FOR_EACH (const UmlLookAlike text, look_alikes) {
    result_add_doubt(inquiry->arena, inquiry->check.result,
                     (Doubt){DOUBT_LOOK_ALIKE, text.place, text.message, NULL});
  }
}

void explain_check(Arena *arena, const Plan *plan, Check check, const Budget *budget,
                   DiagnosticList raised, Diagnostics *diagnostics) {
  Result *result = check.result;
  /* Explanations make searches of their own, which may take about as long as the check did. */
  Budget share = budget_within(budget, MAX(result->seconds, SECONDS_TO_EXPLAIN));
  share.progress = NULL;
  const Inquiry inquiry = {arena,
                           plan->options,
                           check,
                           {plan->model, result->scenario, result->queue_size, &share, true},
                           diagnostics};
  doubt_look_alikes(&inquiry, plan->model->look_alikes);
  if (result->scenario)
    doubt_look_alikes(&inquiry, result->scenario->look_alikes);
  if (result->verdict == VERDICT_UNSATISFIABLE)
    result->why_not = explain_unsatisfiable(arena, plan->model, result->scenario, &check.matching,
                                            result->queue_size, !result->is_forbidden, &share);
  if (result->passed && result->scenario)
    doubt_scenario(&inquiry);
  else if (result->passed)
    doubt_property(&inquiry);
  find_assumptions(&inquiry, raised);
}
