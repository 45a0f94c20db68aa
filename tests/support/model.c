/* Reads and resolves a model in the test's own process. */
#include "src/read/read.h"
#include "tests/support/support.h"

TestModel *test_model_from_files(const char *const *paths, const UmlResolveOptions *options) {
  const UmlResolveOptions defaults = {0};
  TestModel *model = g_new0(TestModel, 1);
  model->model = uml_model_new();
  model->diagnostics = diagnostics_new(false);
  read_files(model->model, paths, model->diagnostics);
  model->is_resolved = model->diagnostics->errors == 0 &&
                       uml_resolve(model->model, options ? options : &defaults, model->diagnostics);
  return model;
}

TestModel *test_model_from_text(const char *text, const UmlResolveOptions *options) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *path = scratch_path(scratch, "model");
  scratch_write(scratch, "model", text);
  return test_model_from_files(STRINGS(path), options);
}

TestModel *test_valid_model(const char *text) {
  TestModel *model = test_model_from_text(text, NULL);
  if (!model->is_resolved) {
    g_autofree char *messages = test_model_messages(model);
    g_error("the model has errors:\n%s", messages);
  }
  return model;
}

void test_model_free(TestModel *model) {
  diagnostics_free(model->diagnostics);
  uml_model_free(model->model);
  g_free(model);
}

char *test_model_messages(const TestModel *model) {
  GString *messages = g_string_new(NULL);
  FOR_EACH (const Diagnostic *diagnostic, model->diagnostics->all) {
    g_string_append_printf(messages, "%u: %s: %s\n", diagnostic->place.line,
                           diagnostic->severity == SEVERITY_ERROR ? "error" : "warning",
                           diagnostic->message);
  }
  return g_string_free(messages, FALSE);
}
