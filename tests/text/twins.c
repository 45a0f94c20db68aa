/* One design in two notations has the same configurations and verdicts: the
 * twins that people wrote, and any model and what --emit plantuml makes of it. */
#include "tests/text/suites.h"

/* `second` and `input` may be NULL. */
static TestOutcome *check(const char *queue_size, const char *checks, const char *first,
                          const char *second, const char *input) {
  return test_run(
      &(Invocation){.arguments = STRINGS("--explore", "--no-reduce", "--json", "--queue-size",
                                         queue_size, "--check", checks, first, second),
                    .input = input});
}

static void expect_same_results(const TestOutcome *original, const TestOutcome *twin) {
  gint64 configurations = outcome_states(original, "coverage");
  if (!outcome_expect(original, configurations > 0, "it has no count of configurations"))
    return;
  expect_states(twin, "coverage", configurations);
  JsonArray *results =
      json_object_get_array_member(json_node_get_object(original->json), "results");
  for (guint i = 0; i < json_array_get_length(results); i++) {
    const char *name =
        json_object_get_string_member(json_array_get_object_element(results, i), "name");
    expect_verdict(twin, name, outcome_verdict(original, name));
  }
}

static void test_atm(void) {
  g_autofree char *model = test_source_path("examples/atm/model.xmi");
  g_autofree char *scenario = test_source_path("examples/atm/scenario.xmi");
  g_autofree char *plantuml = test_source_path("examples/atm/atm.puml");
  g_autoptr(TestOutcome) original = check("3", "all", model, scenario, NULL);
  g_autoptr(TestOutcome) twin = check("3", "all", plantuml, NULL, NULL);
  expect_same_results(original, twin);
}

static void test_bench(void) {
  static const char *const designs[] = {"philosophers-3", "pipeline-6", "starving-4"};
  for (gsize i = 0; i < G_N_ELEMENTS(designs); i++) {
    g_autofree char *folder = test_shared_path("bench");
    if (!folder)
      return;
    g_autofree char *xmi = g_strdup_printf("%s/%s.xmi", folder, designs[i]);
    g_autofree char *ute = g_strdup_printf("%s/%s.ute", folder, designs[i]);
    g_autoptr(TestOutcome) original = check("3", "coverage,deadlock", xmi, NULL, NULL);
    g_autoptr(TestOutcome) twin = check("3", "coverage,deadlock", ute, NULL, NULL);
    expect_same_results(original, twin);
  }
}

static void expect_round_trip(const char *first, const char *second) {
  g_autoptr(TestOutcome) written = RUN_HUGOC("--emit", "plantuml", first, second);
  if (!expect_status(written, 0))
    return;
  g_autoptr(TestOutcome) original = check("2", "all", first, second, NULL);
  g_autoptr(TestOutcome) twin = check("2", "all", "-", NULL, written->output);
  expect_same_results(original, twin);
}

static void test_round_trip(const void *path) { expect_round_trip(path, NULL); }

/* Every `stride`th file of a shared folder, with its scenarios if it has any beside it. */
static void expect_round_trips(const char *folder, const char *suffix, guint stride) {
  g_autofree char *root = test_shared_path(folder);
  g_auto(GStrv) paths = root ? test_list_folder(root, suffix) : NULL;
  for (guint i = 0; paths && i < g_strv_length(paths); i += test_is_thorough() ? 1 : stride) {
    g_autoptr(GString) design = g_string_new(paths[i]);
    bool has_design = g_string_replace(design, ".scenarios.xmi", ".xmi", 1) > 0;
    expect_round_trip(design->str, has_design ? paths[i] : NULL);
  }
}

static void test_shared_round_trips(void) {
  expect_round_trips("hugort", "atm.ute", 1);
  expect_round_trips("cases", ".scenarios.xmi", 6);
  expect_round_trips("pssm", ".uml", 6);
}

void add_twin_tests(void) {
  g_test_add_func("/text/twins/atm", test_atm);
  g_test_add_func("/text/twins/bench", test_bench);
  add_file_tests("/text/round-trip", "tests/cases/text", ".puml", test_round_trip);
  add_file_tests("/text/round-trip", "tests/cases/text", ".ute", test_round_trip);
  add_file_tests("/text/round-trip", "tests/cases/xmi", "named-effect.xmi", test_round_trip);
  add_file_tests("/text/round-trip", "examples/abp", ".puml", test_round_trip);
  add_file_tests("/text/round-trip", "examples/atm", "scenario.xmi", test_round_trip);
  g_test_add_func("/text/round-trip/shared", test_shared_round_trips);
}
