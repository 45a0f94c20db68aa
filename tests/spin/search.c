/* Every kind of goal, observers, eager steps, and the growth of the search. */
#include "tests/spin/fixture.h"

/* The states before the start and at the dead end are stored besides the system's. */
enum { START_STATE = 1, DEAD_END_STATE = 1 };

static const Stmt *plain(Fixture *fixture, StmtKind kind, guint index) {
  return stmt_new(fixture->pool, (Stmt){.kind = kind, .index = index});
}

static const Stmt *send(Fixture *fixture, guint process, gint32 signal) {
  Stmt stmt = {.kind = STMT_SEND, .index = process};
  for (guint field = 0; field <= FIELD_ARGUMENT; field++)
    LIST_PUSH(fixture->arena, stmt.fields,
              expr_constant(fixture->pool, field == FIELD_SIGNAL ? signal : 0));
  return stmt_new(fixture->pool, stmt);
}

static const Stmt *failure(Fixture *fixture, FailureKind kind) {
  return stmt_new(fixture->pool, (Stmt){.kind = STMT_FAIL, .failure = kind, .text = "fails"});
}

/* A chain of actions, each of which can be taken once, after the one before. */
static guint add_chain(Fixture *fixture, guint process, const Stmt *const *bodies) {
  const guint at = add_variable(fixture, (Range){0, 20}, 0);
  for (gint32 i = 0; bodies[i]; i++)
    add_action(fixture, process, expr_holds(fixture->pool, at, i),
               stmt_then(fixture->pool, increment(fixture, at), bodies[i]));
  return at;
}
#define BODIES(...) ((const Stmt *const[]){__VA_ARGS__, NULL})

static void add_marks(Fixture *fixture, guint count) {
  for (guint i = 0; i < count; i++)
    LIST_PUSH(fixture->arena, fixture->system->mark_names, "mark");
}

static void test_all_goals_at_once(Fixture *fixture) {
  ExprPool *pool = fixture->pool;
  const guint p = add_process(fixture, "p", 1);
  add_marks(fixture, 3);
  const guint at =
      add_chain(fixture, p,
                BODIES(plain(fixture, STMT_MARK, MARK_DISCARD),
                       stmt_then(pool, plain(fixture, STMT_MARK, 1), send(fixture, p, 300)),
                       stmt_then(pool, plain(fixture, STMT_MARK, 2), send(fixture, p, 1))));
  /* A failure outweighs a full queue. */
  add_action(fixture, p, expr_holds(pool, at, 2),
             stmt_then(pool, send(fixture, p, 1), failure(fixture, FAILURE_ASSERT)));
  add_goal(fixture, (Goal){.kind = GOAL_DISCARD});
  add_goal(fixture, (Goal){.kind = GOAL_HELD_BACK});
  add_goal(fixture, (Goal){.kind = GOAL_FAILURE, .failure = FAILURE_ASSERT});
  add_goal(fixture, (Goal){.kind = GOAL_FAILURE, .failure = FAILURE_ERROR});
  add_state_goal(fixture, expr_is(pool, expr_head(pool, p, FIELD_SIGNAL), 300));
  add_state_goal(fixture, expr_holds(pool, at, 3));
  add_goal(fixture, (Goal){.kind = GOAL_COVERAGE});

  const Answer *answers = solve(fixture);
  assert_found(&answers[0], 1);
  assert_found(&answers[1], 3);
  g_assert_cmpuint(LIST_LAST(answers[1].witness.actions), ==, 2);
  assert_found(&answers[2], 3);
  g_assert_cmpuint(LIST_LAST(answers[2].witness.actions), ==, 3);
  assert_absent(&answers[3]);
  assert_found(&answers[4], 2);
  assert_absent(&answers[5]);
  g_assert_cmpint(answers[5].held_back, ==, FINDING_FOUND);
  g_assert_cmpuint(answers[5].states, ==, 3 + START_STATE + DEAD_END_STATE);
  assert_absent(&answers[6]);
  g_assert_true(answers[6].reached[1]);
  g_assert_false(answers[6].reached[2]);
}

static void test_goal_that_no_step_can_meet(Fixture *fixture) {
  const guint count = add_counter(fixture, add_process(fixture, "p", 0), 2);
  add_state_goal(fixture, expr_holds(fixture->pool, count, 1));
  add_goal(fixture, (Goal){.kind = GOAL_DISCARD});
  const Answer *answers = solve(fixture);
  assert_found(&answers[0], 1);
  assert_absent(&answers[1]);
}

static void check_deferring(Fixture *fixture, guint capacity) {
  ExprPool *pool = fixture->pool;
  const guint p = add_process(fixture, "p", capacity);
  const guint at = add_chain(fixture, p,
                             BODIES(send(fixture, p, 1), send(fixture, p, 2), send(fixture, p, 3),
                                    plain(fixture, STMT_DEFER, p), plain(fixture, STMT_TAKE, p),
                                    plain(fixture, STMT_FLUSH, p), plain(fixture, STMT_TAKE, p),
                                    plain(fixture, STMT_DEFER, p)));
  static const gint32 heads[] = {0, 1, 1, 1, 2, 3, 1, 3, 0};
  for (guint i = 0; i < G_N_ELEMENTS(heads); i++)
    add_state_goal(fixture, expr_and(pool, expr_holds(pool, at, (gint32)i),
                                     expr_is(pool, expr_head(pool, p, FIELD_SIGNAL), heads[i])));
  const Answer *answers = solve(fixture);
  for (guint i = 0; i < G_N_ELEMENTS(heads); i++)
    assert_found(&answers[i], i);
}

static void test_short_queue(Fixture *fixture) { check_deferring(fixture, 3); }

static void test_long_queue(Fixture *fixture) { check_deferring(fixture, 300); }

static void test_temporaries_start_at_zero(Fixture *fixture) {
  ExprPool *pool = fixture->pool;
  const guint temporary = add_variable(fixture, (Range){0, 9}, 0);
  fixture->system->variables.items[temporary].is_temporary = true;
  const guint copy = add_variable(fixture, (Range){0, 9}, 0);
  add_chain(fixture, add_process(fixture, "p", 0),
            BODIES(stmt_set(pool, temporary, 9),
                   stmt_assign(pool, copy, expr_variable(pool, temporary))));
  add_state_goal(fixture, expr_holds(pool, copy, 9));
  const Answer *answer = solve(fixture);
  assert_absent(answer);
  g_assert_cmpint(answer->held_back, ==, FINDING_ABSENT);
}

static void test_eager_steps(Fixture *fixture) {
  ExprPool *pool = fixture->pool;
  const guint p = add_process(fixture, "p", 0);
  const guint slow = add_counter(fixture, p, 2);
  add_counter(fixture, p, 30);
  LIST_LAST(fixture->system->actions).eager = LIST_LAST(fixture->system->actions).guard;
  add_state_goal(fixture, expr_holds(pool, slow, 2));
  add_goal(fixture, (Goal){.kind = GOAL_HELD_BACK});
  const Answer *answers = solve(fixture);
  assert_found(&answers[0], 32);
  g_assert_cmpuint(answers[1].states, ==, 3 + START_STATE);
}

static void test_endless_eager_steps(Fixture *fixture) {
  ExprPool *pool = fixture->pool;
  const guint p = add_process(fixture, "p", 0);
  const guint slow = add_counter(fixture, p, 1);
  add_action(fixture, p, expr_constant(pool, 1), NULL)->eager = expr_constant(pool, 1);
  add_state_goal(fixture, expr_holds(pool, slow, 1));
  assert_found(solve(fixture), 2 * EAGER_LIMIT(fixture->system) + 1);
}

/* ---- Observers ---- */

static const Stmt *emit(Fixture *fixture, gint32 letter) {
  return stmt_new(fixture->pool,
                  (Stmt){.kind = STMT_EMIT, .value = expr_constant(fixture->pool, letter)});
}

/* Of its states, only `last` is special. */
static Observer *add_observer(Fixture *fixture, guint states, ObserverState last) {
  Observer *observer = ARENA_NEW(fixture->arena, Observer);
  observer->state_variable = add_variable(fixture, (Range){0, (gint32)states - 1}, 0);
  for (guint i = 0; i < states; i++)
    LIST_PUSH(fixture->arena, observer->states, i + 1 < states ? (ObserverState){0} : last);
  for (guint i = 0; i < 3; i++)
    LIST_PUSH(fixture->arena, observer->letter_names, "letter");
  fixture->system->max_letters = 2;
  fixture->query.observer = observer;
  add_goal(fixture, (Goal){.kind = GOAL_ACCEPT});
  return observer;
}

/* Silent if `letter` is 0. */
static void add_move(Fixture *fixture, Observer *observer, guint from, guint letter, guint to) {
  ObserverMove move = {.from = from, .to = to, .guard = expr_constant(fixture->pool, 1)};
  if (letter != 0)
    LIST_PUSH(fixture->arena, move.letters, letter);
  LIST_PUSH(fixture->arena, observer->moves, move);
}

static void test_silent_move_between_letters(Fixture *fixture) {
  const guint at = add_chain(fixture, add_process(fixture, "p", 0),
                             BODIES(stmt_then(fixture->pool, emit(fixture, 1), emit(fixture, 2))));
  Observer *observer = add_observer(fixture, 4, (ObserverState){.is_accepting = true});
  add_move(fixture, observer, 0, 1, 1);
  add_move(fixture, observer, 1, 0, 2);
  LIST_LAST(observer->moves).guard = expr_holds(fixture->pool, at, 1);
  add_move(fixture, observer, 2, 2, 3);
  assert_found(solve(fixture), 1);
}

static void test_no_silent_move_before_letters(Fixture *fixture) {
  const guint at = add_chain(fixture, add_process(fixture, "p", 0),
                             BODIES(stmt_then(fixture->pool, emit(fixture, 1), emit(fixture, 1))));
  Observer *observer = add_observer(fixture, 3, (ObserverState){.is_accepting = true});
  add_move(fixture, observer, 0, 0, 1);
  LIST_LAST(observer->moves).guard = expr_holds(fixture->pool, at, 1);
  add_move(fixture, observer, 1, 1, 2);
  add_move(fixture, observer, 2, 1, 2);
  assert_absent(solve(fixture));
}

/* One reads the state after the step, and the other what the observer has just changed. */
static void test_huge_guards_of_moves(Fixture *fixture) {
  const guint at = add_chain(fixture, add_process(fixture, "p", 0),
                             BODIES(stmt_then(fixture->pool, emit(fixture, 1), emit(fixture, 2))));
  Observer *observer = add_observer(fixture, 3, (ObserverState){.is_accepting = true});
  const guint own = add_variable(fixture, (Range){0, 1}, 0);
  add_move(fixture, observer, 0, 1, 1);
  LIST_LAST(observer->moves).guard = huge_holds(fixture, at, 1);
  LIST_LAST(observer->moves).body = stmt_set(fixture->pool, own, 1);
  add_move(fixture, observer, 1, 2, 2);
  const Expr *copy = expr_variable(fixture->pool, own);
  for (guint i = 0; i < 9; i++)
    copy = expr_binary(fixture->pool, OP_MULTIPLY, copy, copy);
  LIST_LAST(observer->moves).guard = expr_is(fixture->pool, copy, 1);
  assert_found(solve(fixture), 1);
}

static void test_giving_up(Fixture *fixture) {
  add_chain(fixture, add_process(fixture, "p", 0), BODIES(emit(fixture, 1)));
  add_move(fixture, add_observer(fixture, 2, (ObserverState){.gives_up = true}), 0, 1, 1);
  assert_unknown(solve(fixture), "bounds");
}

/* Steps 0, 1, 2, then 1, 2 for ever. Step 1 emits `letter`, and step 2 is eager. */
static guint add_lasso(Fixture *fixture, gint32 first_letter, gint32 letter) {
  const guint at = add_chain(fixture, add_process(fixture, "p", 0),
                             BODIES(emit(fixture, first_letter), emit(fixture, letter),
                                    stmt_set(fixture->pool, fixture->system->variables.len, 1)));
  LIST_LAST(fixture->system->actions).eager = LIST_LAST(fixture->system->actions).guard;
  Observer *observer = add_observer(fixture, 2, (ObserverState){.is_recurrent = true});
  add_move(fixture, observer, 0, 1, 1);
  add_move(fixture, observer, 1, 1, 1);
  return at;
}

static void test_cycle(Fixture *fixture) {
  const guint at = add_lasso(fixture, 0, 1);
  add_state_goal(fixture, expr_holds(fixture->pool, at, 7));
  add_state_goal(fixture, expr_holds(fixture->pool, at, 1));
  const Answer *answers = solve(fixture);
  g_assert_cmpint(answers[0].finding, ==, FINDING_FOUND);
  const Witness witness = answers[0].witness;
  g_assert_cmpuint(witness.actions.len - witness.loop, ==, 2);
  g_assert_cmpuint(witness.actions.items[witness.loop], ==, 1);
  g_assert_cmpuint(LIST_LAST(witness.actions), ==, 2);
  assert_absent(&answers[1]);
  assert_found(&answers[2], 1);
}

static void test_cycle_that_sets_an_unread_variable(Fixture *fixture) {
  ExprPool *pool = fixture->pool;
  const guint unread = add_variable(fixture, (Range){0, 1}, 0);
  add_action(fixture, add_process(fixture, "p", 0), expr_constant(pool, 1),
             stmt_then(pool, emit(fixture, 1), stmt_set(pool, unread, 1)));
  add_move(fixture, add_observer(fixture, 1, (ObserverState){.is_recurrent = true}), 0, 1, 0);
  const Answer *answer = solve(fixture);
  assert_found(answer, 2);
  g_assert_cmpuint(answer->witness.loop, ==, 1);
}

static void test_resting_in_a_recurrent_state(Fixture *fixture) {
  add_lasso(fixture, 1, 0);
  assert_absent(solve(fixture));
}

/* ---- Limits ---- */

static void test_depth_grows(Fixture *fixture) {
  enum { TOP = 30000 };
  const guint count = add_counter(fixture, add_process(fixture, "p", 0), TOP);
  add_state_goal(fixture, expr_holds(fixture->pool, count, TOP));
  assert_found(solve(fixture), TOP);
}

static void add_endless_search(Fixture *fixture) {
  add_counter(fixture, add_process(fixture, "p", 0), G_MAXINT32);
  add_goal(fixture, (Goal){.kind = GOAL_HELD_BACK});
}

static void test_memory_limit(Fixture *fixture) {
  add_endless_search(fixture);
  fixture->options.budget.memory_mb = 80;
  assert_unknown(solve(fixture), "memory limit");
}

static void cancel_on_progress(const Progress *progress, void *cancellable) {
  g_assert_cmpuint(progress->states, >, 0);
  g_cancellable_cancel(cancellable);
}

static void test_progress_and_interruption(Fixture *fixture) {
  add_endless_search(fixture);
  g_autoptr(GCancellable) stop = g_cancellable_new();
  fixture->options.budget =
      (Budget){.cancellable = stop, .progress = cancel_on_progress, .progress_data = stop};
  assert_unknown(solve(fixture), "interrupted");
}

void add_search_tests(void) {
  add_spin_test("/search/all-goals-at-once", test_all_goals_at_once);
  add_spin_test("/search/goal-that-no-step-can-meet", test_goal_that_no_step_can_meet);
  add_spin_test("/search/short-queue", test_short_queue);
  add_spin_test("/search/long-queue", test_long_queue);
  add_spin_test("/search/temporaries-start-at-zero", test_temporaries_start_at_zero);
  add_spin_test("/search/eager-steps", test_eager_steps);
  add_spin_test("/search/endless-eager-steps", test_endless_eager_steps);
  add_spin_test("/search/silent-move-between-letters", test_silent_move_between_letters);
  add_spin_test("/search/no-silent-move-before-letters", test_no_silent_move_before_letters);
  add_spin_test("/search/huge-guards-of-moves", test_huge_guards_of_moves);
  add_spin_test("/search/giving-up", test_giving_up);
  add_spin_test("/search/cycle", test_cycle);
  add_spin_test("/search/cycle-sets-unread-variable", test_cycle_that_sets_an_unread_variable);
  add_spin_test("/search/resting-in-a-recurrent-state", test_resting_in_a_recurrent_state);
  add_spin_test("/search/depth-grows", test_depth_grows);
  add_spin_test("/search/memory-limit", test_memory_limit);
  add_spin_test("/search/progress-and-interruption", test_progress_and_interruption);
}
