/* What each step semantics may do in one solver step, the size of the encoding,
 * and where a bounded search stops. */
#include "tests/symbolic/suite.h"

#include <string.h>

static guint add_variable(System *system, const char *name, gint32 max) {
  return system_add_variable(system, (Variable){name, NO_PROCESS, {0, max}, .initial = 0});
}

static void add_action(System *system, guint process, const Expr *guard, const Stmt *body) {
  const Action action = {.process = process,
                         .name = "act",
                         .guard = guard ? guard : expr_constant(system->pool, 1),
                         .body = body};
  LIST_PUSH(system->arena, system->actions, action);
}

static Query seeking(System *system, const Expr *condition) {
  Query query = {.system = system};
  LIST_PUSH(system->arena, query.goals,
            ((Goal){.kind = GOAL_STATE, .name = "goal", .condition = condition}));
  return query;
}

static guint least_bound(const Query *query, StepSemantics steps) {
  const Answer *answer =
      solve(query->system->arena, bmc_solve, query, (EngineOptions){.steps = steps});
  g_assert_cmpint(answer->finding, ==, FINDING_FOUND);
  return answer->bound;
}

/* Fig. 2 of the steps paper: each node adds to the data of the one that it points at. */
static void test_dynamic_references(void) {
  enum { NODES = 3 };
  g_autoptr(Arena) arena = arena_new();
  System *system = system_new(arena);
  ExprPool *pool = system->pool;
  const Expr *all_served = expr_constant(pool, 1);
  StmtCaseList cases = {0};
  for (gint32 node = 0; node < NODES; node++) {
    const guint data = add_variable(system, "data", 1);
    const Expr *value = expr_variable(pool, data);
    LIST_PUSH(arena, cases, ((StmtCase){node, stmt_assign(pool, data, expr_not(pool, value))}));
    all_served = expr_and(pool, all_served, value);
  }
  for (gint32 node = 0; node < NODES; node++) {
    const guint successor = add_variable(system, "successor", NODES - 1);
    system->variables.items[successor].initial = (node + 1) % NODES;
    add_action(system, add_process(system, "node"), NULL,
               stmt_switch(pool, expr_variable(pool, successor), cases));
  }
  const Query query = seeking(system, all_served);
  g_assert_cmpuint(least_bound(&query, STEPS_DYNAMIC), ==, 1);
  g_assert_cmpuint(least_bound(&query, STEPS_STATIC), ==, NODES);
  g_assert_cmpuint(least_bound(&query, STEPS_INTERLEAVING), ==, NODES);
}

/* Section 3 of the steps paper: x = y beside y = x must not swap them. */
static void test_no_swap(void) {
  g_autoptr(Arena) arena = arena_new();
  System *system = system_new(arena);
  ExprPool *pool = system->pool;
  const guint x = add_variable(system, "x", 1);
  const guint y = add_variable(system, "y", 1);
  system->variables.items[y].initial = 1;
  add_action(system, add_process(system, "a"), NULL, stmt_assign(pool, x, expr_variable(pool, y)));
  add_action(system, add_process(system, "b"), NULL, stmt_assign(pool, y, expr_variable(pool, x)));
  const Query query =
      seeking(system, expr_and(pool, expr_holds(pool, x, 1), expr_holds(pool, y, 0)));
  for (StepSemantics steps = STEPS_DYNAMIC; steps <= STEPS_INTERLEAVING; steps++)
    g_assert_cmpint(solve(arena, bmc_solve, &query, (EngineOptions){.steps = steps})->finding, ==,
                    FINDING_ABSENT);
}

/* The observer takes no letter, so the first action can never be taken. The
 * second, which emits nothing, must not hide the letter from it. */
static void test_letter_is_kept(void) {
  g_autoptr(Arena) arena = arena_new();
  System *system = system_new(arena);
  ExprPool *pool = system->pool;
  const guint done = add_variable(system, "done", 1);
  const Stmt *shows = stmt_new(pool, (Stmt){.kind = STMT_EMIT, .value = expr_constant(pool, 1)});
  const Stmt *hides =
      stmt_new(pool, (Stmt){.kind = STMT_EMIT,
                            .value = expr_variable(pool, add_variable(system, "letter", 1))});
  add_action(system, add_process(system, "a"), NULL,
             stmt_then(pool, shows, stmt_set(pool, done, 1)));
  add_action(system, add_process(system, "b"), NULL, hides);
  system->max_letters = 1;
  Observer observer = {.state_variable = add_variable(system, "state", 0)};
  LIST_PUSH(arena, observer.states, (ObserverState){0});
  Query query = seeking(system, expr_holds(pool, done, 1));
  query.observer = &observer;
  g_assert_cmpint(solve(arena, bmc_solve, &query, (EngineOptions){0})->finding, ==, FINDING_ABSENT);
}

/* Independent counters, and the goal that each has reached `goal`. */
static Query counters(Arena *arena, guint count, gint32 goal) {
  System *system = system_new(arena);
  ExprPool *pool = system->pool;
  const Expr *all = expr_constant(pool, 1);
  for (guint i = 0; i < count; i++) {
    const guint x = system_add_variable(system, (Variable){"x", i, RANGE_INT32, .initial = 0});
    const Expr *more = expr_binary(pool, OP_ADD, expr_variable(pool, x), expr_constant(pool, 1));
    add_action(system, add_process(system, "counter"), NULL, stmt_assign(pool, x, more));
    all = expr_and(pool, all, expr_holds(pool, x, goal));
  }
  return seeking(system, all);
}

static void test_independent_actions(void) {
  g_autoptr(Arena) arena = arena_new();
  const Query query = counters(arena, 3, 2);
  g_assert_cmpuint(least_bound(&query, STEPS_DYNAMIC), ==, 2);
  g_assert_cmpuint(least_bound(&query, STEPS_STATIC), ==, 2);
  g_assert_cmpuint(least_bound(&query, STEPS_INTERLEAVING), ==, 6);
}

static void expect_unknown(EngineOptions options, const char *reason) {
  g_autoptr(Arena) arena = arena_new();
  const Query query = counters(arena, 1, 1000);
  const Answer *answer = solve(arena, bmc_solve, &query, options);
  g_assert_cmpint(answer->finding, ==, FINDING_UNKNOWN);
  g_assert_nonnull(strstr(answer->reason, reason));
}

static void test_cut_short(void) {
  g_autoptr(GCancellable) cancelled = g_cancellable_new();
  g_cancellable_cancel(cancelled);
  expect_unknown((EngineOptions){.has_bound = true, .bound = 0}, "the bound of 0");
  expect_unknown((EngineOptions){.budget.cancellable = cancelled}, "interrupted");
  expect_unknown((EngineOptions){.budget.deadline = 1}, "time limit");
  expect_unknown((EngineOptions){.budget.memory_mb = 1}, "memory limit");
}

/* Each of `count` actions calls a block of `count` statements, between two of its own. */
static Query callers(Arena *arena, guint count) {
  System *system = system_new(arena);
  ExprPool *pool = system->pool;
  StmtList resets = {0};
  for (guint i = 0; i < count; i++)
    LIST_PUSH(arena, resets,
              stmt_if(pool, expr_holds(pool, add_variable(system, "x", 3), 1), stmt_set(pool, i, 0),
                      NULL));
  const Stmt *block = stmt_block(pool, "reset", stmt_sequence(pool, resets));
  const guint process = add_process(system, "p");
  for (guint i = 0; i < count; i++)
    add_action(system, process, expr_holds(pool, i, 0),
               stmt_then(pool, stmt_then(pool, stmt_set(pool, i, 1), block),
                         stmt_set(pool, (i + 1) % count, 2)));
  return seeking(system, expr_holds(pool, 0, 3));
}

static void test_linear_size(void) {
  void (*const writers[])(GString *, const Query *, StepSemantics) = {smv_write, aiger_write};
  g_autoptr(Arena) arena = arena_new();
  const Query few = callers(arena, 100);
  const Query many = callers(arena, 1000);
  for (guint i = 0; i < G_N_ELEMENTS(writers); i++) {
    g_autoptr(GString) small = g_string_new(NULL);
    g_autoptr(GString) large = g_string_new(NULL);
    writers[i](small, &few, STEPS_DYNAMIC);
    writers[i](large, &many, STEPS_DYNAMIC);
    g_assert_cmpuint(large->len, <=, 12 * small->len);
  }
}

static void test_names(void) {
  g_autoptr(Arena) arena = arena_new();
  System *system = system_new(arena);
  add_variable(system, "next", 1);
  add_variable(system, "a-1", 1);
  add_variable(system, "a_1", 1);
  add_variable(system, "</b>\"é\" */\nINIT FALSE", 1);
  const Query query = seeking(system, expr_holds(system->pool, 0, 1));
  g_autoptr(GString) smv = g_string_new(NULL);
  smv_write(smv, &query, STEPS_DYNAMIC);
  g_assert_nonnull(strstr(smv->str, "  the_next : boolean;\n  a_1 : boolean;\n  a_1_2 : boolean;"));
  g_assert_nonnull(strstr(smv->str, "\nINVARSPEC NAME check_goal := !(the_next);\n"));
  g_assert_nonnull(strstr(smv->str, "\n-- b_e_INIT_FALSE: </b>\"é\" */ INIT FALSE\n"));
}

void add_encoding_tests(void) {
  g_test_add_func("/symbolic/steps/dynamic-references", test_dynamic_references);
  g_test_add_func("/symbolic/steps/no-swap", test_no_swap);
  g_test_add_func("/symbolic/steps/letter-is-kept", test_letter_is_kept);
  g_test_add_func("/symbolic/steps/independent-actions", test_independent_actions);
  g_test_add_func("/symbolic/bmc/cut-short", test_cut_short);
  g_test_add_func("/symbolic/size/linear", test_linear_size);
  g_test_add_func("/symbolic/smv/names", test_names);
}
