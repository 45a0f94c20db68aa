/* reduce_by_slicing(). */
#include "statemachines/reduce.h"
#include "statemachines/rewrite.h"

/* ---- Objects ---- */

/* Union-find over the processes, then the variables, then the observer. */
typedef struct {
  const System *system;
  guint *parents;
  guint current;
} Components;

static guint root_of(const Components *components, guint node) {
  guint *parents = components->parents;
  while (parents[node] != node)
    node = parents[node] = parents[parents[node]];
  return node;
}

static void link_to(const Components *components, guint node) {
  components->parents[root_of(components, node)] = root_of(components, components->current);
}

static guint observer_node(const System *system) {
  return system->processes.len + system->variables.len;
}

static void connect_expr(const Expr *expr, void *data) {
  const Components *components = data;
  if (expr->kind == EXPR_VARIABLE)
    link_to(components, components->system->processes.len + expr->index);
  else if (expr->kind == EXPR_HEAD || expr->kind == EXPR_LENGTH)
    link_to(components, expr->index);
}

static void connect_stmt(const Stmt *stmt, void *data) {
  const Components *components = data;
  if (stmt->kind == STMT_ASSIGN)
    link_to(components, components->system->processes.len + stmt->index);
  else if (stmt->kind == STMT_SEND)
    link_to(components, stmt->index);
  else if (stmt->kind == STMT_EMIT)
    link_to(components, observer_node(components->system));
}

/* An object that shares no message and no variable, however indirectly, with
 * what is watched may as well stand still. */
static void stop_unrelated_objects(System *system, const Interest *interest) {
  const guint observer = observer_node(system);
  g_autofree guint *parents = g_new(guint, observer + 1);
  for (guint i = 0; i <= observer; i++)
    parents[i] = i;
  Components components = {system, parents, observer};
  g_auto(Visitor) visitor = {.expr = connect_expr, .stmt = connect_stmt, .data = &components};
  FOR_EACH (const Expr *expr, interest->watched) {
    visit_expr(&visitor, expr);
  }
  FOR_EACH (Action action, system->actions) {
    const guint node = action.process == NO_PROCESS ? observer : action.process;
    if (node != components.current)
      visitor_clear(&visitor);
    components.current = node;
    visit_action(&visitor, &action);
  }
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    if (action->process != NO_PROCESS &&
        root_of(&components, action->process) != root_of(&components, observer))
      action->guard = expr_constant(system->pool, 0);
  }
}

/* ---- Data ---- */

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

/* What is left once the assignments to all else are gone reads more, until it does not. */
static void find_needed(Slice *slice) {
  const System *system = slice->system;
  g_auto(Visitor) reader = {.expr = need, .data = slice};
  FOR_EACH (const Expr *expr, slice->interest->watched) {
    visit_expr(&reader, expr);
  }
  FOR_EACH (const Expr *expr, slice->interest->read) {
    visit_expr(&reader, expr);
  }
  FOR_EACH (Action action, system->actions) {
    visit_expr(&reader, action.guard);
  }
  for (guint before = G_MAXUINT; before != g_hash_table_size(slice->needed);) {
    before = g_hash_table_size(slice->needed);
    g_auto(Rewriter) slicer = {.pool = system->pool, .stmt = slice_stmt, .data = slice};
    FOR_EACH (Action action, system->actions) {
      if (!expr_is_constant(action.guard, 0))
        visit_stmt(&reader, rewrite_stmt(&slicer, action.body));
    }
  }
}

void reduce_by_slicing(System *system, const Interest *interest) {
  if (interest->is_local)
    stop_unrelated_objects(system, interest);
  g_autoptr(GHashTable) needed = g_hash_table_new(NULL, NULL);
  Slice slice = {system, interest, needed};
  find_needed(&slice);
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
