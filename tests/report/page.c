/* The --html page, as a browser shows it. */
#include "tests/report/report_tests.h"

#include <string.h>

static void expect_page_says(const char *page, const char *script, const char *expected) {
  g_autofree char *said = browse(page, script);
  if (said)
    g_assert_cmpstr(said, ==, expected);
}

static void test_self_contained(void) {
  g_autofree char *page = write_report("--html", STRINGS("--check", "all", "shop.puml"));
  g_assert_nonnull(strstr(page, "<b>greedy</b>: unsatisfiable"));
  g_assert_false(g_regex_match_simple("src=|href=\"[^#]|url\\(|@import|https?:", page, 0, 0));
}

static void test_stepping(void) {
  if (!test_has_program("dot"))
    return;
  g_autofree char *page = write_report("--html", STRINGS("--check", "all", "shop.puml"));
  expect_page_says(page,
                   "const look = () => say([texts('output'), texts('.node.active text'),"
                   "  texts('.queue'), texts('.changed')].join(' / '));"
                   "say(texts('h2 b') + ': ' + texts('.blocked .message text'));"
                   "press('p'); visit(location.hash); say(texts('h2 b'));"
                   "press('ArrowRight'); press('ArrowRight'); look();"
                   "all('button')[2].click(); look(); say(texts('.narration'));"
                   "press('End'); press('ArrowRight'); look();"
                   "all('.step')[2].dispatchEvent(new Event('click')); look();"
                   "say(texts('.node.unreached text') + ' ' + all('.edge.unreached').length);",
                   "greedy: ok\n"
                   "refused\n"
                   "step 2 of 6 / Asking|Open / |order(2) / Open\n"
                   "step 3 of 6 / Asking|Open / ok|order(2) / ok|served = 2\n"
                   "server on order(2): Open → Open [served == 0]; sends ok to client; served = 2\n"
                   "step 6 of 6 / Sulking|Closed / no| / Sulking\n"
                   "step 3 of 6 / Asking|Open / ok|order(2) / ok|served = 2\n"
                   "Happy 1\n");
}

static void test_long_run_without_graphviz(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *path = scratch_path(scratch, "page.html");
  g_autoptr(TestOutcome) outcome = run_on_data(
      "PATH=/nonexistent", STRINGS("--check", "assert", "--html", path, "counter.puml"));
  expect_status(outcome, 1);
  g_autofree char *page = test_read_file(path);
  g_assert_nonnull(strstr(page, "Graphviz is not installed"));
  expect_page_says(page,
                   "say(texts('output') + ' ' + all('.current.stuck').length);"
                   "visit('#result-0/500'); press('PageUp');"
                   "say([texts('output'), texts('.status'), texts('.changed')].join(' / '));"
                   "const step = all('.current')[0].getBoundingClientRect();"
                   "say(step.top > 0 && step.bottom < innerHeight);"
                   "say(texts('.notice'));",
                   "step 1000 of 1000 1\n"
                   "step 490 of 1000 / in Counting / n = 489\n"
                   "true\n"
                   "No state diagram: Graphviz is not installed (the package is graphviz).\n");
}

/* The lines beneath the formula, without their markup. */
static void expect_blame(const char *option, const char *formula, const char *expected) {
  g_autofree char *page = write_report("--html", STRINGS(option, formula, "lamp.puml"));
  const char *start = strstr(page, "</code></dd>\n");
  g_assert_nonnull(start);
  start += strlen("</code></dd>\n");
  g_autofree char *lines = g_strndup(start, (gsize)(strstr(start, "</dl>") - start));
  g_autoptr(GRegex) tags = g_regex_new("</?(a|dd)\\b[^>]*>|<dt[^>]*>", 0, 0, NULL);
  g_autofree char *bare = g_regex_replace_literal(tags, lines, -1, 0, "", 0, NULL);
  g_autoptr(GString) text = g_string_new(bare);
  g_string_replace(text, "</dt>", " ", 0);
  g_assert_cmpstr(text->str, ==, expected);
}

static void test_invariants(void) {
  expect_blame("--invariant", "lamp.n > 0 implies !lamp.in(Dim)",
               "step 2 the premise holds: lamp.n = 1\nstep 4 broken: lamp is in Dim\n");
  expect_blame("--invariant", "lamp.n < 9 && !(lamp.in(On) && lamp.n == 2)",
               "step 3 broken: lamp is in On, lamp.n = 2\n");
  expect_blame("--invariant", "lamp.in(Off)", "the start broken: lamp is not in Off\n");
  expect_blame("--invariant", "lamp.slots[lamp.n] == 0",
               "step 3 broken: evaluating the condition fails\n");
  expect_blame("--invariant", "lamp.n < 3", "");
  expect_blame("--invariant", "EF lamp.in(On)", "");
}

static void test_ltl(void) {
  expect_blame("--ltl", "G (lamp.in(Warm) implies G lamp.n == 1)",
               "step 2 the premise holds: lamp is in Warm\nstep 3 broken: lamp.n = 2\n");
  expect_blame("--ltl", "G (lamp.in(Off) implies (lamp.n < 2 U lamp.in(Dim)))",
               "step 1 the premise holds: lamp is in Off\n"
               "step 3 broken: lamp.n = 2, lamp is not in Dim\n");
  /* The premise is true from step 1 on, but is answered until step 2. */
  expect_blame("--ltl", "G (lamp.n >= 0 implies F lamp.in(Warm))",
               "step 3 the premise holds: lamp.n = 2\n"
               "step 5 broken by this cycle: lamp.in(Warm) is never true from step 3 on\n");
  expect_blame("--ltl", "F G lamp.in(On)", "step 4 broken in each round: lamp is not in On\n");
  expect_blame("--ltl", "F deadlock",
               "step 5 broken by this cycle: deadlock is never true from the start on\n");
}

static void test_landmarks_and_times(void) {
  g_autofree char *page = write_report(
      "--html", STRINGS("--timed", "--invariant", "lamp.n > 0 implies !lamp.in(Dim)", "lamp.puml"));
  expect_page_says(page,
                   "const look = () => say(texts('output') + ' ' + texts('.current .landmark'));"
                   "say(texts('.formula code')); look(); press('m'); look(); press('m'); look();"
                   "all('.formula a')[0].click(); look();"
                   "say(texts('.time')); say(texts('.timeout'));"
                   "say(texts('.values *')); press('c'); say(texts('.values *'));",
                   "lamp.n > 0 implies !lamp.in(Dim)\n"
                   "step 4 of 4 ▲ broken\n"
                   "step 2 of 4 ▲ the premise holds\n"
                   "step 4 of 4 ▲ broken\n"
                   "step 2 of 4 ▲ the premise holds\n"
                   "0 s|1 s|3 s|4 s\n"
                   "timeout after 1 s|timeout after 2 s|timeout after 1 s\n"
                   "n = 1\n"
                   "n = 1|slots = [0, 0]\n");
}

static void test_ten_objects(void) {
  g_autofree char *page = write_report("--html", STRINGS("relay.puml"));
  expect_page_says(
      page,
      "const boxes = (selector) => all(selector).map((node) => node.getBoundingClientRect());"
      "const [sheet] = boxes('.steps'), [chart] = all('.chart'), [table] = all('.table');"
      "const labels = boxes('.steps text');"
      "const meet = (a, b) => a !== b && a.left < b.right - 1 && b.left < a.right - 1 &&"
      "  a.top < b.bottom - 2 && b.top < a.bottom - 2;"
      "say('overlap ' + labels.filter((a) => labels.some((b) => meet(a, b))).length);"
      "say('cut ' + labels.filter((a) => a.left < sheet.left || a.right > sheet.right).length);"
      "say('fit ' + [chart.scrollWidth <= chart.clientWidth,"
      "  table.scrollWidth <= table.clientWidth, table.scrollHeight <= table.clientHeight]);"
      "say(all('tbody tr').length + ' rows; ' + texts('.acting th') + ' ' + texts('.changed'));"
      "say(all('.folded').length + ' in ' + new Set(boxes('.folded').map((a) => a.top)).size);"
      "all('.folded')[3].dispatchEvent(new Event('click')); say(texts('output'));",
      "overlap 0\ncut 0\nfit true,true,true\n"
      "10 rows; r[9] Done|metres_run_so_far = 4000\n"
      "10 in 1\nstep 4 of 21\n");
}

static void test_long_queue(void) {
  g_autofree char *page = write_report("--html", STRINGS("burst.puml"));
  expect_page_says(page, "say(texts('.queue *')); press('q'); say(texts('.queue *'));",
                   "job(1)|+2|job(4)\njob(1)|job(2)|job(3)|job(4)\n");
}

static void test_mishaps(void) {
  g_autofree char *page = write_report("--html", STRINGS("mishaps.puml"));
  expect_page_says(page, "say(texts('.lost text')); say(texts('.duplicate text'));",
                   "lost: first\nduplicate: second\n");
}

static void test_created_and_delayed(void) {
  g_autofree char *page = write_report("--html", STRINGS("--network", "delayed", "--invariant",
                                                         "count(s : Session | true) < 1",
                                                         "../../play/data/sessions.puml"));
  g_assert_nonnull(strstr(page, ">delayed: connect(ann)<"));
  g_assert_nonnull(strstr(page, ">arrives from ann<"));
  expect_page_says(page, "say(all('tbody th').map((name) => name.textContent).join(' '));",
                   "server ann bob session1\n");
}

static void test_growing_queue(void) {
  const char *const *flood = STRINGS("--check", "deadlock", "../../../examples/unknown/flood.puml");
  g_autofree char *page = write_report("--html", flood);
  g_assert_nonnull(strstr(page, ", and the queue grows<"));
  g_autofree char *runs = write_report("--runs", flood);
  g_assert_nonnull(strstr(runs, "group repeats for ever\nsensor ->> logger : reading <<sent>>"));
}

void add_page_tests(void) {
  g_test_add_func("/page/created-and-delayed", test_created_and_delayed);
  g_test_add_func("/page/growing-queue", test_growing_queue);
  g_test_add_func("/page/mishaps", test_mishaps);
  g_test_add_func("/page/long-queue", test_long_queue);
  g_test_add_func("/page/invariants", test_invariants);
  g_test_add_func("/page/ltl", test_ltl);
  g_test_add_func("/page/landmarks-and-times", test_landmarks_and_times);
  g_test_add_func("/page/ten-objects", test_ten_objects);
  g_test_add_func("/page/self-contained", test_self_contained);
  g_test_add_func("/page/stepping", test_stepping);
  g_test_add_func("/page/long-run-without-graphviz", test_long_run_without_graphviz);
}
