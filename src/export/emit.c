#include "src/export/emit.h"

#include "base/error.h"
#include "observers/automaton/dot.h"
#include "src/check/dispatch.h"
#include "src/check/verdict.h"
#include "src/check/witness.h"
#include "src/engines/spin/spin.h"
#include "src/engines/symbolic/symbolic.h"
#include "src/explain/explain.h"
#include "src/export/uppaal/uppaal.h"

static CheckList checks_of_one_file(Arena *arena, const Plan *plan, Emission emission) {
  const CheckList first = plan->tasks.items[0].checks;
  if (emission == EMIT_UPPAAL ? first.items[0].result->scenario != NULL
                              : check_needs_observer(first.items[0]))
    return first;
  CheckList checks = {0};
  FOR_EACH (Task task, plan->tasks) {
    FOR_EACH (Check check, task.checks) {
      LIST_PUSH(arena, checks, check);
    }
  }
  return checks;
}

/* The translation must not depend on the engine or the limits that were named with it. */
static Problem *problem_of_file(Arena *arena, const Plan *plan, CheckList checks, Engine reader,
                                Diagnostics *diagnostics) {
  CheckOptions *options = ARENA_NEW(arena, CheckOptions);
  *options = *plan->options;
  options->engine = reader;
  options->keeps_witness = true;
  options->engine_options.budget.deadline = 0;
  Plan own = *plan;
  own.options = options;
  return problem_new_sized(arena, &own, checks, diagnostics);
}

bool emit_checks(GString *out, const Plan *plan, Emission emission, Diagnostics *diagnostics) {
  g_autoptr(Arena) arena = arena_new();
  const CheckList checks = checks_of_one_file(arena, plan, emission);
  if (checks.len < plan->results.len)
    diagnose_warning(diagnostics, checks.items[0].result->place,
                     "only '%s' is translated, since a file holds one observer; choose another "
                     "check with --scenario or --check",
                     checks.items[0].result->name);
  const UmlInteraction *scenario = checks.items[0].result->scenario;
  if (scenario && scenario->unchecked && emission != EMIT_OBSERVER_DOT)
    diagnose_warning(diagnostics, scenario->place, "the translation of '%s' checks nothing: %s",
                     scenario->name, scenario->unchecked);
  if (emission == EMIT_UPPAAL)
    return uppaal_write(out, plan, checks, diagnostics);
  const Problem *problem = problem_of_file(
      arena, plan, checks, emission == EMIT_PROMELA ? ENGINE_SPIN : ENGINE_NUSMV, diagnostics);
  if (!problem || diagnostics->errors > 0)
    return false;
  const StepSemantics steps = plan->options->engine_options.steps;
  const Query query = query_in_ticks(&problem->query);
  if (query_needs_dense_time(&problem->query) && emission != EMIT_OBSERVER_DOT)
    diagnose_warning(diagnostics, checks.items[0].result->place,
                     "the translation of '%s' counts whole ticks, so with its strict bounds it may "
                     "miss a run",
                     checks.items[0].result->name);
  switch (emission) {
  case EMIT_PROMELA: promela_write(out, &query); break;
  case EMIT_SMV: smv_write(out, &query, steps); break;
  case EMIT_AIGER: aiger_write(out, &query, steps); break;
  case EMIT_OBSERVER_DOT:
    observer_write_dot(out, problem->whole.observer, problem->whole.system);
    break;
  case EMIT_UPPAAL: g_assert_not_reached();
  }
  return true;
}

bool retranslate_trail(Arena *arena, Plan *plan, const char *path, Diagnostics *diagnostics,
                       GError **error) {
  const CheckList checks = checks_of_one_file(arena, plan, EMIT_PROMELA);
  const Problem *problem = problem_of_file(arena, plan, checks, ENGINE_SPIN, diagnostics);
  Answer answer = {.finding = FINDING_FOUND, .engine = "spin"};
  if (!problem)
    return false;
  const Query query = query_in_ticks(&problem->query);
  if (!spin_read_trail(arena, &query, &plan->options->engine_options, path, &answer.witness, error))
    return false;
  plan->results = (ResultList){0};
  for (guint i = 0; i < checks.len; i++) {
    Witness witness = answer.witness;
    if (checks.items[i].result->kind == CHECK_COVERAGE || !witness_confirm(problem, i, &witness))
      continue;
    if (!give_verdict(problem, i, checks.items[i], &answer, 0, error))
      return false;
    Result *result = checks.items[i].result;
    if (result->run)
      explain_run(arena, checks.items[i]);
    if (result->scenario && result->scenario->unchecked)
      leave_unchecked(result, result->scenario->unchecked);
    LIST_PUSH(arena, plan->results, result);
  }
  if (plan->results.len == 0)
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE,
                "%s: the trail decides none of the checks; give the files and options that the "
                "Promela was emitted with",
                path);
  return plan->results.len > 0;
}
