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
                   "step 2 of 6 / Asking|Open / |order(2) / \n"
                   "step 3 of 6 / Asking|Open / ok| / 2\n"
                   "server on order(2): Open → Open [served == 0]; sends ok to client; served = 2\n"
                   "step 6 of 6 / Sulking|Closed / | / \n"
                   "step 3 of 6 / Asking|Open / ok| / 2\n"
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
                   "step 490 of 1000 / in Counting / 489\n"
                   "true\n"
                   "No state diagram: Graphviz is not installed (the package is graphviz).\n");
}

void add_page_tests(void) {
  g_test_add_func("/page/self-contained", test_self_contained);
  g_test_add_func("/page/stepping", test_stepping);
  g_test_add_func("/page/long-run-without-graphviz", test_long_run_without_graphviz);
}
