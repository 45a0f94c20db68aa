/* Tests of the Mermaid reader and of --review. */
#include "tests/review/suites.h"

void expect_valid(const char *kind, const char *text) {
  const char *modules = g_getenv("HUGOC_NODE_MODULES");
  if (!modules) {
    g_test_skip("HUGOC_NODE_MODULES names no folder with the validators");
    return;
  }
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "written", text);
  g_autofree char *file = scratch_path(scratch, "written");
  g_autofree char *script = test_source_path("tests/review/validate.mjs");
  g_autoptr(TestOutcome) outcome =
      test_run(&(Invocation){.program = "node", .arguments = STRINGS(script, modules, kind, file)});
  expect_status(outcome, 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_mermaid_tests();
  add_review_tests();
  return g_test_run();
}
