/* The Promela means what the step system means, and stays within Spin's limits. */
#include "tests/spin/fixture.h"

#include <string.h>

static char *promela_of(const Fixture *fixture) {
  GString *text = g_string_new(NULL);
  promela_write(text, &fixture->query);
  return g_string_free(text, FALSE);
}

/* Each operator on each pair of edge values, held in every type that fits them. */
static void add_operator_goals(Fixture *fixture) {
  static const struct {
    gint32 value;
    Range range;
  } cases[] = {{0, {0, 1}},
               {1, {0, 1}},
               {5, {0, 7}},
               {33, {0, 255}},
               {-1, {-1, 1}},
               {-7, {-40000, 0}},
               {G_MAXINT32, {0, G_MAXINT32}},
               {G_MININT32, {G_MININT32, 0}}};
  ExprPool *pool = fixture->pool;
  const Expr *values[G_N_ELEMENTS(cases)];
  const guint process = add_process(fixture, "p", 0);
  const guint never = add_variable(fixture, (Range){0, 1}, 0);
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    const guint variable = add_variable(fixture, cases[i].range, cases[i].value);
    values[i] = expr_variable(pool, variable);
    add_action(fixture, process, expr_holds(pool, never, 1), stmt_set(pool, variable, 0));
  }
  for (Operator op = OP_NEGATE; op < OP_CONDITIONAL; op++) {
    ExprList wrong = {0};
    for (guint i = 0; i < G_N_ELEMENTS(cases) * G_N_ELEMENTS(cases); i++) {
      const guint a = i / G_N_ELEMENTS(cases);
      const guint b = i % G_N_ELEMENTS(cases);
      if ((op == OP_AND || op == OP_OR) && MAX(a, b) > 1)
        continue;
      const Expr *result = op < OP_AND ? expr_unary(pool, op, values[a])
                                       : expr_binary(pool, op, values[a], values[b]);
      const gint32 right = operator_apply(op, cases[a].value, cases[b].value);
      LIST_PUSH(fixture->arena, wrong, expr_not(pool, expr_is(pool, result, right)));
      /* An unsigned result in C would be equal, and yet not be below 0. */
      if (right < 0)
        LIST_PUSH(fixture->arena, wrong, expr_binary(pool, OP_GE, result, expr_constant(pool, 0)));
    }
    add_state_goal(fixture, expr_any(pool, wrong));
  }
}

static void test_operators(Fixture *fixture) {
  add_operator_goals(fixture);
  const Answer *answers = solve(fixture);
  for (guint i = 0; i < fixture->query.goals.len; i++)
    assert_absent(&answers[i]);
}

static void test_operators_with_cc(Fixture *fixture) {
  g_setenv("CC", "cc", TRUE);
  test_operators(fixture);
}

static void test_names_stay_text(Fixture *fixture) {
  static const char *const names[] = {"</script><b>\"x\" */",
                                      "*/ assert(0) /*",
                                      "a\nassert(0)",
                                      "ends in \\",
                                      "ends in ?\?/",
                                      "\\ ",
                                      "now",
                                      "linux",
                                      "",
                                      "\xff\xfe",
                                      "\xe7\x8a\xb6\xe6\x85\x8b",
                                      "%s %n",
                                      "\xc2\x9b[2J \xc2\x85 assert(0)",
                                      "\xe2\x80\xae back \xe2\x80\xac \xe2\x80\x8f",
                                      "*?\?/\n/ assert(0)",
                                      "a && b || c",
                                      "*\\\n/"};
  ExprPool *pool = fixture->pool;
  const guint count = G_N_ELEMENTS(names);
  const guint at = add_variable(fixture, (Range){0, (gint32)count}, 0);
  for (guint i = 0; i < count; i++) {
    LIST_PUSH(fixture->arena, fixture->system->variables.items[at].value_names, names[i]);
    const guint process = add_process(fixture, names[i], 1);
    const guint own = add_variable(fixture, (Range){0, 4}, 0);
    fixture->system->variables.items[own].name = names[i];
    const Stmt *body = stmt_set(pool, at, (gint32)i + 1);
    for (guint j = 0; j < 4; j++)
      body = stmt_then(pool, body, increment(fixture, own));
    const Expr *guard = expr_and(pool, expr_holds(pool, at, (gint32)i), expr_holds(pool, own, 0));
    Action *action = add_action(fixture, process, expr_named(pool, names[i], guard),
                                stmt_block(pool, names[i], body));
    action->name = names[i];
    action->place = (Place){names[i], 1, 0};
    add_goal(fixture, (Goal){.kind = GOAL_STATE,
                             .name = names[i],
                             .condition = expr_holds(pool, at, (gint32)i + 1)});
  }
  const Answer *answers = solve(fixture);
  for (guint i = 0; i < count; i++)
    assert_found(&answers[i], i + 1);
  g_autofree char *text = promela_of(fixture);
  g_assert_nonnull(strstr(text, names[0]));
  g_assert_true(g_utf8_validate(text, -1, NULL));
  for (const char *c = text; *c; c = g_utf8_next_char(c))
    g_assert_true(*c == '\n' || g_unichar_isprint(g_utf8_get_char(c)));
}

static void test_many_processes(Fixture *fixture) {
  enum { COUNT = 300 };
  ExprPool *pool = fixture->pool;
  const guint turn = add_variable(fixture, (Range){0, COUNT}, 0);
  for (gint32 i = 0; i < COUNT; i++)
    add_action(fixture, add_process(fixture, "p", 1), expr_holds(pool, turn, i),
               increment(fixture, turn));
  add_state_goal(fixture, expr_holds(pool, turn, COUNT));
  assert_found(solve(fixture), COUNT);
}

/* More actions, and more eager ones, than Spin has labels for d_steps. */
static void test_many_actions(Fixture *fixture) {
  enum { COUNT = 2200 };
  ExprPool *pool = fixture->pool;
  const guint process = add_process(fixture, "p", 0);
  const guint at = add_variable(fixture, (Range){0, COUNT}, 0);
  for (gint32 i = 0; i < COUNT; i++) {
    Action *action = add_action(fixture, process, expr_holds(pool, at, i), increment(fixture, at));
    action->eager = i % 5 == 1 ? action->guard : NULL;
  }
  add_state_goal(fixture, expr_holds(pool, at, COUNT));
  add_goal(fixture, (Goal){.kind = GOAL_HELD_BACK});
  const Answer *answers = solve(fixture);
  assert_found(&answers[0], COUNT);
  /* The processes add no states of their own. */
  assert_absent(&answers[1]);
  g_assert_cmpuint(answers[1].states, ==, COUNT - COUNT / 5 + 2);
}

/* Too long for a d_step and for an inline, with a state too large for pan's default. */
static void test_long_step(Fixture *fixture) {
  enum { COUNT = 2100 };
  ExprPool *pool = fixture->pool;
  StmtList body = {0};
  ExprList done = {0};
  for (guint i = 0; i < COUNT; i++) {
    const guint variable = add_variable(fixture, (Range){0, 200}, 0);
    LIST_PUSH(fixture->arena, body, increment(fixture, variable));
    LIST_PUSH(fixture->arena, done, expr_holds(pool, variable, 2));
  }
  add_action(fixture, add_process(fixture, "p", 0), expr_not(pool, done.items[0]),
             stmt_block(pool, "long", stmt_sequence(pool, body)));
  add_state_goal(fixture, expr_all(pool, done));
  assert_found(solve(fixture), 2);
}

static void test_deep_blocks(Fixture *fixture) {
  enum { DEPTH = 60 };
  ExprPool *pool = fixture->pool;
  const guint count = add_variable(fixture, (Range){0, DEPTH}, 0);
  const Stmt *body = NULL;
  for (gint32 i = DEPTH; i-- > 0;) {
    body = stmt_then(pool, increment(fixture, count), body);
    body = stmt_block(pool, "level", stmt_if(pool, expr_holds(pool, count, i), body, NULL));
  }
  add_action(fixture, add_process(fixture, "p", 0), expr_holds(pool, count, 0), body);
  add_state_goal(fixture, expr_holds(pool, count, DEPTH));
  assert_found(solve(fixture), 1);
}

static void test_huge_statement(Fixture *fixture) {
  const guint count = add_counter(fixture, add_process(fixture, "p", 0), 3);
  add_action(fixture, 0, expr_holds(fixture->pool, count, 3),
             stmt_assign(fixture->pool, count, huge_holds(fixture, count, 3)));
  add_state_goal(fixture, expr_holds(fixture->pool, count, 3));
  g_autofree char *text = promela_of(fixture);
  g_assert_cmpuint(strlen(text), <, 20000);
  assert_unknown(solve(fixture), "too large for Spin");
}

/* The guard and the goals see the state after the eager step. */
static void test_huge_conditions(Fixture *fixture) {
  const guint count = add_counter(fixture, add_process(fixture, "p", 0), 2);
  LIST_LAST(fixture->system->actions).guard = huge_holds(fixture, count, 0);
  const Expr *is_one = expr_holds(fixture->pool, count, 1);
  add_action(fixture, 0, is_one, increment(fixture, count))->eager = is_one;
  add_state_goal(fixture, huge_holds(fixture, count, 2));
  add_state_goal(fixture, huge_holds(fixture, count, 3));
  const Answer *answers = solve(fixture);
  assert_found(&answers[0], 2);
  assert_absent(&answers[1]);
  g_assert_cmpuint(answers[1].states, ==, 3);
}

static void test_huge_eager_condition(Fixture *fixture) {
  const guint count = add_counter(fixture, add_process(fixture, "p", 0), 3);
  Action *action = &LIST_LAST(fixture->system->actions);
  action->eager = huge_holds(fixture, count, 1);
  add_state_goal(fixture, expr_holds(fixture->pool, count, 3));
  assert_found(solve(fixture), 3);
}

void add_promela_tests(void) {
  add_spin_test("/promela/operators", test_operators);
  add_spin_test("/promela/operators-with-cc", test_operators_with_cc);
  add_spin_test("/promela/names-stay-text", test_names_stay_text);
  add_spin_test("/promela/many-processes", test_many_processes);
  add_spin_test("/promela/many-actions", test_many_actions);
  add_spin_test("/promela/long-step", test_long_step);
  add_spin_test("/promela/deep-blocks", test_deep_blocks);
  add_spin_test("/promela/huge-eager-condition", test_huge_eager_condition);
  add_spin_test("/promela/huge-statement", test_huge_statement);
  add_spin_test("/promela/huge-conditions", test_huge_conditions);
}
