#include "src/explain/explain.h"

#include "src/explain/assumptions.h"
#include "src/explain/doubts/assertion.h"
#include "src/explain/doubts/failure.h"
#include "src/explain/doubts/property.h"
#include "src/explain/doubts/scenario.h"
#include "src/explain/doubts/state.h"
#include "src/explain/doubts/time.h"
#include "src/explain/failures/breach.h"
#include "src/explain/failures/property_hints.h"
#include "src/explain/failures/scenario_hints.h"
#include "src/explain/failures/waiters.h"
#include "src/explain/measure.h"
#include "src/explain/open_cycle.h"
#include "src/explain/why_not/why_not.h"

enum { SECONDS_TO_EXPLAIN = 2 };

static void doubt_look_alikes(const Inquiry *inquiry, UmlLookAlikeList look_alikes) {
  FOR_EACH (const UmlLookAlike text, look_alikes) {
    result_add_doubt(inquiry->arena, inquiry->check.result,
                     (Doubt){DOUBT_LOOK_ALIKE, text.place, text.message, NULL});
  }
}

/* One short search, which is longer for a failure, and half of what the check stored. */
static Allowance allowance_for(const Inquiry *inquiry) {
  const Result *result = inquiry->check.result;
  Probe probe = inquiry->probe;
  probe.is_thorough = !result->passed;
  return (Allowance){inquiry, probe_state_limit(&probe, true) + result->states / 2};
}

static void doubt_pass(const Inquiry *inquiry) {
  Allowance allowance = allowance_for(inquiry);
  if (inquiry->check.result->scenario)
    doubt_scenario(inquiry);
  else if (inquiry->check.property)
    doubt_premises(&allowance);
  else if (inquiry->check.result->kind == CHECK_ASSERT)
    doubt_assertions(&allowance);
  doubt_named_states(&allowance);
  if (inquiry->check.property)
    doubt_failures(&allowance);
}

static void doubt_time(const Inquiry *inquiry) {
  const Result *result = inquiry->check.result;
  Probe probe = inquiry->probe;
  probe.is_thorough = false;
  Allowance allowance = {inquiry, probe_state_limit(&probe, true) + result->states / 2};
  if (!result->is_timed && result->run)
    doubt_ruled_out(&allowance);
  else if (result->is_timed && result->passed && !result->run && result->kind != CHECK_COVERAGE &&
           result->kind != CHECK_TIMELOCK)
    doubt_timelock(&allowance);
}

static void hint_at_violation(const Inquiry *inquiry) {
  Allowance allowance = allowance_for(inquiry);
  if (inquiry->check.result->scenario)
    hint_at_scenario(&allowance);
  else if (inquiry->check.property)
    hint_at_property(&allowance);
}

void explain_run(Arena *arena, Check check) {
  Result *result = check.result;
  if (result->scenario && scenario_is_about_all_runs(result->scenario))
    describe_breach(arena, result);
  hide_open_data(arena, result);
  if (check_is_about_deadlock(check))
    find_waiters(arena, result);
}

void explain_check(Arena *arena, const Plan *plan, Check check, const Budget *budget,
                   DiagnosticList raised, Diagnostics *diagnostics) {
  Result *result = check.result;
  /* Limits on states end the searches made here. The clock is for states that are very costly. */
  Budget share = budget_within(budget, MAX(result->seconds / 2, SECONDS_TO_EXPLAIN));
  share.progress = NULL;
  const Inquiry inquiry = {arena,
                           plan->options,
                           check,
                           {plan->model, plan->designs, result->scenario, result->queue_size,
                            &share, true, result->is_timed},
                           diagnostics};
  if (result->run)
    explain_run(arena, check);
  doubt_look_alikes(&inquiry, plan->model->look_alikes);
  if (result->scenario)
    doubt_look_alikes(&inquiry, result->scenario->look_alikes);
  if (result->scenario && result->is_timed && result->verdict != VERDICT_UNKNOWN)
    measure_durations(
        &(Allowance){&inquiry, probe_state_limit(&inquiry.probe, true) + result->states});
  if (result->verdict == VERDICT_UNSATISFIABLE)
    result->why_not = explain_unsatisfiable(arena, inquiry.probe, &check.matching, result);
  doubt_time(&inquiry);
  if (result->passed)
    doubt_pass(&inquiry);
  else if (result->verdict == VERDICT_VIOLATED && result->run)
    hint_at_violation(&inquiry);
  find_assumptions(&inquiry, raised);
}
