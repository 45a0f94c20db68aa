#include "statemachines/system/rewrite.h"

enum { FEW_OPERANDS = 8, PAGE = 16, RECENT_PAGES = 64 };

/* ---- What is known of each node ---- */

/* Nodes that are made together are mostly walked together. So entries lie in pages by their ids,
 * and a walk of a large system stays in the cache, as it would not with an entry hashed anywhere.
 */
struct NodeTable {
  Arena *arena;
  GHashTable *pages; /* by 1 + their number */
  struct {
    guint number;
    gconstpointer *entries;
  } recent[RECENT_PAGES];
};

static gconstpointer *entry_of(NodeTable **known, guint id, bool is_statement) {
  if (!*known) {
    Arena *arena = arena_new();
    *known = ARENA_NEW(arena, NodeTable);
    (*known)->arena = arena;
    (*known)->pages = arena_table(arena);
  }
  NodeTable *table = *known;
  const guint number = 1 + id / PAGE * 2 + is_statement;
  const guint place = number % RECENT_PAGES;
  if (table->recent[place].number != number) {
    gconstpointer *entries = g_hash_table_lookup(table->pages, GUINT_TO_POINTER(number));
    if (!entries) {
      entries = ARENA_ARRAY(table->arena, gconstpointer, PAGE);
      g_hash_table_insert(table->pages, GUINT_TO_POINTER(number), (gpointer)entries);
    }
    table->recent[place].number = number;
    table->recent[place].entries = entries;
  }
  return &table->recent[place].entries[id % PAGE];
}

static void forget_nodes(NodeTable **known) {
  if (*known)
    arena_free((*known)->arena);
  *known = NULL;
}

/* ---- Rewriting ---- */

const Expr *rewrite_expr(Rewriter *rewriter, const Expr *expr) {
  if (!rewriter->expr || !expr)
    return expr;
  if (expr->count == 0)
    return rewriter->expr(expr, rewriter->data);
  gconstpointer *done = entry_of(&rewriter->done, expr->id, false);
  if (*done)
    return *done;
  const Expr *few[FEW_OPERANDS];
  g_autofree const Expr **many =
      expr->count > FEW_OPERANDS ? g_new(const Expr *, expr->count) : NULL;
  const Expr **operands = many ? many : few;
  for (guint i = 0; i < expr->count; i++)
    operands[i] = rewrite_expr(rewriter, expr->operands[i]);
  const Expr *result = expr_rebuild(rewriter->pool, expr, operands);
  /* A leaf that simplifying lays bare is already a result, and must not be substituted again. */
  if (result->count > 0)
    result = rewriter->expr(result, rewriter->data);
  *done = result;
  return result;
}

static ExprList rewrite_exprs(Rewriter *rewriter, ExprList exprs, bool *changed) {
  ExprList results = {0};
  FOR_EACH (const Expr *expr, exprs) {
    LIST_PUSH(expr_pool_arena(rewriter->pool), results, rewrite_expr(rewriter, expr));
    *changed |= LIST_LAST(results) != expr;
  }
  return results;
}

static const Stmt *rewrite_plain(Rewriter *rewriter, const Stmt *stmt) {
  Stmt shape = *stmt;
  shape.value = rewrite_expr(rewriter, stmt->value);
  bool changed = shape.value != stmt->value;
  shape.fields = rewrite_exprs(rewriter, stmt->fields, &changed);
  if (stmt->event) {
    Event *event = ARENA_NEW(expr_pool_arena(rewriter->pool), Event);
    *event = *stmt->event;
    event->arguments = rewrite_exprs(rewriter, event->arguments, &changed);
    shape.event = event;
  }
  if (changed)
    stmt = stmt_new(rewriter->pool, shape);
  return rewriter->stmt ? rewriter->stmt(stmt, rewriter->data) : stmt;
}

static const Stmt *rewrite_compound(Rewriter *rewriter, const Stmt *stmt) {
  const Expr *test = rewrite_expr(rewriter, stmt->value);
  bool changed = test != stmt->value;
  g_autofree const Stmt **parts = g_new0(const Stmt *, stmt->body.len + 1);
  for (guint i = 0; i < stmt->body.len; i++) {
    parts[i] = rewrite_stmt(rewriter, stmt->body.items[i]);
    changed |= parts[i] != stmt->body.items[i];
  }
  if (!changed)
    return stmt;
  if (stmt->kind == STMT_BLOCK)
    return stmt_block(rewriter->pool, stmt->text, parts[0]);
  if (stmt->kind == STMT_IF)
    return stmt_if(rewriter->pool, test, parts[0], parts[1]);
  return stmt_sequence(rewriter->pool, (StmtList){.items = parts, .len = stmt->body.len});
}

const Stmt *rewrite_stmt(Rewriter *rewriter, const Stmt *stmt) {
  gconstpointer *done = entry_of(&rewriter->done, stmt->id, true);
  if (!*done)
    *done = stmt->body.len > 0 ? rewrite_compound(rewriter, stmt) : rewrite_plain(rewriter, stmt);
  return *done;
}

void rewrite_actions(Rewriter *rewriter, System *system) {
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    action->guard = rewrite_expr(rewriter, action->guard);
    action->body = expr_is_constant(action->guard, 0) ? stmt_nothing(system->pool)
                                                      : rewrite_stmt(rewriter, action->body);
  }
  for (guint i = 0; i < system->timers.len; i++)
    system->timers.items[i].runs = rewrite_expr(rewriter, system->timers.items[i].runs);
}

void rewriter_clear(Rewriter *rewriter) { forget_nodes(&rewriter->done); }

/* ---- Visiting ---- */

static bool is_first_visit(Visitor *visitor, guint id, bool is_statement) {
  gconstpointer *seen = entry_of(&visitor->seen, id, is_statement);
  const bool is_first = !*seen;
  *seen = visitor;
  return is_first;
}

void visit_expr(Visitor *visitor, const Expr *expr) {
  if (!visitor->expr || !expr || !is_first_visit(visitor, expr->id, false))
    return;
  for (guint i = 0; i < expr->count; i++)
    visit_expr(visitor, expr->operands[i]);
  visitor->expr(expr, visitor->data);
}

void visit_stmt(Visitor *visitor, const Stmt *stmt) {
  if (!stmt || !is_first_visit(visitor, stmt->id, true))
    return;
  visit_expr(visitor, stmt->value);
  FOR_EACH (const Expr *field, stmt->fields) {
    visit_expr(visitor, field);
  }
  FOR_EACH (const Stmt *part, stmt->body) {
    visit_stmt(visitor, part);
  }
  if (visitor->stmt)
    visitor->stmt(stmt, visitor->data);
}

void visit_action(Visitor *visitor, const Action *action) {
  visit_expr(visitor, action->guard);
  visit_stmt(visitor, action->body);
}

void visitor_clear(Visitor *visitor) { forget_nodes(&visitor->seen); }

guint stmt_heaviest_path(const Stmt *stmt, guint (*weigh)(const Stmt *stmt, void *data), void *data,
                         bool multiplies, GHashTable *known) {
  if (stmt->body.len == 0)
    return weigh(stmt, data);
  gpointer cached = NULL;
  if (g_hash_table_lookup_extended(known, stmt, NULL, &cached))
    return GPOINTER_TO_UINT(cached);
  guint64 total = multiplies;
  FOR_EACH (const Stmt *part, stmt->body) {
    const guint weight = stmt_heaviest_path(part, weigh, data, multiplies, known);
    if (stmt->kind == STMT_IF)
      total = MAX(total, weight);
    else
      total = MIN(multiplies ? total * weight : total + weight, G_MAXUINT16);
  }
  g_hash_table_insert(known, (gpointer)stmt, GUINT_TO_POINTER((guint)total));
  return (guint)total;
}

static const Expr *fold_expr(const Expr *expr, void *data) {
  const System *system = data;
  Range range = RANGE_INT32;
  if (expr->kind == EXPR_VARIABLE)
    range = system->variables.items[expr->index].range;
  else if (expr->kind == EXPR_HEAD)
    range = system->processes.items[expr->index].fields.items[expr->value];
  else if (expr->kind == EXPR_LENGTH)
    range = (Range){0, (gint32)system->processes.items[expr->index].capacity};
  return range_is_constant(range) ? expr_constant(system->pool, range.min) : expr;
}

static const Stmt *fold_stmt(const Stmt *stmt, void *data) {
  const System *system = data;
  const bool is_idle = (stmt->kind == STMT_ASSIGN &&
                        range_is_constant(system->variables.items[stmt->index].range)) ||
                       (stmt->kind == STMT_FLUSH && !system->processes.items[stmt->index].defers) ||
                       (stmt->kind == STMT_EMIT && expr_is_constant(stmt->value, 0));
  return is_idle ? stmt_nothing(system->pool) : stmt;
}

void system_fold_constants(System *system) {
  g_auto(Rewriter)
      folder = {.pool = system->pool, .expr = fold_expr, .stmt = fold_stmt, .data = system};
  rewrite_actions(&folder, system);
}

Rewriter constant_folder(const System *system) {
  return (Rewriter){.pool = system->pool, .expr = fold_expr, .data = (void *)system};
}

const Expr *system_fold_expr(const System *system, const Expr *expr) {
  g_auto(Rewriter) folder = constant_folder(system);
  return rewrite_expr(&folder, expr);
}
