/* What is still written when part of a run goes wrong: a scenario, or standard output. */
#include "tests/report/report_tests.h"

#include <string.h>

static void expect_written(const char *option, const char *part) {
  g_autofree char *report = write_report(option, STRINGS("--check", "scenarios", "half.puml"));
  if (!strstr(report, part))
    g_test_fail_printf("%s is not in:\n%s", part, report);
}

static void test_bad_scenario(void) {
  expect_written("-o", "2 checks: 1 passed, 1 not checked\n");
  expect_written("--html", "2 checks: 1 passed, 1 not checked");
  expect_written("--runs", "title run of good\n");
  expect_written("--junit", "<property name=\"not_checked\" value=\"1\"/>");
  g_autoptr(TestOutcome) outcome = run_on_data(NULL, STRINGS("--json", "half.puml"));
  expect_status(outcome, 2);
  expect_json(outcome, "$.summary",
              "[{'passed':3,'failed':0,'unknown':1,'not_checked':1,'doubted':0}]");
}

static void test_junit_names_differ(void) {
  g_autofree char *report = write_report("--junit", STRINGS("half.puml"));
  g_autofree char *found = xml_select(
      report,
      "concat(count(//testcase[starts-with(@name, 'safe')]), count(//testcase[@name = 'safe']))");
  g_assert_cmpstr(found, ==, "21");
}

static void test_nothing_checked_spares_files(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *path = scratch_path(scratch, "old.txt");
  scratch_write(scratch, "old.txt", "an earlier report");
  for (const char *const *option = STRINGS("-o", "--html", "--runs"); *option; option++) {
    g_autoptr(TestOutcome) outcome =
        run_on_data(NULL, STRINGS(*option, path, "--scenario", "again", "half.puml"));
    expect_status(outcome, 2);
    g_autofree char *text = test_read_file(path);
    g_assert_cmpstr(text, ==, "an earlier report");
  }
}

/* The shell opens a named pipe at both ends and closes the reading one, before hugoc starts. */
static void test_closed_pipe(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *hugoc = test_hugoc_path();
  g_autofree char *model = test_source_path("tests/report/data/door.puml");
  const char *script = "mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; \"$0\" --explore --invariant false "
                       "--junit a.xml --html a.html --runs a.puml \"$1\" >&4 2>&4; echo $? a.*";
  g_autoptr(TestOutcome) outcome =
      test_run(&(Invocation){.program = "sh",
                             .arguments = STRINGS("-c", script, hugoc, model),
                             .directory = scratch->path});
  g_assert_cmpstr(outcome->output, ==, "1 a.html a.puml a.xml\n");
}

void add_partial_tests(void) {
  g_test_add_func("/partial/bad-scenario", test_bad_scenario);
  g_test_add_func("/partial/junit-names-differ", test_junit_names_differ);
  g_test_add_func("/partial/nothing-checked-spares-files", test_nothing_checked_spares_files);
  g_test_add_func("/partial/closed-pipe", test_closed_pipe);
}
