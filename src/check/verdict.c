#include "src/check/verdict.h"

#include "base/error.h"
#include "src/check/witness.h"

Verdict verdict_for(Check check, bool is_found) {
  const Result *result = check.result;
  if (result->scenario && !scenario_is_about_all_runs(result->scenario))
    return is_found ? VERDICT_SATISFIABLE : VERDICT_UNSATISFIABLE;
  const bool is_wanted = result->kind == CHECK_COVERAGE ||
                         (check.property && check.property->kind == UML_PROPERTY_REACHABLE);
  return is_found == is_wanted ? VERDICT_HOLDS : VERDICT_VIOLATED;
}

/* If time runs out first, it leaves a reason in place of the run. */
static bool attach_run(const Problem *problem, guint goal, Check check, const Answer *answer,
                       double seconds, GError **error) {
  Result *result = check.result;
  Witness witness = answer->witness;
  const Budget *budget = &problem->options->engine_options.budget;
  const Budget overtime = budget_with_overtime(budget);
  const Finding replayed = witness_confirm_within(problem, goal, &overtime, &witness);
  if (replayed == FINDING_UNKNOWN && budget_exhausted(budget)) {
    result->reason = arena_printf(problem->arena, "a run was found, but %s before it was replayed",
                                  budget_exhausted(budget));
    return true;
  }
  if (replayed == FINDING_FOUND) {
    if (!problem->options->keeps_witness)
      witness_shorten(problem, goal, answer, seconds, &witness);
    result->run = run_replay(problem->arena, problem->design, &witness);
  }
  if (!result->run) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_INTERNAL,
                "internal error: the run that the engine '%s' found for '%s' does not replay",
                answer->engine, result->name);
    return false;
  }
  return true;
}

bool give_verdict(const Problem *problem, guint goal, Check check, const Answer *answer,
                  double seconds, GError **error) {
  Result *result = check.result;
  const Design *design = problem->design;
  result->engine = answer->engine;
  result->queue_size = design->options.queue_size;
  result->states = answer->states;
  result->configurations = answer->configurations;
  result->bound = answer->bound;
  result->has_bound = answer->has_bound;
  result->seconds = seconds;
  result->reason = NULL;
  if (answer->finding == FINDING_UNKNOWN) {
    result->reason = answer->reason ? answer->reason : "the search was cut short";
    return true;
  }
  const bool is_found = answer->finding == FINDING_FOUND;
  if (result->kind == CHECK_COVERAGE) {
    for (guint i = 0; !is_found && i < design->coverables.len; i++) {
      if (!answer->reached[MARK_FIRST_COVERAGE + i])
        LIST_PUSH(problem->arena, result->uncovered, design->coverables.items[i]);
    }
  } else if (is_found && !attach_run(problem, goal, check, answer, seconds, error)) {
    return false;
  }
  if (result->reason)
    return true;
  result->verdict = verdict_for(check, is_found);
  result->passed =
      result->verdict == VERDICT_HOLDS ||
      result->verdict == (result->is_forbidden ? VERDICT_UNSATISFIABLE : VERDICT_SATISFIABLE);
  return true;
}
