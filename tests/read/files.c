/* Whole files. Each files/NAME.xmi must be read as files/NAME.txt says. */
#include "src/read/read.h"
#include "tests/read/outline.h"

#include <stdio.h>
#include <string.h>

static void test_fixture(gconstpointer data) {
  const char *path = data;
  g_autofree char *expected_path = g_strdup_printf("%.*stxt", (int)strlen(path) - 3, path);
  g_autofree char *expected = test_read_file(expected_path);
  g_autofree char *actual = outline_files(STRINGS(path));
  if (!g_str_equal(actual, expected))
    fprintf(stderr, "%s is read as:\n%s", path, actual);
  g_assert_true(g_str_equal(actual, expected));
}

/* A row is: file, five columns on its origin, then the counts. */
static void check_counts(const char *folder, char **row) {
  g_autofree char *path = g_build_filename(folder, row[0], NULL);
  g_autoptr(UmlModel) model = uml_model_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  read_files(model, STRINGS(path), diagnostics);
  const UmlCounts *counts = &model->counts;
  g_autofree char *actual =
      g_strdup_printf("%s %u %u %u %u %u %u %u %u", row[0], counts->state_machines, counts->states,
                      counts->pseudostates, counts->transitions, counts->interactions,
                      counts->lifelines, counts->messages, counts->combined_fragments);
  g_autofree char *columns = g_strjoinv(" ", row + 6);
  g_autofree char *expected = g_strdup_printf("%s %s", row[0], columns);
  g_assert_cmpstr(actual, ==, expected);
}

static void test_corpus_counts(void) {
  g_autofree char *folder = test_shared_path("corpus");
  if (!folder)
    return;
  g_autofree char *path = g_build_filename(folder, "MANIFEST.tsv", NULL);
  g_autofree char *manifest = test_read_file(path);
  g_auto(GStrv) lines = g_strsplit(manifest, "\n", -1);
  guint checked = 0;
  for (char **line = lines + 1; *line; line++) {
    g_auto(GStrv) row = g_strsplit(*line, "\t", -1);
    if (g_strv_length(row) == 14 && !g_str_equal(row[1], "plantuml")) {
      check_counts(folder, row);
      checked++;
    }
  }
  g_assert_cmpuint(checked, >, 0);
}

static void test_example_is_clean(void) {
  g_autofree char *path = test_source_path("examples/atm/scenario.xmi");
  g_autofree char *outline = outline_files(STRINGS(path));
  g_assert_true(g_str_has_prefix(outline, "file "));
  assert_contains(outline, "interaction not_allowed forbidden\n  lifeline atm: ATM*");
  assert_contains(outline, "loop @atm @bank -1..-1");
}

void add_file_tests(void) {
  g_autofree char *folder = test_source_path("tests/read/files");
  g_auto(GStrv) paths = test_list_folder(folder, ".xmi");
  for (char **path = paths; *path; path++) {
    g_autofree char *name = g_strconcat("/files", strrchr(*path, '/'), NULL);
    g_test_add_data_func_full(name, g_strdup(*path), test_fixture, g_free);
  }
  g_test_add_func("/files/example", test_example_is_clean);
  g_test_add_func("/files/corpus-counts", test_corpus_counts);
}
