/* Reading Mermaid, and writing runs in it. */
#include "tests/review/suites.h"

#include <string.h>

#define RUN_ON(text, ...)                                                                          \
  test_run(&(Invocation){.arguments = STRINGS(__VA_ARGS__, "-"), .input = (text)})

static void test_conventions(void) {
  g_autofree char *page = test_source_path("tests/review/read/mermaid-conventions.md");
  g_autoptr(TestOutcome) outcome = RUN_HUGOC("--json", "--queue-size", "2", page);
  expect_verdict(outcome, "On and off", "satisfiable");
  expect_verdict(outcome, "Dark", "unsatisfiable");
  expect_verdict(outcome, "Counted", "violated");
  expect_verdict(outcome, "bounded", "holds");
  expect_verdict(outcome, "thrice", "holds");
  outcome_expect(outcome, !strstr(outcome->errors, "not understood"), "every line is understood");
}

/* The machine has its name, and waits for the label on its initial arrow. */
static void test_pages(void) {
  static const char *const names[] = {"door.mmd", "mermaid.adoc", "mermaid.rst"};
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autofree char *folder = test_source_path("tests/review/read");
    g_autofree char *page = g_build_filename(folder, names[i], NULL);
    g_autoptr(TestOutcome) open = RUN_HUGOC("--invariant", "!door.in(Shut)", page);
    expect_status(open, 1);
    g_autoptr(TestOutcome) closed = RUN_HUGOC("--closed", "--invariant", "!door.in(Shut)", page);
    expect_status(closed, 0);
  }
}

static void test_places(void) {
  g_autoptr(TestOutcome) outcome = RUN_ON("# Bank\n"
                                          "```mermaid\n"
                                          "classDiagram\n"
                                          "  Bank : int tries = 0\n"
                                          "```\n"
                                          "```mermaid\n"
                                          "stateDiagram-v2\n"
                                          "  [*]-->A\n"
                                          "  A-->B:pin [treis > 2]\n"
                                          "  A => B\n"
                                          "```\n",
                                          "--describe");
  expect_errors(outcome, "<stdin>:9:14: error:");
  expect_errors(outcome, "<stdin>:10:3: warning: this line of a state diagram is not understood");
}

static void test_both_notations(void) {
  static const char page[] = "```plantuml\n[*] --> A\nA --> A : go\n```\n"
                             "# Stuck\n```mermaid\nstateDiagram\n[*] --> B\n```\n";
  g_autoptr(TestOutcome) one = RUN_ON(page, "--describe");
  expect_errors(one, "this Mermaid diagram is skipped");
  outcome_expect(one, !strstr(one->output, "Stuck"), "the Mermaid is not read");
  g_autoptr(TestOutcome) both = RUN_ON(page, "--describe", "--mermaid");
  expect_output(both, "Stuck");
}

static void test_nesting(void) {
  g_autoptr(GString) states = g_string_new("stateDiagram\n");
  g_autoptr(GString) frames = g_string_new("sequenceDiagram\n");
  for (guint i = 0; i < 5000; i++) {
    g_string_append_printf(states, "state S%u {\n", i);
    g_string_append(frames, "opt\na->>b: m\n");
  }
  g_autoptr(TestOutcome) of_states = RUN_ON(states->str, "--review");
  expect_errors(of_states, "states are nested more than 200 deep");
  g_autoptr(TestOutcome) of_frames = RUN_ON(frames->str, "--review");
  expect_errors(of_frames, "fragments are nested more than 200 deep");
}

static const char awkward_design[] = "@startuml Note\n"
                                     "[*] --> Idle\n"
                                     "Idle --> Busy : \"go; #1\" / end.ping(); end.ping()\n"
                                     "Busy --> [*] : pong\n"
                                     "@enduml\n"
                                     "@startuml End\n"
                                     "[*] --> Ready\n"
                                     "Ready --> Used : ping / note.pong()\n"
                                     "@enduml\n";

static TestOutcome *write_runs(const Scratch *scratch, const char *name) {
  scratch_write(scratch, "design.puml", awkward_design);
  return test_run(&(Invocation){.arguments = STRINGS("--check", "deadlock,discard", "--runs", name,
                                                     "--runs-format", "mermaid", "design.puml"),
                                .directory = scratch->path});
}

static void test_runs_read_back(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autoptr(TestOutcome) written = write_runs(scratch, "runs.md");
  expect_status(written, 1);
  g_autoptr(TestOutcome) read = test_run(&(Invocation){
      .arguments = STRINGS("--json", "design.puml", "runs.md"), .directory = scratch->path});
  expect_verdict(read, "run of deadlock", "satisfiable");
  expect_verdict(read, "run of discard", "satisfiable");
}

static void test_runs_parse(const void *name) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autoptr(TestOutcome) written = write_runs(scratch, name);
  expect_status(written, 1);
  g_autofree char *path = scratch_path(scratch, name);
  g_autofree char *text = test_read_file(path);
  expect_valid("mermaid", text);
}

/* The manifest has the counts of Mermaid's own parser. */
static void test_counts(void) {
  enum { FILE_COLUMN = 0, TRANSITIONS = 5, MESSAGES = 6 };
  g_autofree char *manifest = test_shared_path("wild/MANIFEST.tsv");
  if (!manifest)
    return;
  g_autofree char *text = test_read_file(manifest);
  g_autofree char *folder = g_path_get_dirname(manifest);
  g_auto(GStrv) rows = g_strsplit(text, "\n", -1);
  guint compared = 0;
  for (guint i = 1; rows[i]; i++) {
    g_auto(GStrv) cells = g_strsplit(rows[i], "\t", -1);
    if (g_strv_length(cells) <= MESSAGES || !*cells[TRANSITIONS])
      continue;
    g_autofree char *page = g_build_filename(folder, cells[FILE_COLUMN], NULL);
    g_autoptr(TestModel) read = test_model_from_files(STRINGS(page), NULL);
    if (!g_str_equal(read->model->files.items[0].format, "Mermaid"))
      continue;
    g_assert_cmpuint(read->model->counts.transitions, ==,
                     g_ascii_strtoull(cells[TRANSITIONS], NULL, 10));
    g_assert_cmpuint(read->model->counts.messages, ==, g_ascii_strtoull(cells[MESSAGES], NULL, 10));
    compared++;
  }
  g_assert_cmpuint(compared, >, 0);
}

void add_mermaid_tests(void) {
  g_test_add_func("/mermaid/conventions", test_conventions);
  g_test_add_func("/mermaid/pages", test_pages);
  g_test_add_func("/mermaid/places", test_places);
  g_test_add_func("/mermaid/both-notations", test_both_notations);
  g_test_add_func("/mermaid/nesting", test_nesting);
  g_test_add_func("/mermaid/runs-read-back", test_runs_read_back);
  g_test_add_data_func("/mermaid/runs-parse/markdown", "runs.md", test_runs_parse);
  g_test_add_data_func("/mermaid/runs-parse/alone", "runs.mmd", test_runs_parse);
  g_test_add_func("/mermaid/counts", test_counts);
}
