/* hugoc: read, resolve, lower, check, replay, report. */
#include "config.h"

#include "src/commands/check.h"
#include "src/commands/outputs.h"
#include "src/commands/play.h"
#include "src/commands/translate.h"
#include "src/console.h"
#include "src/interrupt.h"
#include "src/report/verdict_text.h"
#include "src/watch.h"

typedef enum { STATUS_PASSED, STATUS_FAILED, STATUS_BAD_INPUT, STATUS_UNKNOWN } Status;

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

static bool run_command(Invocation *invocation, GError **error) {
  Options *options = &invocation->options;
  Budget *budget = &options->check.engine_options.budget;
  if (options->time_limit > 0)
    *budget = budget_within(budget, options->time_limit);
  if (options->command == COMMAND_REVIEW)
    return review_diagrams(invocation, error);
  if (!load_model(invocation, error))
    return false;
  if (options->command == COMMAND_DESCRIBE) {
    complete_description(invocation);
    return true;
  }
  if (options->command == COMMAND_EMIT)
    return emit_model(invocation, error);
  if (!(only_reviews(options) && !(options->review_kinds & MACHINE_CHECKS)) &&
      !has_behavior(invocation))
    return false;
  if (options->command == COMMAND_STEP)
    return step_through(invocation);
  g_autoptr(GCancellable) cancellable = budget->cancellable = g_cancellable_new();
  G_GNUC_UNUSED g_autoptr(InterruptHandler) handler = interrupt_handler_new(cancellable);
  switch (options->command) {
  case COMMAND_TRACES: return print_traces(invocation);
  case COMMAND_TESTS: return write_tests(invocation, error);
  case COMMAND_LOG: return follow_log(invocation, error);
  default: return check_and_review(invocation, error);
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
