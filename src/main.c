/* hugoc: read, resolve, lower, check, replay, report. */
#include "config.h"

#include "base/error.h"
#include "base/output.h"
#include "src/check/check.h"
#include "src/check/traces.h"
#include "src/console.h"
#include "src/explain/explain.h"
#include "src/export/dot.h"
#include "src/export/emit.h"
#include "src/export/mermaid/run.h"
#include "src/export/plantuml/model.h"
#include "src/interrupt.h"
#include "src/options.h"
#include "src/overwrite.h"
#include "src/play/session/session.h"
#include "src/play/simulate/simulate.h"
#include "src/read/read.h"
#include "src/report/play/play.h"
#include "src/report/progress.h"
#include "src/report/report.h"
#include "src/report/review/review.h"
#include "src/report/traces.h"
#include "src/report/verdict_text.h"
#include "src/review/paths.h"
#include "src/watch.h"

typedef enum { STATUS_PASSED, STATUS_FAILED, STATUS_BAD_INPUT, STATUS_UNKNOWN } Status;

typedef struct {
  Arena *arena;
  Options options;
  UmlModel *model;
  Diagnostics *diagnostics;
  guint diagnostics_shown;
  ResultList results;
  const Review *review;           /* of --review, which has no one model */
  GString *out;                   /* for standard output, or -o */
  bool is_incomplete, is_refuted; /* of a command that has no results */
} Invocation;

static void show_diagnostics(Invocation *invocation) {
  const DiagnosticList all = invocation->diagnostics->all;
  console_show_diagnostics(&invocation->options, all, invocation->diagnostics_shown,
                           invocation->results);
  invocation->diagnostics_shown = all.len;
}

static void add_properties(UmlModel *model, const char *option, const char *const *texts,
                           UmlPropertyKind kind) {
  for (; texts && *texts; texts++) {
    UmlProperty *property = ARENA_NEW(model->arena, UmlProperty);
    const char *text = arena_adopt(model->arena, g_utf8_make_valid(*texts, -1), g_free);
    *property = (UmlProperty){
        .name = text, .formula = {text, {option, 0, 0}, NULL}, .is_required = true, .kind = kind};
    LIST_PUSH(model->arena, model->properties, property);
  }
}

/* Only the form of the error message is left of what was asked for. */
static void drop_options(Invocation *invocation) {
  invocation->options = (Options){.json = invocation->options.json};
}

static void read_input(const Options *options, UmlModel *model, Diagnostics *diagnostics) {
  (options->reads_mermaid ? read_files_with_mermaid : read_files)(model, options->files,
                                                                  diagnostics);
}

static bool load_model(Invocation *invocation, GError **error) {
  const Options *options = &invocation->options;
  read_input(options, invocation->model, invocation->diagnostics);
  if (!outputs_spare_files(options, invocation->model->paths_read, error)) {
    drop_options(invocation);
    return false;
  }
  if (invocation->diagnostics->errors > 0)
    return false;
  add_properties(invocation->model, "--invariant", options->invariants, UML_PROPERTY_INVARIANT);
  add_properties(invocation->model, "--ltl", options->formulas, UML_PROPERTY_LTL);
  return uml_resolve(invocation->model, &options->resolve, invocation->diagnostics);
}

static bool has_behavior(const Invocation *invocation) {
  FOR_EACH (const UmlObject *object, invocation->model->objects) {
    if (uml_running_machine(object))
      return true;
  }
  diagnose_error(
      invocation->diagnostics, (Place){invocation->options.files[0], 0, 0}, "nothing to check: %s",
      invocation->model->counts.state_machines == 0 ? "the model has no state machine"
                                                    : "no object has a state machine with states");
  return false;
}

/* Lowering and the scenarios have remarks of their own. */
static void complete_description(Invocation *invocation) {
  const UmlModel *model = invocation->model;
  design_lower(
      invocation->arena, model,
      &(DesignOptions){.queue_size = 1,
                       .is_timed = check_is_timed(model, &invocation->options.check, NULL)},
      invocation->diagnostics);
  FOR_EACH (const UmlInteraction *scenario, model->interactions) {
    diagnostics_raise(invocation->diagnostics, &scenario->problems);
  }
  FOR_EACH (const UmlProperty *property, model->properties) {
    diagnostics_raise(invocation->diagnostics, &property->problems);
  }
}

static bool print_traces(Invocation *invocation) {
  TraceSet set = {0};
  if (!list_traces(invocation->arena, invocation->model, &invocation->options.check, &set,
                   invocation->diagnostics))
    return false;
  report_traces(invocation->out, set.traces, !set.cut_short, invocation->options.json);
  invocation->is_incomplete = set.cut_short != NULL;
  return true;
}

static bool emit(Invocation *invocation, GError **error) {
  const Options *options = &invocation->options;
  if (options->format == FORMAT_PLANTUML) {
    complete_description(invocation);
    if (invocation->diagnostics->errors == 0)
      model_write_plantuml(invocation->out, invocation->model);
    return true;
  }
  const bool names_observer =
      options->check.scenarios || options->formulas || options->check.forbidden;
  if (options->format == FORMAT_DOT && !names_observer) {
    model_write_dot(invocation->out, invocation->model);
    return true;
  }
  CheckOptions check = options->check;
  if (options->format == FORMAT_DOT)
    check.kinds = NAMED_CHECKS_ONLY;
  check.is_timed |= options->format == FORMAT_UPPAAL;
  const Plan *plan = plan_translation(invocation->arena, invocation->model, &check,
                                      invocation->diagnostics, error);
  const Emission emissions[] = {[FORMAT_PROMELA] = EMIT_PROMELA,
                                [FORMAT_SMV] = EMIT_SMV,
                                [FORMAT_AIGER] = EMIT_AIGER,
                                [FORMAT_DOT] = EMIT_OBSERVER_DOT,
                                [FORMAT_UPPAAL] = EMIT_UPPAAL};
  return plan &&
         emit_checks(invocation->out, plan, emissions[options->format], invocation->diagnostics);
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

/* Whether --check names only the checks of a review. */
static bool only_reviews(const Options *options) {
  const CheckOptions *check = &options->check;
  return options->review_kinds != 0 && check->kinds == 0 && !check->scenarios &&
         !check->forbidden && !options->invariants && !options->formulas;
}

static bool check_and_review(Invocation *invocation, GError **error) {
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

static bool review(Invocation *invocation, GError **error) {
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

static TextStyle style_of_output(const Options *options) {
  TextStyle style = options->output ? (TextStyle){0} : text_style_for(stdout);
  style.quiet = options->quiet;
  return style;
}

static UmlModel *reread_with(const char *condition, Diagnostics *diagnostics, void *data) {
  const Invocation *invocation = data;
  const Options *options = &invocation->options;
  UmlModel *model = uml_model_new();
  read_input(options, model, diagnostics);
  add_properties(model, "until", (const char *const[]){condition, NULL}, UML_PROPERTY_INVARIANT);
  if (diagnostics->errors == 0)
    uml_resolve(model, &options->resolve, diagnostics);
  return model;
}

static bool may_save(const char *path, void *data, GError **error) {
  const Invocation *invocation = data;
  return scenarios_spare_files(&invocation->options, invocation->model->paths_read, path, error);
}

static bool step(Invocation *invocation) {
  const Options *options = &invocation->options;
  const SessionOptions session = {.check = &options->check,
                                  .starts_with_check = options->names_check,
                                  .seed = options->simulate.seed,
                                  .time_limit = options->time_limit,
                                  .reread = reread_with,
                                  .may_write = may_save,
                                  .data = invocation};
  show_diagnostics(invocation);
  invocation->is_incomplete =
      !run_session(invocation->arena, invocation->model, &session, invocation->diagnostics);
  return true;
}

static bool write_tests(Invocation *invocation, GError **error) {
  const Options *options = &invocation->options;
  const Suite *suite = make_suite(invocation->arena, invocation->model, &options->check,
                                  invocation->diagnostics, error);
  if (!suite || invocation->diagnostics->errors > 0)
    return false;
  invocation->is_incomplete = suite->cut_short != NULL;
  const TextStyle style = style_of_output(options);
  return report_suite(invocation->out, suite, options->tests, options->json ? NULL : &style,
                      invocation->diagnostics, error);
}

static bool follow_log(Invocation *invocation, GError **error) {
  const Options *options = &invocation->options;
  show_diagnostics(invocation);
  const LogResult *result = check_log(invocation->arena, invocation->model, &options->check,
                                      options->log, invocation->diagnostics, error);
  if (!result)
    return false;
  invocation->is_incomplete = result->verdict == VERDICT_UNKNOWN;
  invocation->is_refuted = result->verdict == VERDICT_UNSATISFIABLE;
  const TextStyle style = style_of_output(options);
  (options->json ? report_log_json(invocation->out, result, invocation->diagnostics)
                 : report_log_text(invocation->out, result, &style));
  return true;
}

static bool run_command(Invocation *invocation, GError **error) {
  Options *options = &invocation->options;
  Budget *budget = &options->check.engine_options.budget;
  if (options->time_limit > 0)
    *budget = budget_within(budget, options->time_limit);
  if (options->command == COMMAND_REVIEW)
    return review(invocation, error);
  if (!load_model(invocation, error))
    return false;
  if (options->command == COMMAND_DESCRIBE) {
    complete_description(invocation);
    return true;
  }
  if (options->command == COMMAND_EMIT)
    return emit(invocation, error);
  if (!(only_reviews(options) && !(options->review_kinds & MACHINE_CHECKS)) &&
      !has_behavior(invocation))
    return false;
  if (options->command == COMMAND_STEP)
    return step(invocation);
  g_autoptr(GCancellable) cancellable = budget->cancellable = g_cancellable_new();
  G_GNUC_UNUSED g_autoptr(InterruptHandler) handler = interrupt_handler_new(cancellable);
  switch (options->command) {
  case COMMAND_TRACES: return print_traces(invocation);
  case COMMAND_TESTS: return write_tests(invocation, error);
  case COMMAND_LOG: return follow_log(invocation, error);
  default: return check_and_review(invocation, error);
  }
}

static void note_error(const Invocation *invocation, GError **error) {
  if (*error)
    diagnose_error(invocation->diagnostics, (Place){0}, "%s", (*error)->message);
  g_clear_error(error);
}

static void write_file(const Invocation *invocation, const char *path, const GString *contents) {
  g_autoptr(GError) error = NULL;
  /* A reader that has seen enough, as `head` does, is no error. */
  const bool is_standard = !path || g_str_equal(path, "-");
  if (!output_write(path, contents, &error) && !(is_standard && console_has_lost_reader()))
    note_error(invocation, &error);
}

/* After an error, there is something to report only if some check was made in spite of it. */
static bool is_in_vain(const Invocation *invocation) {
  FOR_EACH (const Result *result, invocation->results) {
    if (!result->is_unchecked)
      return false;
  }
  return invocation->diagnostics->errors > 0;
}

static void write_reports(const Invocation *invocation) {
  const Options *options = &invocation->options;
  const Report report = {invocation->model, invocation->results, invocation->diagnostics,
                         options->fails_on_doubt};
  const bool has_failed = is_in_vain(invocation);
  const TextStyle style = style_of_output(options);
  const bool has_results = invocation->results.len > 0;
  if (options->command == COMMAND_DESCRIBE)
    (options->json ? describe_json(invocation->out, &report)
                   : describe_text(invocation->out, &report, &style));
  else if (invocation->review && options->json)
    report_review_json(invocation->out, invocation->review, invocation->diagnostics);
  else if (invocation->review && !has_failed)
    report_review_text(invocation->out, invocation->review, &style);
  else if (options->json && (has_results || has_failed))
    report_json(g_string_truncate(invocation->out, 0), &report);
  else if (has_results)
    report_text(invocation->out, &report, &style);
  else if (has_failed)
    g_string_truncate(invocation->out, 0);
  /* A failed run leaves the user's files as they were, but tells CI why it failed. */
  if (!has_failed || !options->output)
    write_file(invocation, options->output, invocation->out);
  g_autoptr(GString) text = g_string_new("");
  if (options->junit && (!has_failed || invocation->model->files.len > 0)) {
    report_junit(text, &report);
    write_file(invocation, options->junit, text);
  }
  if (options->html && !has_failed) {
    report_html(g_string_truncate(text, 0), &report,
                &(Budget){.memory_mb = options->check.engine_options.budget.memory_mb});
    write_file(invocation, options->html, text);
  }
  if (options->runs && !has_failed) {
    g_autoptr(GString) mermaid = g_string_new("");
    report_plantuml_runs(g_string_truncate(text, 0), &report);
    if (options->writes_mermaid)
      runs_write_mermaid(mermaid, text->str, !g_str_has_suffix(options->runs, ".mmd"));
    write_file(invocation, options->runs, options->writes_mermaid ? mermaid : text);
  }
  if (options->sarif) {
    report_sarif(g_string_truncate(text, 0), &report,
                 invocation->review ? invocation->review->notes : (ReviewNoteList){0});
    write_file(invocation, options->sarif, text);
  }
}

static Status status_of(const Invocation *invocation) {
  if (invocation->diagnostics->errors > 0)
    return STATUS_BAD_INPUT;
  if (invocation->is_refuted)
    return STATUS_FAILED;
  Status status = invocation->is_incomplete ? STATUS_UNKNOWN : STATUS_PASSED;
  FOR_EACH (const Result *result, invocation->results) {
    if (result->verdict == VERDICT_UNKNOWN ||
        (invocation->options.fails_on_doubt && result_is_doubted(result)))
      status = STATUS_UNKNOWN;
    else if (!result->passed)
      return STATUS_FAILED;
  }
  return status;
}

int main(int argc, char **argv) {
  (void)argc;
  console_survive_closed_pipes();
  g_autoptr(UmlModel) model = uml_model_new();
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GString) out = g_string_new("");
  g_autoptr(GError) error = NULL;
  Invocation invocation = {.arena = arena, .model = model, .out = out};
  const bool is_understood = options_parse(arena, argv, &invocation.options, &error);
  g_autoptr(Diagnostics) diagnostics = invocation.diagnostics =
      diagnostics_new(invocation.options.strict);
  if (!is_understood) {
    diagnose_error(diagnostics, (Place){0}, "%s", error->message)->hint = "see 'hugoc --help'";
    drop_options(&invocation);
  } else if (invocation.options.command == COMMAND_HELP) {
    options_write_help(out);
  } else if (invocation.options.command == COMMAND_VERSION) {
    g_string_append(out, PACKAGE_STRING "\n");
  } else {
    if (!invocation.options.watches || watch_and_fork(invocation.options.files, &error))
      run_command(&invocation, &error);
    note_error(&invocation, &error);
  }
  show_diagnostics(&invocation);
  write_reports(&invocation);
  show_diagnostics(&invocation);
  return (int)status_of(&invocation);
}
