/* The terminal: verdict lines, charts, folding, colour and diagnostics. */
#include "base/escape.h"
#include "src/report/report.h"
#include "tests/report/report_tests.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

static void test_chart(void) {
  g_autoptr(TestOutcome) outcome = run_on_data(NULL, STRINGS("--check", "deadlock", "shop.puml"));
  expect_output(outcome, "FAIL deadlock: violated  (explore, ");
  expect_output(
      outcome,
      "        client         server\n"
      "    1   o-- order(2) ->|   client  initial -> Asking\n"
      "    2   |              o   server  initial -> Open\n"
      "    3   |<---- ok -----o   server  on order(2): Open -> Open [served == 0]; served = 2\n"
      "    4   o-- order(3) ->|   client  on ok: Asking -> Asking\n"
      "    5   |<---- no -----o   server  on order(3): Open -> Closed [served > 0]\n"
      "    6   o              |   client  on no: Asking -> Sulking\n"
      "\n"
      "     deadlock  client waits in Sulking for ok  (shop.puml:25)\n");
  g_assert_true(g_str_has_suffix(outcome->output, "\n\n1 check: 1 failed\n"));
}

static void test_cycle_and_long_run(void) {
  g_autoptr(TestOutcome) cycle = run_on_data(NULL, STRINGS("ticker.puml"));
  expect_output(cycle, "== the cycle begins, at step 2\n    2  ticker");
  expect_output(cycle, "== repeats from step 2 for ever\n");
  g_autoptr(TestOutcome) lengthy = run_on_data(NULL, STRINGS("--check", "assert", "counter.puml"));
  expect_output(lengthy, "steps 201 to 800 are left out");
  expect_output(lengthy, "counter is in Counting; n = 998\n");
}

static void test_why_not(void) {
  g_autoptr(TestOutcome) outcome = run_on_data(NULL, STRINGS("--scenario", "greedy", "shop.puml"));
  expect_output(outcome, "cannot happen: server sends ok to client\n");
  expect_output(outcome, "(6 events matched)  (shop.puml:46)\n");
  expect_output(outcome, "instead  server sends no to client");
}

static void test_atm_is_short(void) {
  g_autofree char *model = test_shared_path("hugort/atm.uml");
  if (!model)
    return;
  g_autoptr(TestOutcome) outcome = RUN_HUGOC("--check", "scenarios,deadlock", model);
  expect_output(outcome, "PASS success: satisfiable");
  g_auto(GStrv) lines = g_strsplit(outcome->output, "\n", -1);
  g_assert_cmpuint(g_strv_length(lines), <, 60);
}

static void expect_folded(const char *file, guint width) {
  g_autofree char *setting = g_strdup_printf("COLUMNS=%u", width);
  g_autoptr(TestOutcome) outcome = run_on_data(setting, STRINGS("--check", "all", file));
  expect_output(outcome, "FAIL");
  g_auto(GStrv) lines = g_strsplit(outcome->output, "\n", -1);
  for (char **line = lines; *line; line++)
    outcome_expect(outcome, text_columns(*line) <= width && !g_str_has_suffix(*line, " "),
                   "badly folded: %s", *line);
}

static void test_folding(void) {
  g_assert_cmpuint(text_columns("日本e\314\201\n"), ==, 7);
  for (guint width = 20; width <= 90; width += 14) {
    expect_folded("names.puml", width);
    expect_folded("tangle.puml", width);
    expect_folded("crowd.puml", width);
  }
}

static void test_verdict_lines(void) {
  Result bounded = {.name = "a", .verdict = VERDICT_HOLDS, .passed = true};
  const Diagnostic *assumption = &(Diagnostic){.message = "a guess", .is_assumption = true};
  bounded.is_bounded = true;
  bounded.assumptions.items = &assumption;
  bounded.assumptions.len = 1;
  bounded.queue_size = 2;
  Result forbidden = {.name = "b", .verdict = VERDICT_SATISFIABLE, .is_forbidden = true};
  Result unknown = {.name = "c", .reason = "out of time"};
  Result *results[] = {&bounded, &forbidden, &unknown};
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  const Report report = {.results = {results, 3, 3}, .diagnostics = diagnostics};
  g_autoptr(GString) out = g_string_new(NULL);
  report_text(out, &report, &(TextStyle){.quiet = true});
  g_assert_cmpstr(out->str, ==,
                  "PASS a: holds; this is about queue size 2, at which a step was held back; "
                  "this rests on assumptions: a guess\n"
                  "FAIL b: satisfiable, but it is forbidden\n"
                  " ??  c: unknown: out of time\n");

  report_text(g_string_truncate(out, 0), &report, &(TextStyle){.color = true});
  g_assert_nonnull(strstr(out->str, "\033[1;31mFAIL\033[0m"));
  report_junit(g_string_truncate(out, 0), &report);
  g_autofree char *message = xml_select(out->str, "//testcase[@name = 'c']/error/@message");
  g_assert_cmpstr(message, ==, "unknown: out of time");
}

static void test_color_only_on_a_terminal(void) {
  int descriptor = posix_openpt(O_RDWR | O_NOCTTY);
  if (descriptor < 0) {
    g_test_skip("there is no pseudoterminal");
    return;
  }
  FILE *terminal = fdopen(descriptor, "w");
  FILE *file = tmpfile();
  g_setenv("TERM", "xterm", true);
  g_unsetenv("NO_COLOR");
  g_assert_true(text_style_for(terminal).color);
  g_assert_false(text_style_for(file).color);
  g_setenv("NO_COLOR", "1", true);
  g_assert_false(text_style_for(terminal).color);
  g_assert_cmpint(fclose(terminal), ==, 0);
  g_assert_cmpint(fclose(file), ==, 0);
}

static void test_diagnostic(void) {
  const Diagnostic diagnostic = {.severity = SEVERITY_ERROR,
                                 .place = {"a\033.puml", 12, 9},
                                 .message = "no such name",
                                 .excerpt = "数\t< maxTrys;",
                                 .excerpt_offset = strlen("数\t< "),
                                 .excerpt_length = strlen("maxTrys"),
                                 .hint = "did you mean 'maxTries'?"};
  g_autoptr(GString) out = g_string_new(NULL);
  report_diagnostic(out, &diagnostic, &(TextStyle){.width = 20});
  g_assert_cmpstr(out->str, ==,
                  "a\\x1b.puml:12:9: error: no such name\n"
                  "   12 | 数 < maxTrys;\n"
                  "      |      ^~~~~~~\n"
                  "  hint: did you mean 'maxTries'?\n");
}

void add_text_tests(void) {
  g_test_add_func("/text/chart", test_chart);
  g_test_add_func("/text/cycle-and-long-run", test_cycle_and_long_run);
  g_test_add_func("/text/why-not", test_why_not);
  g_test_add_func("/text/atm-is-short", test_atm_is_short);
  g_test_add_func("/text/folding", test_folding);
  g_test_add_func("/text/verdict-lines", test_verdict_lines);
  g_test_add_func("/text/color-only-on-a-terminal", test_color_only_on_a_terminal);
  g_test_add_func("/text/diagnostic", test_diagnostic);
}
