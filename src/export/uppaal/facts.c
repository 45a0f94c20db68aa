#include "src/export/uppaal/facts.h"

static bool compares_with_constant(const Expr *expr) {
  return (expr_is_operator(expr, OP_EQ) || expr_is_operator(expr, OP_NE)) &&
         expr->operands[1]->kind == EXPR_CONSTANT;
}

/* A conditional with a constant branch is plainer as a junction. */
static const Expr *choose_truth(ExprPool *pool, const Expr *test, const Expr *then,
                                const Expr *otherwise) {
  if (then->kind == EXPR_CONSTANT)
    return then->value ? expr_or(pool, test, otherwise)
                       : expr_and(pool, expr_not(pool, test), otherwise);
  if (otherwise->kind == EXPR_CONSTANT)
    return otherwise->value ? expr_or(pool, expr_not(pool, test), then)
                            : expr_and(pool, test, then);
  return expr_if(pool, test, then, otherwise);
}

static const Expr *simplify_node(const Expr *expr, void *data) {
  const Facts *facts = data;
  ExprPool *pool = facts->system->pool;
  if (expr->kind == EXPR_NAMED)
    return expr->operands[0];
  const Expr *known = g_hash_table_lookup(facts->known, expr);
  if (known)
    return known;
  if (expr->kind == EXPR_VARIABLE) {
    const Range range = facts->system->variables.items[expr->index].range;
    return range_is_constant(range) ? expr_constant(pool, range.min) : expr;
  }
  if (!compares_with_constant(expr) || !expr_is_operator(expr->operands[0], OP_CONDITIONAL))
    return expr;
  const Expr *const *parts = expr->operands[0]->operands;
  if (parts[1]->kind != EXPR_CONSTANT && parts[2]->kind != EXPR_CONSTANT)
    return expr;
  return choose_truth(
      pool, parts[0], simplify_node(expr_binary(pool, expr->op, parts[1], expr->operands[1]), data),
      simplify_node(expr_binary(pool, expr->op, parts[2], expr->operands[1]), data));
}

Facts *facts_new(const System *system) {
  Facts *facts = g_new(Facts, 1);
  *facts = (Facts){system,
                   g_hash_table_new(NULL, NULL),
                   {.pool = system->pool, .expr = simplify_node, .data = facts}};
  return facts;
}

void facts_free(Facts *facts) {
  rewriter_clear(&facts->rewriter);
  g_hash_table_unref(facts->known);
  g_free(facts);
}

void facts_replace(Facts *facts, const Expr *expr, const Expr *replacement) {
  if (expr->kind != EXPR_CONSTANT)
    g_hash_table_insert(facts->known, (gpointer)expr, (gpointer)replacement);
  rewriter_clear(&facts->rewriter);
}

void facts_assume(Facts *facts, const Expr *condition) {
  ExprPool *pool = facts->system->pool;
  facts_replace(facts, condition, expr_constant(pool, 1));
  facts_replace(facts, expr_not(pool, condition), expr_constant(pool, 0));
  if (compares_with_constant(condition) && condition->op == OP_EQ)
    facts_replace(facts, condition->operands[0], condition->operands[1]);
  for (guint i = 0; expr_is_operator(condition, OP_AND) && i < condition->count; i++)
    facts_assume(facts, condition->operands[i]);
}

const Expr *facts_simplify(Facts *facts, const Expr *expr) {
  return rewrite_expr(&facts->rewriter, expr);
}

UpdateList facts_simplify_updates(Facts *facts, UpdateList updates) {
  const System *system = facts->system;
  UpdateList results = {0};
  FOR_EACH (const Update update, updates) {
    Update result = {update.kind, update.index, facts_simplify(facts, update.value), {0}};
    FOR_EACH (const Expr *field, update.fields) {
      LIST_PUSH(system->arena, result.fields, facts_simplify(facts, field));
    }
    const Expr *idle = update.kind == STMT_ASSIGN
                           ? facts_simplify(facts, expr_variable(system->pool, update.index))
                           : expr_constant(system->pool, 0);
    if (result.value != idle)
      LIST_PUSH(system->arena, results, result);
  }
  return results;
}

/* ---- Statements ---- */

typedef struct {
  Facts *facts;
  Arena *scratch;
  UpdateList assigned; /* on the path that is being followed */
  UpdateList results;
} Execution;

static Update *find_assignment(UpdateList assigned, guint variable) {
  for (guint i = 0; i < assigned.len; i++) {
    if (assigned.items[i].index == variable)
      return &assigned.items[i];
  }
  return NULL;
}

static const Expr *value_in(const Execution *execution, UpdateList assigned, guint variable) {
  const System *system = execution->facts->system;
  const Update *update = find_assignment(assigned, variable);
  if (update)
    return update->value;
  return system->variables.items[variable].is_temporary
             ? expr_constant(system->pool, 0)
             : simplify_node(expr_variable(system->pool, variable), execution->facts);
}

/* No body reads a queue after it has changed it. */
static const Expr *current_node(const Expr *expr, void *data) {
  const Execution *execution = data;
  return expr->kind == EXPR_VARIABLE ? value_in(execution, execution->assigned, expr->index)
                                     : simplify_node(expr, execution->facts);
}

static const Expr *current(Execution *execution, const Expr *expr) {
  g_auto(Rewriter)
      rewriter = {.pool = execution->facts->system->pool, .expr = current_node, .data = execution};
  return rewrite_expr(&rewriter, expr);
}

static void assign(Execution *execution, guint variable, const Expr *value) {
  Update *update = find_assignment(execution->assigned, variable);
  if (update)
    update->value = value;
  else
    LIST_PUSH(execution->scratch, execution->assigned,
              ((Update){.kind = STMT_ASSIGN, .index = variable, .value = value}));
}

static void execute(Execution *execution, const Stmt *stmt, const Expr *path);

static void execute_if(Execution *execution, const Stmt *stmt, const Expr *path) {
  ExprPool *pool = execution->facts->system->pool;
  const Expr *test = current(execution, stmt->value);
  if (test->kind == EXPR_CONSTANT) {
    execute(execution, stmt->body.items[!test->value], path);
    return;
  }
  UpdateList before = {0};
  FOR_EACH (const Update update, execution->assigned) {
    LIST_PUSH(execution->scratch, before, update);
  }
  execute(execution, stmt->body.items[0], expr_and(pool, path, test));
  const UpdateList then = execution->assigned;
  execution->assigned = before;
  execute(execution, stmt->body.items[1], expr_and(pool, path, expr_not(pool, test)));
  FOR_EACH (const Update update, then) {
    assign(execution, update.index, value_in(execution, execution->assigned, update.index));
  }
  for (guint i = 0; i < execution->assigned.len; i++) {
    Update *update = &execution->assigned.items[i];
    update->value = expr_if(pool, test, value_in(execution, then, update->index), update->value);
  }
}

static void execute_on_queue(Execution *execution, const Stmt *stmt, const Expr *path) {
  const System *system = execution->facts->system;
  if (stmt->kind == STMT_FLUSH && !system->processes.items[stmt->index].defers)
    return;
  Update update = {.kind = stmt->kind, .index = stmt->index, .value = path};
  FOR_EACH (const Expr *field, stmt->fields) {
    LIST_PUSH(system->arena, update.fields, current(execution, field));
  }
  LIST_PUSH(system->arena, execution->results, update);
}

static void execute(Execution *execution, const Stmt *stmt, const Expr *path) {
  switch (stmt->kind) {
  case STMT_IF: execute_if(execution, stmt, path); break;
  case STMT_ASSIGN: assign(execution, stmt->index, current(execution, stmt->value)); break;
  case STMT_SEND:
  case STMT_TAKE:
  case STMT_DEFER:
  case STMT_FLUSH: execute_on_queue(execution, stmt, path); break;
  default:
    for (guint i = 0; i < stmt->body.len; i++)
      execute(execution, stmt->body.items[i], path);
  }
}

UpdateList facts_execute(Facts *facts, const Stmt *body) {
  const System *system = facts->system;
  g_autoptr(Arena) scratch = arena_new();
  Execution execution = {.facts = facts, .scratch = scratch};
  if (body)
    execute(&execution, body, expr_constant(system->pool, 1));
  FOR_EACH (const Update update, execution.assigned) {
    const Variable *variable = &system->variables.items[update.index];
    if (!variable->is_temporary && !range_is_constant(variable->range))
      LIST_PUSH(system->arena, execution.results, update);
  }
  return facts_simplify_updates(facts, execution.results);
}
