#include "tests/play/suites.h"

TestOutcome *run_script(const char *script) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *hugoc = test_hugoc_path();
  g_autofree char *folder = g_path_get_dirname(hugoc);
  g_autofree char *root = test_source_path(".");
  g_autofree char *path = g_strdup_printf("PATH=%s:%s", folder, g_getenv("PATH"));
  g_autofree char *examples = g_strdup_printf("E=%s/examples", root);
  g_autofree char *data = g_strdup_printf("D=%s/tests/play/data", root);
  return test_run(&(Invocation){.program = "sh",
                                .arguments = STRINGS("-c", script),
                                .environment = STRINGS(path, examples, data, "LC_ALL=C", "COLUMNS"),
                                .directory = scratch->path});
}

void expect_script(const char *script, int status, const char *const *texts) {
  g_autoptr(TestOutcome) outcome = run_script(script);
  expect_status(outcome, status);
  for (; *texts; texts++)
    outcome_expect(outcome, strstr(outcome->output, *texts) || strstr(outcome->errors, *texts),
                   "it should print: %s", *texts);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  add_simulate_tests();
  add_suite_tests();
  add_log_tests();
  add_log_oracle_tests();
  add_step_tests();
  return g_test_run();
}
