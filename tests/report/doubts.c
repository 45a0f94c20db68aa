/* Doubts, hints and assumptions in each report. They are put on a result by hand, so that these
 * tests do not depend on what raises them. */
#include "src/check/check.h"
#include "src/explain/explain.h"
#include "src/report/report.h"
#include "tests/report/report_tests.h"

#include <string.h>

typedef struct {
  Arena *arena;
  TestModel *model;
  Report report;
  Result *deadlock, *pass;
  GString *out;
} Fixture;

/* The shop's deadlock lends its run to a doubt about the check `assert`. */
static void set_up(Fixture *fixture, const void *unused) {
  (void)unused;
  static const CheckOptions options = {.kinds = 1U << CHECK_DEADLOCK | 1U << CHECK_ASSERT,
                                       .queue_size = 2,
                                       .engine = ENGINE_EXPLORE,
                                       .engine_options = {.jobs = 1, .budget.memory_mb = 256}};
  g_autofree char *path = test_source_path("tests/report/data/shop.puml");
  Arena *arena = fixture->arena = arena_new();
  fixture->out = g_string_new(NULL);
  fixture->model = test_model_from_files(STRINGS(path), NULL);
  Diagnostics *diagnostics = fixture->model->diagnostics;
  const Plan *plan = plan_checks(arena, fixture->model->model, &options, diagnostics, NULL);
  g_assert_true(check_all(arena, plan, explain_check, diagnostics, NULL));
  fixture->report =
      (Report){.model = plan->model, .results = plan->results, .diagnostics = diagnostics};
  fixture->deadlock = plan->results.items[0];
  fixture->pass = plan->results.items[1];
  result_add_doubt(arena, fixture->pass,
                   (Doubt){DOUBT_UNREACHED, {"a.puml", 3, 1}, "<one>; draw this", NULL});
  result_add_doubt(
      arena, fixture->pass,
      (Doubt){DOUBT_DISCARDED, {"a.puml", 5, 1}, "two; draw that", fixture->deadlock->run});
  LIST_PUSH(arena, fixture->deadlock->hints, "it may be meant");
}

static void tear_down(Fixture *fixture, const void *unused) {
  (void)unused;
  g_string_free(fixture->out, true);
  arena_free(fixture->arena);
  test_model_free(fixture->model);
}

static GString *fresh(Fixture *fixture) { return g_string_truncate(fixture->out, 0); }

static void expect_part(const Fixture *fixture, const char *part) {
  if (!strstr(fixture->out->str, part))
    g_test_fail_printf("%s is not in:\n%s", part, fixture->out->str);
}

static void expect_xml(const Fixture *fixture, const char *expression, const char *expected) {
  g_autofree char *found = xml_select(fixture->out->str, expression);
  g_assert_cmpstr(found, ==, expected);
}

static void test_text(Fixture *fixture, const void *unused) {
  (void)unused;
  report_text(fresh(fixture), &fixture->report, &(TextStyle){.quiet = true});
  g_assert_cmpstr(fixture->out->str, ==,
                  "FAIL deadlock: violated\n"
                  "PASS assert: holds; DOUBTED\n"
                  "     doubt  <one>; draw this  (a.puml:3)\n"
                  "     doubt  two; draw that  (a.puml:5)\n");
  report_text(fresh(fixture), &fixture->report, &(TextStyle){0});
  expect_part(fixture, "     hint      it may be meant\n");
  expect_part(fixture,
              "(a.puml:5)\n"
              "     run    6 steps: client -> server: order(2); server -> client: ok; client -> "
              "server: order(3); server -> client: no; client on no: Asking -> Sulking\n"
              "\n2 checks: 1 passed (1 doubted), 1 failed\n");
  report_text(fresh(fixture), &fixture->report, &(TextStyle){.color = true});
  expect_part(fixture, "\033[1;33mPASS");
}

static void test_junit(Fixture *fixture, const void *unused) {
  (void)unused;
  report_junit(fresh(fixture), &fixture->report);
  expect_xml(fixture, "concat(//testsuite/@errors, //property[@name = 'doubted']/@value)", "01");
  expect_xml(fixture, "contains(//testcase[2]/system-out, '<one>; draw this')", "true");
  expect_xml(fixture, "contains(//testcase[1]/failure, 'it may be meant')", "true");
  fixture->report.fails_on_doubt = true;
  report_junit(fresh(fixture), &fixture->report);
  expect_xml(fixture, "concat(//testsuite/@errors, //testcase[2]/error/@type)", "1doubted");
}

static void test_runs(Fixture *fixture, const void *unused) {
  (void)unused;
  report_plantuml_runs(fresh(fixture), &fixture->report);
  expect_part(fixture, "@enduml\n\n@startuml\ntitle run of assert doubt 2\n");
  g_assert_null(strstr(fixture->out->str, "doubt 1"));
}

static void test_page(Fixture *fixture, const void *unused) {
  (void)unused;
  report_html(fresh(fixture), &fixture->report, &(Budget){.memory_mb = 1024});
  expect_part(fixture, "<dt>hint</dt><dd>it may be meant");
  g_autofree char *said = browse(
      fixture->out->str, "visit('#result-1'); say(texts('.badge') + ' ' + texts('.doubts dd'));"
                         "visit(all('.doubts a')[0].hash); say(texts('output'));"
                         "press('ArrowLeft'); say(texts('output') + ' ' + texts('.status'));"
                         "say(document.querySelector('nav [aria-current]').textContent);");
  if (said)
    g_assert_cmpstr(said, ==,
                    "doubted <one>; draw this a.puml:3|two; draw that a.puml:5 see the run\n"
                    "step 6 of 6\n"
                    "step 5 of 6 in Asking|in Closed\n"
                    "run of doubt 2\n");
}

static void test_assumptions(Fixture *fixture, const void *unused) {
  (void)unused;
  Diagnostics *diagnostics = fixture->model->diagnostics;
  for (guint i = 1; i <= 3; i++) {
    LIST_PUSH(fixture->arena, fixture->pass->assumptions,
              diagnose_assumption(diagnostics, (Place){"a.puml", i, 0}, "guess number %u", i));
    if (i < 3)
      diagnose_warning(diagnostics, (Place){"b.puml", i, 0}, "one of a pair: %u", i);
  }
  report_folded_diagnostics(fresh(fixture), diagnostics->all, &(TextStyle){0});
  g_assert_cmpstr(fixture->out->str, ==,
                  "a.puml:1: warning: guess number 1\n"
                  "  and 2 more like it, at a.puml:2, 3  (--describe lists each)\n"
                  "b.puml:1: warning: one of a pair: 1\n"
                  "b.puml:2: warning: one of a pair: 2\n");
  report_text(fresh(fixture), &fixture->report, &(TextStyle){0});
  expect_part(fixture, "     assumes  guess number 1  (a.puml:1)\n"
                       "              and 2 more like it, at a.puml:2, 3\n");
  report_json(fresh(fixture), &fixture->report);
  g_autoptr(JsonNode) json = json_from_string(fixture->out->str, NULL);
  const TestOutcome outcome = {.json = json};
  expect_json(&outcome, "$.results[1].assumptions[*].line", "[1,2,3]");
  expect_json(&outcome, "$.warnings[*].line", "[1,1,2,2,3]");
  expect_json(&outcome, "$.summary.doubted", "[1]");
}

void add_doubt_tests(void) {
  g_test_add("/doubts/text", Fixture, NULL, set_up, test_text, tear_down);
  g_test_add("/doubts/junit", Fixture, NULL, set_up, test_junit, tear_down);
  g_test_add("/doubts/runs", Fixture, NULL, set_up, test_runs, tear_down);
  g_test_add("/doubts/page", Fixture, NULL, set_up, test_page, tear_down);
  g_test_add("/doubts/assumptions", Fixture, NULL, set_up, test_assumptions, tear_down);
}
