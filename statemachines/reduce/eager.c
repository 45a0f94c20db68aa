/* reduce_interleavings(): partial-order reduction, decided per state by
 * expressions that any explicit engine can evaluate.
 *
 * A step is eager where it is the only one that its object can take, whatever
 * the others do first, where it touches nothing that another object does, and where
 * it is invisible. Taking from a queue commutes with sending to it, and only makes
 * room. Sending commutes with everything if no other object can send there any more. Such a
 * step alone is a persistent set. Since the state after a run of them is fully
 * expanded, no step is put off for ever: Nalumasu and Gopalakrishnan's two phases.
 *
 * Invisible. What is watched is a function of atoms, which are conditions on variables that one
 * object alone writes, and of other variables. A step is invisible if it emits nothing, assigns
 * none of those other variables, and leaves each atom of its object as it was. No other object can
 * change what that depends on, so the step is invisible wherever in a run it is moved, and the
 * watched values change in the same order. That is all that an invariant sees, or a scenario's
 * conditions and registers. A condition that also reads a register is no atom, since the observer
 * writes that.
 *
 * LTL. Every step emits a letter, but without fairness an invisible one only repeats a position of
 * the run, so its letter may go unread. The step that repeats an ended run reads every object, and
 * yet is no rival: it is disabled while an eager step is pending. A step that need never be taken
 * does not disable it, but reads what it writes, and so is never eager.
 *
 * Full queues. An eager send has room, and no rival is left to take that room or to miss it, since
 * a rival that is silent stays so (silence.h). So the step is never held back later, and holds back
 * no other. That is so for any capacities.
 *
 * Symmetry. Whether a step is eager is a function of the state, and any eager step may be taken or
 * left. The search compares that function too, before it takes two objects to be alike.
 *
 * In a timed system only a step that lets no time pass is eager, so all that it commutes with
 * happens at one instant. A timer of its object counts as a rival whatever its clock shows.
 * Neither atoms nor silence read a clock, so time that passes changes neither. */
#include "statemachines/reduce/reduce.h"
#include "statemachines/reduce/silence.h"
#include "statemachines/system/condition_index.h"
#include "statemachines/system/prediction.h"
#include "statemachines/system/rewrite.h"

/* Beyond these the predicates would cost more than they save. */
enum { LARGE_BODY = 200, LARGE_PREDICATE = 400, MANY_RIVALS = 200 };
enum { MANY_ATOMS = 32, MANY_SENDERS = 3 };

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
  ExprList *atoms;        /* by process */
  IndexList *all_senders; /* by queue: each as a Who */
  Silence *silence;
  GHashTable *contests; /* for is_contested(), of the current process: by 1 + the queue */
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
  if (stmt->kind != STMT_SEND)
    return;
  note(&analysis->senders[stmt->index], analysis->current);
  IndexList *all = &analysis->all_senders[stmt->index];
  if (all->len == 0 || LIST_LAST(*all) != analysis->current)
    LIST_PUSH(analysis->arena, *all, analysis->current);
}

/* Who can change the value. */
static Who writer_of(const Analysis *analysis, GHashTable *known, const Expr *expr) {
  if (expr->kind == EXPR_VARIABLE)
    return expr->index >= analysis->interest->own_variables ||
                   analysis->system->variables.items[expr->index].is_temporary
               ? SEVERAL
               : analysis->writers[expr->index];
  if (expr->count == 0)
    return expr->kind == EXPR_CONSTANT ? NOBODY : SEVERAL;
  gpointer found = NULL;
  if (g_hash_table_lookup_extended(known, expr, NULL, &found))
    return GPOINTER_TO_UINT(found);
  Who who = NOBODY;
  for (guint i = 0; i < expr->count; i++) {
    const Who part = writer_of(analysis, known, expr->operands[i]);
    if (part != NOBODY)
      note(&who, part);
  }
  g_hash_table_insert(known, (gpointer)expr, GUINT_TO_POINTER(who));
  return who;
}

static bool is_comparison(const Expr *expr) {
  return expr->kind == EXPR_OPERATOR && expr->op >= OP_EQ && expr->op <= OP_GE;
}

static bool is_connective(const Expr *expr) {
  return expr_is_operator(expr, OP_NOT) || expr_is_operator(expr, OP_AND) ||
         expr_is_operator(expr, OP_OR);
}

/* Takes the largest atoms, which change least often. What is in none is watched as it is. */
static void watch(Analysis *analysis, GHashTable *writers, GHashTable *seen, const Expr *expr) {
  enum { LARGE_ATOM = 40 };
  if (!g_hash_table_add(seen, (gpointer)expr))
    return;
  const Who who = writer_of(analysis, writers, expr);
  if (who != NOBODY && who != SEVERAL && (is_comparison(expr) || is_connective(expr)) &&
      expr->size <= LARGE_ATOM && analysis->atoms[who - 1].len < MANY_ATOMS) {
    LIST_PUSH(analysis->arena, analysis->atoms[who - 1], system_fold_expr(analysis->system, expr));
    return;
  }
  note_read(expr, analysis);
  for (guint i = 0; i < expr->count; i++)
    watch(analysis, writers, seen, expr->operands[i]);
}

static void find_watched(Analysis *analysis) {
  analysis->current = SEVERAL;
  analysis->atoms = ARENA_ARRAY(analysis->arena, ExprList, analysis->system->processes.len);
  GHashTable *writers = arena_table(analysis->arena);
  GHashTable *seen = arena_table(analysis->arena);
  FOR_EACH (const Expr *expr, analysis->interest->watched) {
    watch(analysis, writers, seen, expr);
  }
}

static void prepare_silence(Analysis *analysis) {
  const System *system = analysis->system;
  bool *is_private = ARENA_ARRAY(analysis->arena, bool, system->variables.len);
  for (guint i = 0; i < MIN(system->variables.len, analysis->interest->own_variables); i++) {
    const guint process = system->variables.items[i].process;
    is_private[i] = process != NO_PROCESS && analysis->writers[i] == process + 1;
  }
  analysis->silence = silence_new(analysis->arena, system, is_private);
  analysis->contests = arena_table(analysis->arena);
}

static void find_sharing(Analysis *analysis) {
  const System *system = analysis->system;
  analysis->writers = ARENA_ARRAY(analysis->arena, Who, system->variables.len);
  analysis->users = ARENA_ARRAY(analysis->arena, Who, system->variables.len);
  analysis->senders = ARENA_ARRAY(analysis->arena, Who, system->processes.len);
  analysis->onlookers = ARENA_ARRAY(analysis->arena, Who, system->processes.len);
  analysis->all_senders = ARENA_ARRAY(analysis->arena, IndexList, system->processes.len);
  g_auto(Visitor) visitor = {.expr = note_read, .stmt = note_write, .data = analysis};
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
    if (who == SEVERAL && analysis->interest->ignores_stutter)
      visit_stmt(&visitor, action.body);
    else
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
  if (test->kind == EXPR_NAMED || is_connective(test)) {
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

/* When another object may yet send to the queue. */
static const Expr *is_contested(const Analysis *analysis, guint queue) {
  ExprPool *pool = analysis->system->pool;
  const Expr *any = g_hash_table_lookup(analysis->contests, GUINT_TO_POINTER(queue + 1));
  if (any)
    return any;
  const IndexList senders = analysis->all_senders[queue];
  any = expr_constant(pool, senders.len > MANY_SENDERS);
  for (guint i = 0; i < senders.len && !expr_is_constant(any, 1); i++) {
    const Who who = senders.items[i];
    if (who == SEVERAL)
      any = expr_constant(pool, 1);
    else if (who != analysis->current)
      any = expr_or(pool, any, expr_not(pool, silence_of(analysis->silence, who - 1, queue)));
  }
  g_hash_table_insert(analysis->contests, GUINT_TO_POINTER(queue + 1), (gpointer)any);
  return any;
}

/* What follows a body, to learn an atom's value there. No lowered trace has a value. */
static const Expr *probed_atom(const Stmt *stmt, G_GNUC_UNUSED void *data) {
  return stmt->kind == STMT_TRACE ? stmt->value : NULL;
}

/* When the whole of the body changes an atom of the current process. */
static const Expr *changes_atom(const Analysis *analysis, Predictor *prober, const Stmt *body) {
  ExprPool *pool = analysis->system->pool;
  const Expr *any = expr_constant(pool, 0);
  FOR_EACH (const Expr *atom, analysis->atoms[analysis->current - 1]) {
    const Stmt *probe = stmt_new(pool, (Stmt){.kind = STMT_TRACE, .value = atom});
    const Expr *after = predict(prober, stmt_then(pool, body, probe)).is_flagged;
    const Expr *differs = after->kind != EXPR_CONSTANT ? expr_binary(pool, OP_NE, atom, after)
                          : after->value               ? expr_not(pool, atom)
                                                       : atom;
    any = expr_or(pool, any, differs);
  }
  return any;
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
  if (always)
    return expr_constant(pool, 1);
  if (stmt->kind == STMT_SEND && is_other(analysis, analysis->senders[stmt->index]))
    return is_contested(analysis, stmt->index);
  if (stmt->kind == STMT_EMIT && !analysis->interest->ignores_stutter)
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
  return is_comparison(test) && test->operands[1]->kind == EXPR_CONSTANT;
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
  g_hash_table_remove_all(analysis->contests);
  g_autoptr(GHashTable) slots = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < repertoire.count; i++)
    condition_index_add(analysis->arena, &repertoire.index, slots, i,
                        bound_of(analysis, repertoire.actions[i].guard, false, true));
  g_autoptr(Predictor) predictor = predictor_new(analysis->system, interferes, analysis);
  g_autoptr(Predictor) prober = predictor_new(analysis->system, probed_atom, NULL);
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
      harm = expr_or(pool, harm, changes_atom(analysis, prober, action->body));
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
  find_watched(&analysis);
  prepare_silence(&analysis);
  for (guint first = 0, end = 0; first < system->actions.len && !reduction_must_stop(interest);
       first = end) {
    Action *actions = system->actions.items;
    while (end < system->actions.len && actions[end].process == actions[first].process)
      end++;
    if (actions[first].process != NO_PROCESS && !analysis.watches_queue)
      predict_process(&analysis, (Repertoire){.actions = &actions[first], .count = end - first});
  }
}
