/* reduce_by_slicing(). */
#include "statemachines/reduce/reduce.h"
#include "statemachines/system/rewrite.h"

typedef struct {
  System *system;
  const Interest *interest;
  GHashTable *needed; /* variables and heads, as expressions */
} Slice;

static void need(const Expr *expr, void *data) {
  const Slice *slice = data;
  if (expr->kind == EXPR_VARIABLE || expr->kind == EXPR_HEAD)
    g_hash_table_add(slice->needed, (gpointer)expr);
}

static bool needs_variable(const Slice *slice, guint variable) {
  return g_hash_table_contains(slice->needed, expr_variable(slice->system->pool, variable));
}

static bool needs_field(const Slice *slice, guint process, guint field) {
  return field == FIELD_SIGNAL ||
         g_hash_table_contains(slice->needed, expr_head(slice->system->pool, process, field));
}

static const Stmt *slice_send(const Slice *slice, const Stmt *send) {
  ExprPool *pool = slice->system->pool;
  Stmt sliced = *send;
  sliced.fields = (ExprList){0};
  for (guint i = 0; i < send->fields.len; i++)
    LIST_PUSH(slice->system->arena, sliced.fields,
              needs_field(slice, send->index, i) ? send->fields.items[i] : expr_constant(pool, 0));
  return stmt_new(pool, sliced);
}

static const Stmt *slice_stmt(const Stmt *stmt, void *data) {
  const Slice *slice = data;
  bool is_kept = true;
  switch (stmt->kind) {
  case STMT_SEND: return slice_send(slice, stmt);
  case STMT_ASSIGN: is_kept = needs_variable(slice, stmt->index); break;
  case STMT_MARK:
    is_kept = stmt->index == MARK_DISCARD ? slice->interest->keeps_discards
                                          : slice->interest->keeps_coverage;
    break;
  case STMT_EVENT:
  case STMT_TRACE: is_kept = false; break;
  default: break;
  }
  return is_kept ? stmt : stmt_nothing(slice->system->pool);
}

/* What is left once the assignments to all else are gone reads more, until it does not.
 * False if it has to stop before. */
static bool find_needed(Slice *slice) {
  const System *system = slice->system;
  g_auto(Visitor) reader = {.expr = need, .data = slice};
  FOR_EACH (const Expr *expr, slice->interest->watched) {
    visit_expr(&reader, expr);
  }
  visit_expr(&reader, slice->interest->deadlock);
  FOR_EACH (Action action, system->actions) {
    visit_expr(&reader, action.guard);
  }
  FOR_EACH (const Timer timer, system->timers) {
    visit_expr(&reader, timer.runs);
    visit_expr(&reader, expr_variable(system->pool, system->clocks.items[timer.clock].variable));
  }
  for (guint before = G_MAXUINT; before != g_hash_table_size(slice->needed);) {
    before = g_hash_table_size(slice->needed);
    g_auto(Rewriter) slicer = {.pool = system->pool, .stmt = slice_stmt, .data = slice};
    FOR_EACH (Action action, system->actions) {
      if (reduction_must_stop(slice->interest))
        return false;
      if (!expr_is_constant(action.guard, 0))
        visit_stmt(&reader, rewrite_stmt(&slicer, action.body));
    }
  }
  return true;
}

void reduce_by_slicing(System *system, const Interest *interest) {
  g_autoptr(GHashTable) needed = g_hash_table_new(NULL, NULL);
  Slice slice = {system, interest, needed};
  if (!find_needed(&slice))
    return;
  g_auto(Rewriter) slicer = {.pool = system->pool, .stmt = slice_stmt, .data = &slice};
  rewrite_actions(&slicer, system);
  for (guint i = 0; i < interest->own_variables; i++) {
    Variable *variable = &system->variables.items[i];
    if (!needs_variable(&slice, i))
      variable->range = (Range){variable->initial, variable->initial};
  }
  for (guint i = 0; i < system->processes.len; i++) {
    for (guint field = 0; field < system->processes.items[i].fields.len; field++) {
      if (!needs_field(&slice, i, field))
        system->processes.items[i].fields.items[field] = (Range){0};
    }
  }
}
