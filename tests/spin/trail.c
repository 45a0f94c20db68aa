/* Trails that a user made by hand. */
#include "tests/spin/fixture.h"

#include "base/error.h"

#include <string.h>

/* Two steps to the goal, the second of them eager. Returns the path of the trail. */
static const char *make_trail(Fixture *fixture, const char *spin_options) {
  ExprPool *pool = fixture->pool;
  const guint p = add_process(fixture, "p", 0);
  const guint at = add_variable(fixture, (Range){0, 2}, 0);
  add_action(fixture, p, expr_holds(pool, at, 0), increment(fixture, at));
  add_action(fixture, p, expr_holds(pool, at, 1), increment(fixture, at))->eager =
      expr_holds(pool, at, 1);
  add_state_goal(fixture, expr_holds(pool, at, 2));

  g_autoptr(GString) text = g_string_new(NULL);
  promela_write(text, &fixture->query);
  scratch_write(fixture->scratch, "mine.pml", text->str);
  const char *script =
      arena_printf(fixture->arena, "spin %s -a mine.pml && %s -o pan pan.c && ./pan -w10",
                   spin_options, quick_compiler());
  g_autoptr(TestOutcome) outcome = test_run(&(Invocation){
      .program = "sh", .arguments = STRINGS("-c", script), .directory = fixture->scratch->path});
  expect_output(outcome, "errors: 1");
  return arena_adopt(fixture->arena, scratch_path(fixture->scratch, "mine.pml.trail"), g_free);
}

static void assert_reads(Fixture *fixture, const char *path) {
  Witness witness;
  g_autoptr(GError) error = NULL;
  spin_read_trail(fixture->arena, &fixture->query, &fixture->options, path, &witness, &error);
  g_assert_no_error(error);
  g_assert_cmpuint(witness.actions.len, ==, 2);
  g_assert_cmpuint(witness.actions.items[1], ==, 1);
  g_assert_cmpuint(witness.loop, ==, NO_LOOP);
}

static void assert_not_read(Fixture *fixture, const char *path, const char *cause) {
  Witness witness;
  g_autoptr(GError) error = NULL;
  g_assert_false(
      spin_read_trail(fixture->arena, &fixture->query, &fixture->options, path, &witness, &error));
  g_assert_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE);
  if (!strstr(error->message, cause))
    g_assert_cmpstr(error->message, ==, cause);
}

static void test_as_instructed(Fixture *fixture) {
  assert_reads(fixture, make_trail(fixture, "-o3"));
}

static void test_with_merged_statements(Fixture *fixture) {
  assert_reads(fixture, make_trail(fixture, ""));
}

static void test_of_another_model(Fixture *fixture) {
  const char *path = make_trail(fixture, "");
  fixture->query.goals.items[0].condition = expr_holds(fixture->pool, 0, 1);
  assert_not_read(fixture, path, "it ends before");
  add_counter(fixture, 0, 3);
  assert_not_read(fixture, path, "is not a trail of the Promela");
}

static void test_malformed(Fixture *fixture) {
  static const char *const cases[][2] = {
      {"", "no moves"},
      {"1:0:0\n2:0\n", "line 2 is not of the form"},
      {"1:0:99999999999999999999\n", "line 1 is not of the form"},
      {"-1:-1:-1\n1:0:0\n-1:-1:-1\n", "second cycle"},
      {"-2:2:-2\n", "never claim"},
      {"1:0:123456\n", "move number 1 is not possible"},
  };
  add_state_goal(fixture, expr_constant(fixture->pool, 0));
  g_autofree char *path = scratch_path(fixture->scratch, "trail");
  assert_not_read(fixture, path, "cannot read");
  assert_not_read(fixture, "/dev/zero", "not a regular file");
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    scratch_write(fixture->scratch, "trail", cases[i][0]);
    assert_not_read(fixture, path, cases[i][1]);
  }
}

void add_trail_tests(void) {
  add_spin_test("/trail/as-instructed", test_as_instructed);
  add_spin_test("/trail/with-merged-statements", test_with_merged_statements);
  add_spin_test("/trail/of-another-model", test_of_another_model);
  add_spin_test("/trail/malformed", test_malformed);
}
