/* reduce_interleavings(): partial-order reduction, decided per state by
 * expressions that any explicit engine can evaluate.
 *
 * A step is eager where it is the only one that its object can take, whatever
 * the others do first, and where it touches nothing that another object or the
 * observer does. Taking from a queue commutes with sending to it, and only makes
 * room. Sending commutes with everything if no other object sends there. Such a
 * step alone is a persistent set. Since the state after a run of them is fully
 * expanded, no step is put off for ever: Nalumasu and Gopalakrishnan's two phases.
 *
 * In a timed system only a step that lets no time pass is eager, so all that it commutes with
 * happens at one instant. A timer of its object counts as a rival whatever its clock shows. */
#include "statemachines/reduce/reduce.h"
#include "statemachines/system/condition_index.h"
#include "statemachines/system/prediction.h"
#include "statemachines/system/rewrite.h"

/* Beyond these the predicates would cost more than they save. */
enum { LARGE_BODY = 200, LARGE_PREDICATE = 400, MANY_RIVALS = 200 };

/* Which process does something: NOBODY, 1 + its index, or SEVERAL. */
typedef guint Who;
#define NOBODY 0U
#define SEVERAL G_MAXUINT

typedef struct {
  Arena *arena;
  System *system;
  const Interest *interest;
  Who current;
  Who *writers, *users;     /* by variable */
  Who *senders, *onlookers; /* by queue */
  bool watches_queue;
  GHashTable *watched_values; /* the tests `variable == value` that are watched apart */
  IndexList rivals;
  GHashTable *bounds[2][2]; /* by whether input is sure, and whether the bound is the upper one */
} Analysis;

static void note(Who *who, Who current) {
  *who = *who == NOBODY || *who == current ? current : SEVERAL;
}
static bool is_other(const Analysis *analysis, Who who) {
  return who != NOBODY && who != analysis->current;
}

static void note_read(const Expr *expr, void *data) {
  Analysis *analysis = data;
  if (expr->kind == EXPR_VARIABLE)
    note(&analysis->users[expr->index], analysis->current);
  if (expr->kind == EXPR_HEAD || expr->kind == EXPR_LENGTH) {
    note(&analysis->onlookers[expr->index], analysis->current);
    analysis->watches_queue |= analysis->current == SEVERAL;
  }
}

static void note_write(const Stmt *stmt, void *data) {
  Analysis *analysis = data;
  if (stmt->kind == STMT_ASSIGN) {
    note(&analysis->users[stmt->index], analysis->current);
    note(&analysis->writers[stmt->index], analysis->current);
  }
  if (stmt->kind == STMT_SEND)
    note(&analysis->senders[stmt->index], analysis->current);
}

static bool is_value_test(const Expr *expr) {
  return (expr_is_operator(expr, OP_EQ) || expr_is_operator(expr, OP_NE)) &&
         expr->operands[0]->kind == EXPR_VARIABLE && expr->operands[1]->kind == EXPR_CONSTANT;
}

/* Zones multiply what interleavings leave, so a timed system takes the trouble to watch
 * `variable == value` apart from the variable's other values. */
static void watch_values(Analysis *analysis, Visitor *visitor, GHashTable *seen, const Expr *expr) {
  if (!g_hash_table_add(seen, (gpointer)expr))
    return;
  if (is_value_test(expr)) {
    ExprPool *pool = analysis->system->pool;
    const Expr *variable = expr->operands[0];
    const Expr *others = g_hash_table_lookup(analysis->watched_values, variable);
    const Expr *test = expr_is(pool, variable, expr->operands[1]->value);
    g_hash_table_insert(analysis->watched_values, (gpointer)variable,
                        (gpointer)(others ? expr_or(pool, others, test) : test));
    return;
  }
  if (expr->count == 0)
    visit_expr(visitor, expr);
  for (guint i = 0; i < expr->count; i++)
    watch_values(analysis, visitor, seen, expr->operands[i]);
}

static void find_sharing(Analysis *analysis) {
  const System *system = analysis->system;
  analysis->writers = ARENA_ARRAY(analysis->arena, Who, system->variables.len);
  analysis->users = ARENA_ARRAY(analysis->arena, Who, system->variables.len);
  analysis->senders = ARENA_ARRAY(analysis->arena, Who, system->processes.len);
  analysis->onlookers = ARENA_ARRAY(analysis->arena, Who, system->processes.len);
  g_auto(Visitor) visitor = {.expr = note_read, .stmt = note_write, .data = analysis};
  analysis->current = SEVERAL;
  analysis->watched_values = arena_table(analysis->arena);
  GHashTable *seen = arena_table(analysis->arena);
  FOR_EACH (const Expr *expr, analysis->interest->watched) {
    if (system->is_timed)
      watch_values(analysis, &visitor, seen, expr);
    else
      visit_expr(&visitor, expr);
  }
  for (guint i = 0; i < system->actions.len; i++) {
    const Action action = system->actions.items[i];
    if (reduction_must_stop(analysis->interest))
      return;
    if (system->is_timed && i == system->wait)
      continue;
    const Who who = action.process == NO_PROCESS ? SEVERAL : action.process + 1;
    if (who != analysis->current)
      visitor_clear(&visitor);
    analysis->current = who;
    visit_action(&visitor, &action);
  }
}

/* ---- What others can change ---- */

typedef struct {
  const Analysis *analysis;
  bool reads_shared, reads_head;
} Reading;

static void note_leaf(const Expr *expr, void *data) {
  Reading *reading = data;
  const Analysis *analysis = reading->analysis;
  if (expr->kind == EXPR_VARIABLE)
    reading->reads_shared |= is_other(analysis, analysis->writers[expr->index]);
  else if (expr->kind == EXPR_HEAD && expr->index + 1 == analysis->current)
    reading->reads_head |= is_other(analysis, analysis->senders[expr->index]);
  else if (expr->kind == EXPR_HEAD || expr->kind == EXPR_LENGTH)
    reading->reads_shared = true;
}

static Reading reading_of(const Analysis *analysis, const Expr *expr) {
  Reading reading = {.analysis = analysis};
  g_auto(Visitor) visitor = {.expr = note_leaf, .data = &reading};
  visit_expr(&visitor, expr);
  return reading;
}

static const Expr *has_no_input(const Analysis *analysis) {
  ExprPool *pool = analysis->system->pool;
  return expr_is(pool, expr_head(pool, analysis->current - 1, FIELD_SIGNAL), 0);
}

static const Expr *bound_of_atom(const Analysis *analysis, const Expr *test, bool has_input,
                                 bool is_upper) {
  ExprPool *pool = analysis->system->pool;
  const Reading reading = reading_of(analysis, test);
  if (reading.reads_shared)
    return expr_constant(pool, is_upper);
  if (!reading.reads_head || has_input)
    return test;
  return is_upper ? expr_or(pool, test, has_no_input(analysis))
                  : expr_and(pool, test, expr_not(pool, has_no_input(analysis)));
}

/* The upper bound is true if other objects can make the test true; the lower one
 * if they cannot make it false. */
static const Expr *bound_of(Analysis *analysis, const Expr *test, bool has_input, bool is_upper) {
  GHashTable *known = analysis->bounds[has_input][is_upper];
  const Expr *bound = g_hash_table_lookup(known, test);
  if (bound)
    return bound;
  const bool flips = expr_is_operator(test, OP_NOT);
  if (test->kind == EXPR_NAMED || flips || expr_is_operator(test, OP_AND) ||
      expr_is_operator(test, OP_OR)) {
    const Expr **operands = ARENA_ARRAY(analysis->arena, const Expr *, test->count);
    for (guint i = 0; i < test->count; i++)
      operands[i] = bound_of(analysis, test->operands[i], has_input, is_upper != flips);
    bound = expr_rebuild(analysis->system->pool, test, operands);
  } else {
    bound = bound_of_atom(analysis, test, has_input, is_upper);
  }
  g_hash_table_insert(known, (gpointer)test, (gpointer)bound);
  return bound;
}

static const Expr *as_assigned(const Expr *expr, void *data) {
  return expr->kind == EXPR_VARIABLE ? ((const Stmt *)data)->value : expr;
}

/* When the assignment leaves or reaches a value that is watched; NULL for never. */
static const Expr *changes_watched_value(const Analysis *analysis, const Stmt *assignment) {
  ExprPool *pool = analysis->system->pool;
  const Expr *is_watched =
      g_hash_table_lookup(analysis->watched_values, expr_variable(pool, assignment->index));
  g_auto(Rewriter) rewriter = {.pool = pool, .expr = as_assigned, .data = (void *)assignment};
  return is_watched ? expr_or(pool, is_watched, rewrite_expr(&rewriter, is_watched)) : NULL;
}

/* When the statement touches what another object or the observer does. */
static const Expr *interferes(const Stmt *stmt, void *data) {
  const Analysis *analysis = data;
  ExprPool *pool = analysis->system->pool;
  bool always = stmt->value && reading_of(analysis, stmt->value).reads_shared;
  FOR_EACH (const Expr *field, stmt->fields) {
    always |= reading_of(analysis, field).reads_shared;
  }
  always |= stmt->kind == STMT_ASSIGN && is_other(analysis, analysis->users[stmt->index]);
  always |= stmt->kind == STMT_SEND && is_other(analysis, analysis->senders[stmt->index]);
  if (always)
    return expr_constant(pool, 1);
  if (stmt->kind == STMT_ASSIGN && analysis->system->is_timed)
    return changes_watched_value(analysis, stmt);
  if (stmt->kind == STMT_EMIT)
    return expr_not(pool, expr_is(pool, stmt->value, 0));
  /* The environment sends only while there is no input. */
  if (stmt->kind == STMT_FLUSH && is_other(analysis, analysis->onlookers[stmt->index]))
    return has_no_input(analysis);
  return NULL;
}

/* ---- Being the only step ---- */

static void add_conjuncts(Arena *arena, const Expr *test, ExprList *conjuncts) {
  if (!expr_is_operator(test, OP_AND)) {
    LIST_PUSH(arena, *conjuncts, test);
    return;
  }
  for (guint i = 0; i < test->count; i++)
    add_conjuncts(arena, test->operands[i], conjuncts);
}

static bool is_constant_test(const Expr *test) {
  return test->kind == EXPR_OPERATOR && test->op >= OP_EQ && test->op <= OP_GE &&
         test->operands[1]->kind == EXPR_CONSTANT;
}

typedef struct {
  ExprPool *pool;
  ExprList facts;
} Context;

static const Expr *given_facts(const Expr *test, void *data) {
  const Context *context = data;
  FOR_EACH (const Expr *fact, context->facts) {
    if (test == fact)
      return expr_constant(context->pool, 1);
    if (expr_is_operator(fact, OP_NOT) && test == fact->operands[0])
      return expr_constant(context->pool, 0);
    if (is_constant_test(fact) && fact->op == OP_EQ && test == fact->operands[0])
      return fact->operands[1];
    if (is_constant_test(fact) && is_constant_test(test) && test == expr_not(context->pool, fact))
      return expr_constant(context->pool, 0);
  }
  return test;
}

/* A large part is left as it is, and so stays shared. */
static const Expr *simplify_conjuncts(const Analysis *analysis, Rewriter *simplifier,
                                      const Expr *test) {
  if (test->size <= LARGE_PREDICATE)
    return rewrite_expr(simplifier, test);
  if (!expr_is_operator(test, OP_AND) || test->count > MANY_RIVALS)
    return given_facts(test, simplifier->data);
  const Expr **operands = ARENA_ARRAY(analysis->arena, const Expr *, test->count);
  for (guint i = 0; i < test->count; i++)
    operands[i] = simplify_conjuncts(analysis, simplifier, test->operands[i]);
  return expr_rebuild(simplifier->pool, test, operands);
}

static guint consumes(const Stmt *stmt, void *data) {
  (void)data;
  return stmt->kind == STMT_TAKE || stmt->kind == STMT_DEFER;
}

/* The actions of one process. */
typedef struct {
  Action *actions;
  guint count;
  ConditionIndex index; /* of what others may make of their guards */
} Repertoire;

/* Those that do not ask for another state of the same region. False if there are too many. */
static bool find_rivals(const Analysis *analysis, const Repertoire *repertoire, const Expr *guard,
                        IndexList *rivals) {
  const Expr *key = condition_key(guard);
  const ConditionIndex *index = &repertoire->index;
  if (index->others.len + index->keyed.len > MANY_RIVALS)
    return false;
  FOR_EACH (guint rival, index->others) {
    LIST_PUSH(analysis->arena, *rivals, rival);
  }
  FOR_EACH (KeyedConditions keyed, index->keyed) {
    const bool is_same = key && key->operands[0]->index == keyed.variable;
    const guint first = is_same ? (guint)key->operands[1]->value : 0;
    const guint end = is_same ? MIN(first + 1, keyed.by_value.len) : keyed.by_value.len;
    for (guint value = first; value < end; value++) {
      FOR_EACH (guint rival, keyed.by_value.items[value]) {
        LIST_PUSH(analysis->arena, *rivals, rival);
      }
      if (rivals->len > MANY_RIVALS)
        return false;
    }
  }
  return true;
}

/* The guard, and that no other action of the process is or can be made enabled. NULL for never. */
static const Expr *is_alone(Analysis *analysis, const Repertoire *repertoire, const Action *action,
                            const Expr *is_harmless) {
  ExprPool *pool = analysis->system->pool;
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  const bool has_input = stmt_heaviest_path(action->body, consumes, NULL, false, known) > 0;
  const Expr *guard = bound_of(analysis, action->guard, has_input, false);
  analysis->rivals.len = 0;
  if (!find_rivals(analysis, repertoire, guard, &analysis->rivals))
    return NULL;
  Context context = {pool, {0}};
  add_conjuncts(analysis->arena, guard, &context.facts);
  g_auto(Rewriter) simplifier = {.pool = pool, .expr = given_facts, .data = &context};
  ExprList all = {0};
  LIST_PUSH(analysis->arena, all, guard);
  LIST_PUSH(analysis->arena, all, rewrite_expr(&simplifier, is_harmless));
  FOR_EACH (guint position, analysis->rivals) {
    const Action *rival = &repertoire->actions[position];
    if (rival == action ||
        (action->precedence == PRECEDENCE_FIRST && rival->precedence == PRECEDENCE_LAST))
      continue;
    const Expr *may = simplify_conjuncts(analysis, &simplifier,
                                         bound_of(analysis, rival->guard, has_input, true));
    if (!expr_is_constant(may, 0))
      LIST_PUSH(analysis->arena, all, expr_not(pool, may));
  }
  const Expr *alone = expr_all(pool, all);
  return expr_is_constant(alone, 0) ? NULL : alone;
}

static void predict_process(Analysis *analysis, Repertoire repertoire) {
  ExprPool *pool = analysis->system->pool;
  analysis->current = repertoire.actions->process + 1;
  for (guint i = 0; i < 4; i++)
    g_hash_table_remove_all(analysis->bounds[i / 2][i % 2]);
  g_autoptr(GHashTable) slots = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < repertoire.count; i++)
    condition_index_add(analysis->arena, &repertoire.index, slots, i,
                        bound_of(analysis, repertoire.actions[i].guard, false, true));
  g_autoptr(Predictor) predictor = predictor_new(analysis->system, interferes, analysis);
  for (Action *action = repertoire.actions; action < repertoire.actions + repertoire.count;
       action++) {
    if (reduction_must_stop(analysis->interest))
      return;
    if (expr_is_constant(action->guard, 0) || action->body->size > LARGE_BODY ||
        (analysis->system->is_timed && action->is_lazy))
      continue;
    const Prediction prediction = predict(predictor, action->body);
    const Expr *harm =
        expr_or(pool, prediction.is_flagged, expr_or(pool, prediction.fails, prediction.overflows));
    if (harm->size <= LARGE_PREDICATE && !expr_is_constant(harm, 1))
      action->eager = is_alone(analysis, &repertoire, action, expr_not(pool, harm));
  }
}

void reduce_interleavings(System *system, const Interest *interest) {
  g_autoptr(Arena) arena = arena_new();
  Analysis analysis = {.arena = arena, .system = system, .interest = interest};
  for (guint i = 0; i < 4; i++)
    analysis.bounds[i / 2][i % 2] = arena_table(arena);
  find_sharing(&analysis);
  for (guint first = 0, end = 0; first < system->actions.len && !reduction_must_stop(interest);
       first = end) {
    Action *actions = system->actions.items;
    while (end < system->actions.len && actions[end].process == actions[first].process)
      end++;
    if (actions[first].process != NO_PROCESS && !analysis.watches_queue)
      predict_process(&analysis, (Repertoire){.actions = &actions[first], .count = end - first});
  }
}
