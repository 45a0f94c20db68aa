#include "src/commands/check.h"

#include "src/check/check.h"
#include "src/check/traces.h"
#include "src/explain/explain.h"
#include "src/export/emit.h"
#include "src/overwrite.h"
#include "src/play/simulate/simulate.h"
#include "src/report/progress.h"
#include "src/report/traces.h"
#include "src/review/paths.h"

bool print_traces(Invocation *invocation) {
  TraceSet set = {0};
  if (!list_traces(invocation->arena, invocation->model, &invocation->options.check, &set,
                   invocation->diagnostics))
    return false;
  report_traces(invocation->out, set.traces, !set.cut_short, invocation->options.json);
  invocation->is_incomplete = set.cut_short != NULL;
  return true;
}

static bool check(Invocation *invocation, GError **error) {
  Options *options = &invocation->options;
  Plan *plan = (options->trail ? plan_translation : plan_checks)(
      invocation->arena, invocation->model, &options->check, invocation->diagnostics, error);
  if (!plan)
    return false;
  show_diagnostics(invocation);
  g_autoptr(ProgressMeter) meter = options->quiet ? NULL : progress_meter_new(stderr);
  Budget *budget = &options->check.engine_options.budget;
  budget->progress = meter ? progress_meter_show : NULL;
  budget->progress_data = meter;
  Arena *arena = invocation->arena;
  Diagnostics *diagnostics = invocation->diagnostics;
  const bool is_done = options->trail
                           ? retranslate_trail(arena, plan, options->trail, diagnostics, error)
                       : options->simulate.runs > 0
                           ? simulate_all(arena, plan, &options->simulate, diagnostics, error)
                           : check_all(arena, plan, explain_check, diagnostics, error);
  if (is_done)
    invocation->results = plan->results;
  return is_done;
}

static SpaceLimits limits_of(const Options *options) {
  const EngineOptions *engine = &options->check.engine_options;
  return (SpaceLimits){engine->budget, engine->max_states, options->check.queue_size};
}

bool only_reviews(const Options *options) {
  const CheckOptions *check = &options->check;
  return options->review_kinds != 0 && check->kinds == 0 && !check->scenarios &&
         !check->forbidden && !options->invariants && !options->formulas;
}

bool check_and_review(Invocation *invocation, GError **error) {
  Options *options = &invocation->options;
  const bool has_plan = !only_reviews(options);
  if (options->review_kinds != 0 && options->check.kinds == 0)
    options->check.kinds = NAMED_CHECKS_ONLY;
  if (has_plan && !check(invocation, error))
    return false;
  if (options->review_kinds == 0)
    return true;
  SpaceLimits limits = limits_of(options);
  limits.budget.progress = NULL;
  const ResultList results = check_model(invocation->arena, invocation->model,
                                         options->review_kinds, &limits, invocation->diagnostics);
  FOR_EACH (Result *result, results)
    LIST_PUSH(invocation->arena, invocation->results, result);
  return true;
}

/* A file in a folder that holds no diagram is no input, and may be an earlier report. */
static StringList review_inputs(const Invocation *invocation) {
  StringList inputs = invocation->review->paths_read;
  for (const char *const *path = invocation->options.files; *path; path++)
    LIST_PUSH(invocation->arena, inputs, *path);
  return inputs;
}

bool review_diagrams(Invocation *invocation, GError **error) {
  const Options *options = &invocation->options;
  const StringList files = review_paths(invocation->arena, options->files, invocation->diagnostics);
  invocation->review = review_files(invocation->arena, files,
                                    &(ReviewOptions){options->review_kinds, limits_of(options)},
                                    invocation->diagnostics);
  if (!outputs_spare_files(options, review_inputs(invocation), error)) {
    drop_options(invocation);
    invocation->review = NULL;
    return false;
  }
  invocation->results = invocation->review->results;
  if (invocation->review->files == 0 && invocation->diagnostics->errors == 0)
    diagnose_error(invocation->diagnostics, (Place){0},
                   "nothing to review: there is no state or sequence diagram in these files");
  return true;
}
