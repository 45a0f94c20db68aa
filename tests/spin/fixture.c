/* The tests of the Spin engine: what they share, and main(). */
#include "tests/spin/fixture.h"

#include "base/error.h"

#include <glib/gstdio.h>
#include <string.h>

static void restore(const Fixture *fixture, const char *name) {
  const char *value = g_environ_getenv(fixture->environment, name);
  if (value)
    g_setenv(name, value, TRUE);
  else
    g_unsetenv(name);
}

static void run_test(const void *data) {
  if (!test_has_program("spin"))
    return;
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(Scratch) scratch = scratch_new();
  g_auto(GStrv) environment = g_get_environ();
  System *system = system_new(arena);
  Fixture fixture = {arena,       system,  system->pool, {.system = system},
                     {.jobs = 1}, scratch, environment};
  g_autofree char *temporary = scratch_path(scratch, "tmp");
  g_assert_no_errno(g_mkdir(temporary, 0700));
  g_setenv("TMPDIR", temporary, TRUE);
  g_unsetenv("CC");

  (*(SpinTest *const *)data)(&fixture);

  g_assert_no_errno(g_rmdir(temporary));
  restore(&fixture, "TMPDIR");
  restore(&fixture, "PATH");
  restore(&fixture, "CC");
}

void add_spin_test(const char *path, SpinTest *test) {
  g_test_add_data_func_full(path, g_memdup2(&test, sizeof test), run_test, g_free);
}

guint add_process(Fixture *fixture, const char *name, guint capacity) {
  Process process = {.name = name, .capacity = capacity, .defers = capacity > 1};
  for (guint field = 0; field <= FIELD_ARGUMENT; field++)
    LIST_PUSH(fixture->arena, process.fields, ((Range){0, field == FIELD_CALLER ? 0 : 300}));
  LIST_PUSH(fixture->arena, fixture->system->processes, process);
  return fixture->system->processes.len - 1;
}

guint add_variable(Fixture *fixture, Range range, gint32 initial) {
  return system_add_variable(
      fixture->system,
      (Variable){.name = "x", .process = NO_PROCESS, .range = range, .initial = initial});
}

Action *add_action(Fixture *fixture, guint process, const Expr *guard, const Stmt *body) {
  const Action action = {.process = process, .name = "step", .guard = guard, .body = body};
  LIST_PUSH(fixture->arena, fixture->system->actions, action);
  return &LIST_LAST(fixture->system->actions);
}

void add_goal(Fixture *fixture, Goal goal) {
  goal.name = goal.name ? goal.name : "goal";
  LIST_PUSH(fixture->arena, fixture->query.goals, goal);
}

void add_state_goal(Fixture *fixture, const Expr *condition) {
  add_goal(fixture, (Goal){.kind = GOAL_STATE, .condition = condition});
}

const Stmt *increment(Fixture *fixture, guint variable) {
  ExprPool *pool = fixture->pool;
  return stmt_assign(
      pool, variable,
      expr_binary(pool, OP_ADD, expr_variable(pool, variable), expr_constant(pool, 1)));
}

guint add_counter(Fixture *fixture, guint process, gint32 top) {
  ExprPool *pool = fixture->pool;
  const guint counter = add_variable(fixture, (Range){0, top}, 0);
  add_action(fixture, process, expr_not(pool, expr_holds(pool, counter, top)),
             increment(fixture, counter));
  return counter;
}

const Expr *huge_holds(Fixture *fixture, guint variable, gint32 value) {
  ExprPool *pool = fixture->pool;
  const Expr *x = expr_variable(pool, variable);
  const Expr *copy = x;
  for (guint i = 0; i < 200; i++)
    copy = expr_binary(pool, OP_BIT_AND, copy, expr_binary(pool, OP_BIT_OR, copy, x));
  return expr_is(pool, copy, value);
}

const Answer *solve(Fixture *fixture) {
  Answer *answers = ARENA_ARRAY(fixture->arena, Answer, fixture->query.goals.len);
  g_autoptr(GError) error = NULL;
  spin_solve(fixture->arena, &fixture->query, &fixture->options, answers, &error);
  g_assert_no_error(error);
  return answers;
}

static void assert_contains(const char *text, const char *part) {
  if (!text || !strstr(text, part))
    g_assert_cmpstr(text, ==, part);
}

void assert_refused(Fixture *fixture, int code, const char *text) {
  Answer *answers = ARENA_ARRAY(fixture->arena, Answer, fixture->query.goals.len);
  g_autoptr(GError) error = NULL;
  g_assert_false(spin_solve(fixture->arena, &fixture->query, &fixture->options, answers, &error));
  g_assert_error(error, HUGOC_ERROR, code);
  assert_contains(error->message, text);
}

void assert_unknown(const Answer *answer, const char *reason) {
  g_assert_cmpint(answer->finding, ==, FINDING_UNKNOWN);
  assert_contains(answer->reason, reason);
}

void assert_found(const Answer *answer, guint steps) {
  g_assert_cmpstr(answer->reason, ==, NULL);
  g_assert_cmpint(answer->finding, ==, FINDING_FOUND);
  g_assert_cmpuint(answer->witness.actions.len, ==, steps);
}

void assert_absent(const Answer *answer) {
  g_assert_cmpstr(answer->reason, ==, NULL);
  g_assert_cmpint(answer->finding, ==, FINDING_ABSENT);
}

const char *quick_compiler(void) {
  g_autofree char *path = g_find_program_in_path("tcc");
  return path ? "tcc" : "cc";
}

const char *add_program(Fixture *fixture, const char *name, const char *script) {
  const char *file = arena_printf(fixture->arena, "bin/%s", name);
  scratch_write(fixture->scratch, file, arena_printf(fixture->arena, "#!/bin/sh\n%s\n", script));
  return arena_adopt(fixture->arena, scratch_path(fixture->scratch, file), g_free);
}

void put_first_on_path(Fixture *fixture, const char *name, const char *script) {
  g_autofree char *folder = g_path_get_dirname(add_program(fixture, name, script));
  g_setenv("PATH", arena_printf(fixture->arena, "%s:%s", folder, g_getenv("PATH")), TRUE);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_promela_tests();
  add_search_tests();
  add_failure_tests();
  add_swarm_tests();
  add_trail_tests();
  return g_test_run();
}
