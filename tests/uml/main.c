/* The tests of uml/. Those that need a verdict are in tests/cases/uml/. */
#include "src/read/read.h"
#include "tests/uml/tests.h"

#include <string.h>

TestModel *read_unresolved(const char *text) {
  TestModel *model = g_new0(TestModel, 1);
  model->model = uml_model_new();
  model->diagnostics = diagnostics_new(false);
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  read_bytes(model->model, "test.puml", bytes, model->diagnostics);
  g_autofree char *messages = test_model_messages(model);
  g_assert_cmpstr(messages, ==, "");
  return model;
}

void resolve_wholly(TestModel *model) {
  model->is_resolved = uml_resolve(model->model, &(UmlResolveOptions){0}, model->diagnostics);
  FOR_EACH (const UmlInteraction *interaction, model->model->interactions)
    diagnostics_raise(model->diagnostics, &interaction->problems);
  FOR_EACH (const UmlProperty *property, model->model->properties)
    diagnostics_raise(model->diagnostics, &property->problems);
}

void expect_diagnostic(const TestModel *model, const char *input, const char *expected) {
  g_autoptr(GString) all = g_string_new(NULL);
  FOR_EACH (const Diagnostic *diagnostic, model->diagnostics->all) {
    if (!g_str_has_prefix(diagnostic->message, "nothing sends") || expected)
      g_string_append_printf(all, "%s: %s (%s)\n",
                             diagnostic->severity == SEVERITY_ERROR ? "error" : "warning",
                             diagnostic->message, diagnostic->hint ? diagnostic->hint : "");
  }
  g_autofree char *pattern = g_strdup_printf("*%s*", expected ? expected : "");
  const bool errors_fit = !strstr(all->str, "error: ") || (expected && strstr(expected, "error"));
  if (errors_fit && (expected ? g_pattern_match_simple(pattern, all->str) : all->len == 0))
    return;
  g_test_message("for: %.200s\nexpected: %s\ngot: %.2000s", input, expected ? expected : "nothing",
                 all->str);
  g_test_fail();
}

void expect_same_text(const char *input, const char *actual, const char *expected) {
  if (g_str_equal(actual, expected))
    return;
  g_test_message("for: %s\nexpected: %s\ngot: %s", input, expected, actual);
  g_test_fail();
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_action_tests();
  add_design_tests();
  add_duration_tests();
  add_limit_tests();
  return g_test_run();
}
