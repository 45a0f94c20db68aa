/* Each run, written as PlantUML, reads back as a satisfiable scenario, and a model as itself. */
#include "tests/report/report_tests.h"

#include <string.h>

static guint occurrences(const char *text, const char *part) {
  guint count = 0;
  for (const char *at = strstr(text, part); at; at = strstr(at + 1, part))
    count++;
  return count;
}

/* Returns the diagrams. `scenarios` may be NULL. */
static char *expect_round_trip(const char *design, const char *scenarios, const char *checks,
                               const char *queue_size) {
  char *runs = write_report(
      "--runs", STRINGS("--check", checks, "--queue-size", queue_size, design, scenarios));
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "runs.puml", runs);
  g_autofree char *path = scratch_path(scratch, "runs.puml");
  g_autoptr(TestOutcome) outcome =
      run_on_data(NULL, STRINGS("--quiet", "--queue-size", queue_size, design, path));

  guint satisfiable = 0;
  g_auto(GStrv) lines = g_strsplit(outcome->output, "\n", -1);
  for (char **line = lines; *line; line++)
    satisfiable += g_str_has_prefix(*line, "PASS run of ");
  outcome_expect(outcome, satisfiable > 0 && satisfiable == occurrences(runs, "@startuml"),
                 "not all of these are satisfiable:\n%s", runs);
  outcome_expect(outcome, !strstr(outcome->errors, "runs.puml"), "these are not understood:\n%s",
                 runs);
  return runs;
}

typedef struct {
  const char *file, *checks;
  const char *const *drawn; /* what makes the case worth having */
} Example;

static void test_example(const void *data) {
  const Example *example = data;
  g_autofree char *runs = expect_round_trip(example->file, NULL, example->checks, "4");
  for (const char *const *part = example->drawn; *part; part++) {
    if (!strstr(runs, *part))
      g_test_fail_printf("%s is not in:\n%s", *part, runs);
  }
}

static const Example examples[] = {
    {"shop.puml", "scenarios,deadlock", STRINGS("client ->> server : order(2)\n")},
    {"tangle.puml", "deadlock",
     STRINGS("hello(CROSS, b)", "early <<received>>", "twice(-4)", "twice(-8) <<reply>>", "think",
             "destroy b", "late <<sent>>")},
    {"door.puml", "deadlock", STRINGS("[->> ")},
    {"ticker.puml", "scenarios", STRINGS("loop forever")},
    {"rally.puml", "scenarios", STRINGS("group repeats for ever")},
    {"counter.puml", "assert", STRINGS("note over counter")},
    {"played.xmi", "scenarios", STRINGS("participant \"typed : Oracle\"", "log <<call>>")},
    {"names.puml", "scenarios,deadlock", STRINGS("<U+003C><U+002F>script")},
};

static void test_model_keeps_its_verdicts(void) {
  g_autoptr(TestOutcome) written = run_on_data(NULL, STRINGS("--emit", "plantuml", "played.xmi"));
  g_autoptr(TestOutcome) read = test_run(
      &(Invocation){.arguments = STRINGS("--explore", "--json", "-"), .input = written->output});
  expect_verdict(read, "calls", "satisfiable");
  expect_verdict(read, "guarded_seq", "unsatisfiable");
  expect_verdict(read, "guarded_ignore", "unsatisfiable");
}

static void test_model_keeps_redefined_defaults(void) {
  g_autoptr(TestOutcome) written =
      run_on_data(NULL, STRINGS("--emit", "plantuml", "redefined.puml"));
  g_autoptr(TestOutcome) read = test_run(
      &(Invocation){.arguments = STRINGS("--explore", "--json", "-"), .input = written->output});
  expect_verdict(read, "kept", "holds");
}

static void test_generated_designs(void) {
  g_autofree char *folder = test_shared_path("cases");
  if (!folder)
    return;
  g_auto(GStrv) files = test_list_folder(folder, ".scenarios.xmi");
  g_assert_nonnull(files[0]);
  guint stride = test_is_thorough() ? 1 : 4;
  for (guint i = 0; i < g_strv_length(files); i += stride) {
    g_autoptr(GString) design = g_string_new(files[i]);
    g_string_replace(design, ".scenarios.xmi", ".xmi", 1);
    g_free(expect_round_trip(design->str, files[i], "all", "2"));
  }
}

void add_run_tests(void) {
  for (gsize i = 0; i < G_N_ELEMENTS(examples); i++) {
    g_autofree char *name = g_strconcat("/runs/", examples[i].file, NULL);
    g_test_add_data_func(name, &examples[i], test_example);
  }
  g_test_add_func("/runs/model", test_model_keeps_its_verdicts);
  g_test_add_func("/runs/redefined-defaults", test_model_keeps_redefined_defaults);
  g_test_add_func("/runs/generated", test_generated_designs);
}
