/* Random step systems. They go where no lowered design does: blocks called twice
 * and in any order, queues read after they change, variables that all write. */
#include "tests/symbolic/suite.h"

enum { SIGNALS = 2, LETTERS = 3, MARKS = 4, VALUES = 3, OBSERVER_STATES = 4 };

typedef struct {
  GRand *random;
  Arena *arena;
  System *system;
  ExprPool *pool;
  guint variables; /* of the design; the first is temporary */
  StmtList blocks;
  bool emits;
} Maker;

static guint pick(const Maker *maker, guint count) {
  return (guint)g_rand_int_range(maker->random, 0, (gint32)count);
}

static const Expr *constant_below(const Maker *maker, guint limit) {
  return expr_constant(maker->pool, (gint32)pick(maker, limit));
}

/* From 0 to VALUES - 1. */
static const Expr *make_value(const Maker *maker, bool in_body) {
  ExprPool *pool = maker->pool;
  const guint process = pick(maker, maker->system->processes.len);
  const Expr *variable = expr_variable(pool, in_body ? pick(maker, maker->variables)
                                                     : 1 + pick(maker, maker->variables - 1));
  switch (pick(maker, 12)) {
  case 0: return expr_length(pool, process);
  case 1: return expr_head(pool, process, FIELD_ARGUMENT);
  case 2:
  case 3:
    return expr_binary(pool, OP_REMAINDER,
                       expr_binary(pool, OP_ADD, variable, expr_constant(pool, 1)),
                       expr_constant(pool, VALUES));
  case 4:
    return expr_if(pool, expr_is(pool, variable, 1), make_value(maker, in_body),
                   constant_below(maker, VALUES));
  case 5:
  case 6: return constant_below(maker, VALUES);
  default: return variable;
  }
}

static const Expr *make_test(const Maker *maker, bool in_body) {
  static const Operator operators[] = {OP_EQ, OP_NE, OP_LE, OP_NE, OP_AND, OP_OR};
  const Operator op = operators[pick(maker, G_N_ELEMENTS(operators))];
  const bool is_logic = op == OP_AND || op == OP_OR;
  const Expr *left = is_logic ? make_test(maker, in_body) : make_value(maker, in_body);
  const Expr *right = is_logic ? make_test(maker, in_body) : constant_below(maker, VALUES);
  return expr_binary(maker->pool, op, left, right);
}

static const Stmt *make_send(const Maker *maker) {
  Stmt send = {.kind = STMT_SEND, .index = pick(maker, maker->system->processes.len)};
  LIST_PUSH(maker->arena, send.fields,
            expr_constant(maker->pool, 1 + (gint32)pick(maker, SIGNALS)));
  LIST_PUSH(maker->arena, send.fields, constant_below(maker, maker->emits ? 2 : 1));
  LIST_PUSH(maker->arena, send.fields, expr_constant(maker->pool, 0));
  LIST_PUSH(maker->arena, send.fields, make_value(maker, true));
  return stmt_new(maker->pool, send);
}

static const Stmt *make_stmts(const Maker *maker, guint count, guint depth);

static const Stmt *make_stmt(const Maker *maker, guint depth) {
  ExprPool *pool = maker->pool;
  const guint kind = pick(maker, 24);
  if (kind < 4 && maker->blocks.len > 0)
    return maker->blocks.items[pick(maker, maker->blocks.len)];
  if (kind < 9 && depth > 0) {
    const Expr *test = make_test(maker, true);
    const Stmt *then = make_stmts(maker, 1 + pick(maker, 2), depth - 1);
    return stmt_if(pool, test, then, make_stmts(maker, pick(maker, 3), depth - 1));
  }
  if (kind == 9 && depth == 0)
    return stmt_new(pool, (Stmt){.kind = STMT_FAIL, .failure = (FailureKind)pick(maker, 2)});
  if (kind == 10 || kind == 11)
    return stmt_new(pool, (Stmt){.kind = STMT_MARK, .index = pick(maker, MARKS)});
  if (kind == 12)
    return make_send(maker);
  const guint variable = pick(maker, maker->variables);
  return stmt_assign(pool, variable, make_value(maker, true));
}

static const Stmt *make_stmts(const Maker *maker, guint count, guint depth) {
  StmtList body = {0};
  while (body.len < count)
    LIST_PUSH(maker->arena, body, make_stmt(maker, depth));
  return stmt_sequence(maker->pool, body);
}

static void add_step(const Maker *maker, StmtList *body, Stmt shape) {
  LIST_PUSH(maker->arena, *body, stmt_new(maker->pool, shape));
}

static void add_action(const Maker *maker, guint process) {
  ExprPool *pool = maker->pool;
  const Expr *guard = make_test(maker, false);
  guard = expr_or(pool, guard, make_test(maker, false));
  StmtList body = {0};
  if (pick(maker, 2) == 0) {
    const Expr *signal = expr_head(pool, process, FIELD_SIGNAL);
    guard = expr_and(pool, guard, expr_is(pool, signal, 1 + (gint32)pick(maker, SIGNALS)));
    add_step(maker, &body,
             (Stmt){.kind = STMT_EMIT, .value = expr_head(pool, process, FIELD_LETTER)});
    add_step(maker, &body,
             (Stmt){.kind = pick(maker, 3) == 0 ? STMT_DEFER : STMT_TAKE, .index = process});
  }
  if (pick(maker, 3) == 0)
    add_step(maker, &body, (Stmt){.kind = STMT_FLUSH, .index = process});
  LIST_PUSH(maker->arena, body, make_stmts(maker, 1 + pick(maker, 3), 1));
  for (guint i = pick(maker, 2) * pick(maker, 3); i > 0; i--)
    LIST_PUSH(maker->arena, body, make_send(maker));
  for (guint i = pick(maker, 6); maker->emits && i > 2; i--)
    add_step(maker, &body, (Stmt){.kind = STMT_EMIT, .value = make_value(maker, true)});
  const Action action = {
      .process = process, .name = "case", .guard = guard, .body = stmt_sequence(pool, body)};
  LIST_PUSH(maker->arena, maker->system->actions, action);
}

static StringList names(Arena *arena, guint count) {
  static const char *const awkward[] = {"next", "2 */\n--", "état", "next", "TRUE"};
  StringList list = {0};
  while (list.len < count)
    LIST_PUSH(arena, list, awkward[list.len]);
  return list;
}

static void make_system(Maker *maker) {
  System *system = maker->system;
  system->signal_names = names(maker->arena, SIGNALS);
  system->mark_names = names(maker->arena, MARKS);
  system->max_letters = maker->emits ? 4 : 0;
  for (guint i = 2 + pick(maker, 2); i > 0; i--) {
    const guint index = add_process(system, "p");
    Process *process = &system->processes.items[index];
    process->capacity = index == 0 ? 2 : pick(maker, 6) > 0;
    process->defers = true;
    process->fields.items[FIELD_SIGNAL].max = SIGNALS;
    process->fields.items[FIELD_LETTER].max = maker->emits;
    LIST_PUSH(maker->arena, process->fields, ((Range){0, VALUES - 1}));
  }
  maker->variables = 3 + pick(maker, 3);
  for (guint i = 0; i < maker->variables; i++) {
    const Variable variable = {.name = "v",
                               .range = {i % 3 == 2 ? -1 : 0, VALUES - 1},
                               .initial = i == 0 ? 0 : (gint32)pick(maker, VALUES),
                               .is_temporary = i == 0,
                               .value_names = names(maker->arena, i % 2 * VALUES)};
    system_add_variable(system, variable);
  }
  for (guint i = pick(maker, 4); i > 0; i--)
    LIST_PUSH(maker->arena, maker->blocks,
              stmt_block(maker->pool, "block", make_stmts(maker, 6, 1)));
  for (guint i = 0; i < 4 * system->processes.len; i++)
    add_action(maker, i / 4);
}

/* Silent moves only go up, so they end and close no cycle. The last state may accept. */
static Observer *make_observer(const Maker *maker) {
  ExprPool *pool = maker->pool;
  Observer *observer = ARENA_NEW(maker->arena, Observer);
  const guint last = OBSERVER_STATES - 1;
  observer->name = "observer";
  observer->letter_names = names(maker->arena, LETTERS);
  observer->state_variable = system_add_variable(
      maker->system, (Variable){"state", NO_PROCESS, {0, (gint32)last}, .initial = 0});
  const guint bit =
      system_add_variable(maker->system, (Variable){"bit", NO_PROCESS, {0, 1}, .initial = 0});
  const bool is_finite = pick(maker, 2) == 0;
  for (guint i = 0; i <= last; i++) {
    const ObserverState state = {"s", .is_accepting = is_finite && i == last,
                                 .is_recurrent = !is_finite && i == 1};
    LIST_PUSH(maker->arena, observer->states, state);
  }
  for (guint i = 0; i < 15; i++) {
    ObserverMove move = {.from = i == 0 ? last : i % last, .name = "move"};
    move.to = i == 0 ? last : pick(maker, OBSERVER_STATES);
    move.guard = i == 0 || pick(maker, 2) ? expr_constant(pool, 1) : make_test(maker, false);
    if (i % 5 == 4)
      move.guard = expr_and(pool, move.guard, expr_variable(pool, bit));
    move.body = i % 4 == 3 ? stmt_assign(pool, bit, make_test(maker, false)) : stmt_nothing(pool);
    const guint letters = i == 0 ? 3 : pick(maker, 3) + (move.to <= move.from);
    for (guint letter = 1; letter < LETTERS; letter++) {
      if (letters & letter)
        LIST_PUSH(maker->arena, move.letters, letter);
    }
    LIST_PUSH(maker->arena, observer->moves, move);
  }
  return observer;
}

Query random_query(Arena *arena, guint32 seed, bool has_observer) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  System *system = system_new(arena);
  Maker maker = {random, arena, system, system->pool, .emits = has_observer};
  make_system(&maker);
  Query query = {.system = system};
  if (has_observer) {
    query.observer = make_observer(&maker);
    LIST_PUSH(arena, query.goals, ((Goal){.kind = GOAL_ACCEPT, .name = "accept"}));
  }
  const Goal goals[] = {{.kind = GOAL_FAILURE, .name = "assert", .failure = FAILURE_ASSERT},
                        {.kind = GOAL_FAILURE, .name = "error", .failure = FAILURE_ERROR},
                        {.kind = GOAL_HELD_BACK, .name = "overflow"},
                        {.kind = GOAL_DISCARD, .name = "discard"},
                        {.kind = GOAL_COVERAGE, .name = "coverage"}};
  for (guint i = 0; i < (has_observer ? 3 : G_N_ELEMENTS(goals)); i++)
    LIST_PUSH(arena, query.goals, goals[i]);
  for (guint i = 0; i < 4; i++) {
    const Expr *condition = make_test(&maker, false);
    for (guint more = 0; more < i; more++)
      condition = expr_and(maker.pool, condition, make_test(&maker, false));
    LIST_PUSH(arena, query.goals,
              ((Goal){.kind = GOAL_STATE, .name = "state", .condition = condition}));
  }
  return query;
}
