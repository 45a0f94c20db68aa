/* What stands between an engine and a verdict, and between hugoc and the user's files. */
#include "base/error.h"
#include "src/check/verdict.h"
#include "tests/statemachines/suites.h"
#include "tests/support/support.h"

static const char dead_end[] =
    "@startuml M\n[*] --> A\nA --> B : after(1)\nA --> A : after(2)\n@enduml\n";

enum { TO_A, TO_B, STAY_IN_A, NO_SUCH_ACTION = 99 };

/* The number of steps shown if an engine claims that these lead to a deadlock; -1 if it is caught
 * out. */
static int steps_shown_for(IndexList claimed) {
  g_autoptr(TestModel) model = test_valid_model(dead_end);
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GError) error = NULL;
  const CheckOptions options = {.kinds = 1U << CHECK_DEADLOCK, .reduces = true, .queue_size = 1};
  const Plan *plan = plan_checks(arena, model->model, &options, model->diagnostics, NULL);
  const CheckList checks = plan->tasks.items[0].checks;
  const Problem *problem = problem_new(arena, plan, checks, 1, model->diagnostics);
  const Answer answer = {.finding = FINDING_FOUND, .engine = "spin", .witness = {claimed, NO_LOOP}};
  const Result *result = checks.items[0].result;
  if (give_verdict(problem, 0, checks.items[0], &answer, 0, &error))
    return (int)result->run->steps.len;
  g_assert_error(error, HUGOC_ERROR, HUGOC_ERROR_INTERNAL);
  g_assert_cmpint(result->verdict, ==, VERDICT_UNKNOWN);
  return -1;
}

#define ACTIONS(...)                                                                               \
  ((IndexList){.items = (guint[]){__VA_ARGS__},                                                    \
               .len = sizeof((guint[]){__VA_ARGS__}) / sizeof(guint)})

static void test_witnesses_are_replayed(void) {
  g_assert_cmpint(steps_shown_for(ACTIONS(TO_A, TO_B)), ==, 2);
  g_assert_cmpint(steps_shown_for(ACTIONS(TO_A)), ==, -1);
  g_assert_cmpint(steps_shown_for(ACTIONS(TO_B)), ==, -1);
  g_assert_cmpint(steps_shown_for(ACTIONS(TO_A, NO_SUCH_ACTION)), ==, -1);
}

static void test_witnesses_are_shortened(void) {
  g_assert_cmpint(steps_shown_for(ACTIONS(TO_A, STAY_IN_A, STAY_IN_A, TO_B)), ==, 2);
}

static void expect_file_kept(const char *const *arguments, const char *kept) {
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "m.puml", dead_end);
  scratch_write(scratch, "other.puml", dead_end);
  g_autoptr(TestOutcome) outcome =
      test_run(&(Invocation){.arguments = arguments, .directory = scratch->path});
  expect_status(outcome, 2);
  g_autofree char *path = scratch_path(scratch, kept);
  g_autofree char *text = test_read_file(path);
  g_assert_cmpstr(text, ==, dead_end);
}

static void test_files_are_kept(void) {
  expect_file_kept(STRINGS("--emit", "plantuml", "-o", "./m.puml", "m.puml"), "m.puml");
  expect_file_kept(STRINGS("--emit", "promela", "-o", "other.puml", "absent.xmi"), "other.puml");
  /* The name of the report was forgotten, and a model has taken its place. */
  expect_file_kept(STRINGS("--html", "other.puml", "m.puml"), "other.puml");
  expect_file_kept(STRINGS("--junit", "other.puml", "m.puml"), "other.puml");
}

/* Figures from a separate reference checker. */
static void test_benchmark_configurations(void) {
  static const struct {
    const char *file;
    gint64 configurations;
  } designs[] = {{"bench/philosophers-3.xmi", 2057},
                 {"bench/starving-4.xmi", 26699},
                 {"bench/pipeline-6.xmi", 16633}};
  for (guint i = 0; i < G_N_ELEMENTS(designs); i++) {
    g_autofree char *path = test_shared_path(designs[i].file);
    if (!path)
      return;
    g_autoptr(TestOutcome) whole =
        RUN_HUGOC("--json", "--explore", "--no-reduce", "--queue-size=3", "--check=coverage", path);
    expect_states(whole, "coverage", designs[i].configurations);
    g_autoptr(TestOutcome) reduced =
        RUN_HUGOC("--json", "--explore", "--queue-size=3", "--check=assert", path);
    g_assert_cmpint(outcome_states(reduced, "assert") * 10, <, designs[i].configurations);
  }
}

void add_check_tests(void) {
  g_test_add_func("/check/witnesses-are-replayed", test_witnesses_are_replayed);
  g_test_add_func("/check/witnesses-are-shortened", test_witnesses_are_shortened);
  g_test_add_func("/check/files-are-kept", test_files_are_kept);
  g_test_add_func("/check/benchmark-configurations", test_benchmark_configurations);
}
