/* reduce_ranges(): an abstract interpretation that keeps one set of values per
 * variable, and per argument of each signal in each queue. Within one step it
 * follows assignments and tests, so `[n < 5] / n++` stays below 6. */
#include "statemachines/reduce/domain.h"
#include "statemachines/reduce/reduce.h"
#include "statemachines/system/rewrite.h"

enum {
  LARGE_EXPR = 200,  /* is not looked into */
  LARGE_BLOCK = 64,  /* is followed once a round, not once for each step that uses it */
  EXACT_GROWTHS = 4, /* then a bound jumps to the next constant of the model */
  MAX_GROWTHS = 16,  /* then to the end of its type */
  MAX_ROUNDS = 100,
};

typedef struct {
  Domain declared, ever;
  Domain now; /* at this point of the step, if `frame` is the current one */
  guint frame, growths;
} Cell;

typedef struct {
  Cell *cell;
  Domain now;
  guint frame;
  bool is_assignment;
} Undo;

typedef struct {
  Arena *arena;
  System *system;
  Cell *variables;
  Cell **heads;         /* by process and field */
  GHashTable *messages; /* the test for a signal in a queue -> Cell[] by field */
  LIST(gint64) constants;
  LIST(Undo) undo;
  guint frame, round;
  guint *visited; /* by statement: the last round that reached it */
  guint statement_count;
  bool has_grown;
} Analysis;

static Domain domain_of_range(Range range) { return domain_between(range.min, range.max); }
static Domain just(gint64 value) { return domain_between(value, value); }

static Cell *message_cells(Analysis *analysis, guint process, gint32 signal) {
  ExprPool *pool = analysis->system->pool;
  const Expr *key = expr_is(pool, expr_head(pool, process, FIELD_SIGNAL), signal);
  Cell *cells = g_hash_table_lookup(analysis->messages, key);
  if (cells)
    return cells;
  const guint count = analysis->system->processes.items[process].fields.len;
  cells = ARENA_ARRAY(analysis->arena, Cell, count);
  for (guint i = 0; i < count; i++)
    cells[i] = (Cell){.declared = analysis->heads[process][i].declared,
                      .ever = signal ? DOMAIN_EMPTY : just(0)};
  g_hash_table_insert(analysis->messages, (gpointer)key, cells);
  return cells;
}

static Cell *cell_of(const Analysis *analysis, const Expr *expr) {
  if (expr->kind == EXPR_VARIABLE)
    return &analysis->variables[expr->index];
  return expr->kind == EXPR_HEAD ? &analysis->heads[expr->index][expr->value] : NULL;
}

static Domain value_in(const Analysis *analysis, const Cell *cell) {
  return cell->frame == analysis->frame ? cell->now : cell->ever;
}

/* ---- Expressions ---- */

static bool is_test(const Expr *expr) {
  while (expr->kind == EXPR_NAMED)
    expr = expr->operands[0];
  return expr->kind == EXPR_OPERATOR &&
         (expr->op == OP_NOT || (expr->op >= OP_AND && expr->op <= OP_GE));
}

static Domain evaluate_leaf(Analysis *analysis, const Expr *expr) {
  if (expr->kind == EXPR_CONSTANT)
    return just(expr->value);
  if (expr->kind == EXPR_LENGTH)
    return domain_between(0, analysis->system->processes.items[expr->index].capacity);
  const Domain values = value_in(analysis, cell_of(analysis, expr));
  if (expr->kind != EXPR_HEAD || expr->value < FIELD_CALLER)
    return values;
  const Domain signals = value_in(analysis, &analysis->heads[expr->index][FIELD_SIGNAL]);
  if (signals.min != signals.max)
    return values;
  return domain_intersect(
      values, message_cells(analysis, expr->index, (gint32)signals.min)[expr->value].ever);
}

static bool assume(Analysis *analysis, const Expr *test, bool truth);
static void roll_back(Analysis *analysis, guint mark);

static Domain evaluate(Analysis *analysis, const Expr *expr) {
  if (expr->count == 0)
    return evaluate_leaf(analysis, expr);
  if (expr->size > LARGE_EXPR)
    return is_test(expr) ? domain_between(0, 1) : domain_of_range(RANGE_INT32);
  if (expr_is_operator(expr, OP_CONDITIONAL)) {
    Domain values = DOMAIN_EMPTY;
    for (guint branch = 1; branch <= 2; branch++) {
      const guint mark = analysis->undo.len;
      if (expr->operands[0]->size > LARGE_EXPR / 10 ||
          assume(analysis, expr->operands[0], branch == 1))
        values = domain_union(values, evaluate(analysis, expr->operands[branch]));
      roll_back(analysis, mark);
    }
    return values;
  }
  Domain values = evaluate(analysis, expr->operands[0]);
  if (expr->count == 1)
    return expr->kind == EXPR_NAMED ? values : domain_apply(expr->op, values, just(0));
  for (guint i = 1; i < expr->count; i++)
    values = domain_apply(expr->op, values, evaluate(analysis, expr->operands[i]));
  return values;
}

static void set_now(Analysis *analysis, Cell *cell, Domain values, bool is_assignment) {
  LIST_PUSH(analysis->arena, analysis->undo, ((Undo){cell, cell->now, cell->frame, is_assignment}));
  cell->now = values;
  cell->frame = analysis->frame;
}

static void roll_back(Analysis *analysis, guint mark) {
  for (; analysis->undo.len > mark; analysis->undo.len--) {
    const Undo undo = LIST_LAST(analysis->undo);
    undo.cell->now = undo.now;
    undo.cell->frame = undo.frame;
  }
}

static bool assume_comparison(Analysis *analysis, const Expr *test) {
  static const Operator mirrored[] = {[OP_EQ] = OP_EQ, [OP_NE] = OP_NE, [OP_LT] = OP_GT,
                                      [OP_GT] = OP_LT, [OP_LE] = OP_GE, [OP_GE] = OP_LE};
  const Domain sides[] = {evaluate(analysis, test->operands[0]),
                          evaluate(analysis, test->operands[1])};
  for (guint side = 0; side < 2; side++) {
    const Domain left =
        domain_restrict(sides[side], side == 0 ? test->op : mirrored[test->op], sides[1 - side]);
    if (domain_is_empty(left))
      return false;
    Cell *cell = cell_of(analysis, test->operands[side]);
    if (cell)
      set_now(analysis, cell, left, false);
  }
  return true;
}

/* False if the test cannot have that truth. */
static bool assume(Analysis *analysis, const Expr *test, bool truth) {
  if (expr_is_operator(test, OP_NOT))
    return assume(analysis, test->operands[0], !truth);
  if (expr_is_operator(test, truth ? OP_AND : OP_OR)) {
    for (guint i = 0; i < test->count; i++) {
      if (test->operands[i]->size <= LARGE_EXPR && !assume(analysis, test->operands[i], truth))
        return false;
    }
    return true;
  }
  if (test->kind == EXPR_OPERATOR && test->op >= OP_EQ && test->op <= OP_GE)
    return assume_comparison(analysis, truth ? test : expr_not(analysis->system->pool, test));
  return domain_has(evaluate(analysis, test), truth);
}

/* ---- Statements ---- */

static Domain widen(const Analysis *analysis, const Cell *cell, Domain grown) {
  Domain wide = cell->declared;
  for (guint i = 0; cell->growths <= MAX_GROWTHS && i < analysis->constants.len; i++) {
    const gint64 constant = analysis->constants.items[i];
    for (gint64 near = constant - 1; near <= constant + 1; near++) {
      if (near >= grown.max)
        wide.max = MIN(wide.max, near);
      if (near <= grown.min)
        wide.min = MAX(wide.min, near);
    }
  }
  return domain_between(grown.min < cell->ever.min ? wide.min : grown.min,
                        grown.max > cell->ever.max ? wide.max : grown.max);
}

static void include(Analysis *analysis, Cell *cell, Domain values) {
  Domain grown = domain_union(cell->ever, domain_intersect(values, cell->declared));
  if (domain_equal(grown, cell->ever))
    return;
  const bool is_wide_type = cell->declared.max - cell->declared.min > G_MAXUINT16;
  if (analysis->round > 1 && is_wide_type && ++cell->growths > EXACT_GROWTHS)
    grown = widen(analysis, cell, grown);
  cell->ever = grown;
  analysis->has_grown = true;
}

static void include_field(Analysis *analysis, const Stmt *send, guint field, Domain values) {
  include(analysis, &analysis->heads[send->index][field], values);
  if (field >= FIELD_CALLER)
    include(analysis, &message_cells(analysis, send->index, (gint32)send->event->signal + 1)[field],
            values);
}

static void follow(Analysis *analysis, const Stmt *stmt);

static void follow_branches(Analysis *analysis, const Stmt *stmt) {
  g_autoptr(GPtrArray) assigned = g_ptr_array_new();
  for (guint branch = 0; branch < 2; branch++) {
    const guint mark = analysis->undo.len;
    if (assume(analysis, stmt->value, branch == 0))
      follow(analysis, stmt->body.items[branch]);
    for (guint i = mark; i < analysis->undo.len; i++) {
      if (analysis->undo.items[i].is_assignment)
        g_ptr_array_add(assigned, analysis->undo.items[i].cell);
    }
    roll_back(analysis, mark);
  }
  for (guint i = 0; i < assigned->len; i++) {
    Cell *cell = assigned->pdata[i];
    set_now(analysis, cell, cell->ever, true);
  }
}

static void follow(Analysis *analysis, const Stmt *stmt) {
  const bool is_large = stmt->kind == STMT_BLOCK && stmt->size > LARGE_BLOCK;
  const bool was_visited = analysis->visited[stmt->id] == analysis->round;
  analysis->visited[stmt->id] = analysis->round;
  analysis->frame += is_large;
  if (stmt->kind == STMT_IF) {
    follow_branches(analysis, stmt);
  } else if (stmt->kind == STMT_ASSIGN) {
    const Domain values = evaluate(analysis, stmt->value);
    include(analysis, &analysis->variables[stmt->index], values);
    set_now(analysis, &analysis->variables[stmt->index], values, true);
  } else if (stmt->kind == STMT_SEND) {
    for (guint i = 0; i < stmt->fields.len; i++)
      include_field(analysis, stmt, i, evaluate(analysis, stmt->fields.items[i]));
  } else if (!is_large || !was_visited) {
    FOR_EACH (const Stmt *part, stmt->body) {
      follow(analysis, part);
    }
  }
  analysis->frame += is_large;
}

/* ---- The fixed point ---- */

static void note_constant(const Expr *expr, void *data) {
  Analysis *analysis = data;
  if (expr->kind == EXPR_CONSTANT)
    LIST_PUSH(analysis->arena, analysis->constants, expr->value);
}

/* Taking every constant as reachable keeps the rounds few, however long the machines are. */
static void seed(const Stmt *stmt, void *data) {
  Analysis *analysis = data;
  if (stmt->kind == STMT_ASSIGN && stmt->value->kind == EXPR_CONSTANT)
    include(analysis, &analysis->variables[stmt->index], just(stmt->value->value));
  for (guint i = 0; i < stmt->fields.len; i++) {
    if (stmt->fields.items[i]->kind == EXPR_CONSTANT)
      include_field(analysis, stmt, i, just(stmt->fields.items[i]->value));
  }
}

static void start(Analysis *analysis, const Interest *interest) {
  const System *system = analysis->system;
  analysis->variables = ARENA_ARRAY(analysis->arena, Cell, system->variables.len);
  for (guint i = 0; i < system->variables.len; i++) {
    const Variable *variable = &system->variables.items[i];
    const Domain declared = domain_of_range(variable->range);
    analysis->variables[i] =
        (Cell){.declared = declared,
               .ever = i < interest->own_variables ? just(variable->initial) : declared};
  }
  analysis->heads = ARENA_ARRAY(analysis->arena, Cell *, system->processes.len);
  for (guint i = 0; i < system->processes.len; i++) {
    const Process *process = &system->processes.items[i];
    analysis->heads[i] = ARENA_ARRAY(analysis->arena, Cell, process->fields.len);
    for (guint field = 0; field < process->fields.len; field++)
      analysis->heads[i][field] =
          (Cell){.declared = domain_of_range(process->fields.items[field]), .ever = just(0)};
  }
  g_auto(Visitor) seeder = {.expr = note_constant, .stmt = seed, .data = analysis};
  for (guint i = 0; i < system->actions.len && !reduction_must_stop(interest); i++)
    visit_action(&seeder, &system->actions.items[i]);
}

static bool follow_action(Analysis *analysis, const Action *action) {
  analysis->frame++;
  analysis->undo.len = 0;
  if (!assume(analysis, action->guard, true))
    return false;
  follow(analysis, action->body);
  return true;
}

static const Stmt *drop_unreached(const Stmt *stmt, void *data) {
  const Analysis *analysis = data;
  const bool is_unreached =
      stmt->id < analysis->statement_count && analysis->visited[stmt->id] == 0;
  return is_unreached ? stmt_nothing(analysis->system->pool) : stmt;
}

static const Expr *fold_known(const Expr *expr, void *data) {
  Analysis *analysis = data;
  if (expr->size > 8)
    return expr;
  const Domain values = evaluate(analysis, expr);
  return values.min == values.max ? expr_constant(analysis->system->pool, (gint32)values.min)
                                  : expr;
}

static Range hull(Cell cell) { return (Range){(gint32)cell.ever.min, (gint32)cell.ever.max}; }

static void apply(Analysis *analysis) {
  System *system = analysis->system;
  for (guint i = 0; i < system->actions.len; i++) {
    if (!follow_action(analysis, &system->actions.items[i]))
      system->actions.items[i].guard = expr_constant(system->pool, 0);
  }
  analysis->frame++;
  g_auto(Rewriter) pruner = {.pool = system->pool, .stmt = drop_unreached, .data = analysis};
  rewrite_actions(&pruner, system);
  g_auto(Rewriter) folder = {.pool = system->pool, .expr = fold_known, .data = analysis};
  rewrite_actions(&folder, system);
  for (guint i = 0; i < system->variables.len; i++)
    system->variables.items[i].range = hull(analysis->variables[i]);
  for (guint i = 0; i < system->processes.len; i++) {
    Process *process = &system->processes.items[i];
    for (guint field = 0; field < process->fields.len; field++)
      process->fields.items[field] = hull(analysis->heads[i][field]);
  }
  system_fold_constants(system);
}

void reduce_ranges(System *system, const Interest *interest) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GHashTable) messages = g_hash_table_new(NULL, NULL);
  Analysis analysis = {.arena = arena,
                       .system = system,
                       .messages = messages,
                       .frame = 1,
                       .statement_count = expr_pool_statement_count(system->pool)};
  analysis.visited = ARENA_ARRAY(arena, guint, analysis.statement_count);
  start(&analysis, interest);
  do {
    if (++analysis.round > MAX_ROUNDS)
      return;
    analysis.has_grown = false;
    for (guint i = 0; i < system->actions.len; i++) {
      if (reduction_must_stop(interest))
        return;
      follow_action(&analysis, &system->actions.items[i]);
    }
  } while (analysis.has_grown);
  apply(&analysis);
}
