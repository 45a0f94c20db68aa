/* What the readers make of a file. Each read/NAME.listing is what NAME must give. */
#include "src/read/read.h"
#include "src/read/text.h"
#include "tests/text/listing.h"
#include "tests/text/suites.h"

static void test_listing(const void *data) {
  g_autofree char *input = g_strndup(data, strlen(data) - strlen(".listing"));
  g_autoptr(UmlModel) model = uml_model_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  read_files(model, STRINGS(input), diagnostics);
  g_autofree char *actual = list_model(model, diagnostics);
  g_autofree char *expected = test_read_file(data);
  g_assert_cmpstr(actual, ==, expected);
}

static void test_recognizes(void) {
  g_assert_true(plantuml_recognizes("' licence\n  @startuml\n@enduml\n"));
  g_assert_true(plantuml_recognizes("# Page\n\n```plantuml\na -> b\n```\n"));
  g_assert_false(plantuml_recognizes("Diagrams begin with @startuml.\n```\nplantuml x\n```\n"));
  g_assert_true(ute_recognizes("/* licence */ model M\n{ }"));
  g_assert_false(ute_recognizes("model checking is { fun }"));
  g_assert_false(ute_recognizes("models {"));
}

static void expect_refusal(const char *head, const char *repeated, const char *message) {
  g_autoptr(GString) text = g_string_new(head);
  for (guint i = 0; i < 5000; i++) {
    g_autofree char *number = g_strdup_printf("%u", i);
    g_autoptr(GString) piece = g_string_new(repeated);
    g_string_replace(piece, "#", number, 0);
    g_string_append(text, piece->str);
  }
  g_autoptr(TestModel) model = test_model_from_text(text->str, NULL);
  FOR_EACH (const UmlInteraction *scenario, model->model->interactions)
    diagnostics_raise(model->diagnostics, &scenario->problems);
  g_autofree char *messages = test_model_messages(model);
  g_assert_cmpuint(model->diagnostics->errors, >, 0);
  g_assert_nonnull(strstr(messages, message));
}

static void test_limits(void) {
  expect_refusal("@startuml\n", "state S# {\n", "states are nested more than 200 deep");
  expect_refusal("@startuml\n", "loop\n", "fragments are nested more than 200 deep");
  expect_refusal("@startuml\n!$a = \"a\"\n", "!$a = $a + $a\n", "makes more than 32 MB");
  expect_refusal("@startuml\n!$a = ", "(", "nests more than 40 deep");
  expect_refusal("model M {", "{", "braces are nested more than 200 deep");
}

static void expect_all_read(const char *folder, const char *suffix, guint at_least) {
  g_autofree char *root = test_shared_path(folder);
  if (!root)
    return;
  g_auto(GStrv) paths = test_list_folder(root, suffix);
  g_assert_cmpuint(g_strv_length(paths), >=, at_least);
  for (char **path = paths; *path; path++) {
    g_autoptr(TestModel) model = test_model_from_files(STRINGS(*path), NULL);
    const UmlCounts *counts = &model->model->counts;
    g_autofree char *messages = test_model_messages(model);
    if (!model->is_resolved || counts->transitions + counts->messages == 0)
      g_test_fail_printf("%s is not read:\n%s", *path, messages);
  }
}

static void test_corpus(void) {
  expect_all_read("corpus/plantuml", "", 30);
  expect_all_read("hugort", ".ute", 3);
  expect_all_read("bench", ".ute", 6);
}

void add_reader_tests(void) {
  add_file_tests("/text/read", "tests/text/read", ".listing", test_listing);
  g_test_add_func("/text/recognizes", test_recognizes);
  g_test_add_func("/text/limits", test_limits);
  g_test_add_func("/text/corpus", test_corpus);
}
