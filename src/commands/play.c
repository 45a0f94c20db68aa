#include "src/commands/play.h"

#include "src/overwrite.h"
#include "src/play/session/session.h"
#include "src/report/play/play.h"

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

bool step_through(Invocation *invocation) {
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

bool write_tests(Invocation *invocation, GError **error) {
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

bool follow_log(Invocation *invocation, GError **error) {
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
