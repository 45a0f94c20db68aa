/* The reductions that rest on groups of objects which share no message and no variable. In a
 * timed system there are none: all share the time, and any can stop it. */
#include "statemachines/reduce/reduce.h"
#include "statemachines/system/rewrite.h"

/* Union-find over the processes, the variables, the actions and the observer. */
typedef struct {
  const System *system;
  guint *parents;
  guint current;
} Components;

static guint variable_node(const System *system, guint variable) {
  return system->processes.len + variable;
}

/* The environment has no state that would tie its steps to each other. */
static guint action_node(const System *system, guint action) {
  const guint process = system->actions.items[action].process;
  if (process != NO_PROCESS && system->processes.items[process].capacity > 0)
    return process;
  return variable_node(system, system->variables.len) + action;
}

static guint observer_node(const System *system) {
  return variable_node(system, system->variables.len) + system->actions.len;
}

static guint root_of(const Components *components, guint node) {
  guint *parents = components->parents;
  while (parents[node] != node)
    node = parents[node] = parents[parents[node]];
  return node;
}

static void link_to(const Components *components, guint node) {
  components->parents[root_of(components, node)] = root_of(components, components->current);
}

static void link_expr(const Expr *expr, void *data) {
  const Components *components = data;
  if (expr->kind == EXPR_VARIABLE)
    link_to(components, variable_node(components->system, expr->index));
  else if (expr->kind == EXPR_HEAD || expr->kind == EXPR_LENGTH)
    link_to(components, expr->index);
}

static void link_stmt(const Stmt *stmt, void *data) {
  const Components *components = data;
  if (stmt->kind == STMT_ASSIGN)
    link_to(components, variable_node(components->system, stmt->index));
  else if (stmt->kind == STMT_SEND)
    link_to(components, stmt->index);
  else if (stmt->kind == STMT_EMIT)
    link_to(components, observer_node(components->system));
}

static Components find_components(Arena *arena, const System *system, const Interest *interest) {
  const guint observer = observer_node(system);
  Components components = {system, ARENA_ARRAY(arena, guint, observer + 1), observer};
  for (guint i = 0; i <= observer; i++)
    components.parents[i] = i;
  g_auto(Visitor) visitor = {.expr = link_expr, .stmt = link_stmt, .data = &components};
  FOR_EACH (const Expr *expr, interest->watched) {
    visit_expr(&visitor, expr);
  }
  for (guint i = 0; i < system->actions.len; i++) {
    if (reduction_must_stop(interest))
      break;
    if (action_node(system, i) != components.current)
      visitor_clear(&visitor);
    components.current = action_node(system, i);
    visit_action(&visitor, &system->actions.items[i]);
  }
  return components;
}

void reduce_to_watched_objects(System *system, const Interest *interest) {
  if (system->is_timed)
    return;
  g_autoptr(Arena) arena = arena_new();
  const Components components = find_components(arena, system, interest);
  if (reduction_must_stop(interest))
    return;
  const guint watched = root_of(&components, observer_node(system));
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    if (action->process != NO_PROCESS && root_of(&components, action_node(system, i)) != watched)
      action->guard = expr_constant(system->pool, 0);
  }
}

/* By group, from 1: it and all the groups before it are stuck. */
static ExprList stuck_up_to(Arena *arena, const System *system, const Interest *interest,
                            const Components *components, const guint *groups, guint count) {
  ExprList *members = ARENA_ARRAY(arena, ExprList, count + 1);
  for (guint i = 0; i < interest->stuck.len; i++)
    LIST_PUSH(arena, members[groups[root_of(components, i)]],
              system_fold_expr(system, interest->stuck.items[i]));
  ExprList stuck = {0};
  LIST_PUSH(arena, stuck, expr_constant(system->pool, interest->stuck.len > 0));
  for (guint group = 1; group <= count; group++) {
    const Expr *all =
        expr_and(system->pool, LIST_LAST(stuck), expr_all(system->pool, members[group]));
    LIST_PUSH(arena, stuck, expr_named(system->pool, "earlier groups are stuck", all));
  }
  return stuck;
}

/* The first step chooses a group, and only that one moves. Whatever a group can do, it
 * can do alone. A deadlock needs them all, so a group also gets its turn once those
 * before it are stuck. */
void reduce_to_one_group_at_a_time(System *system, const Interest *interest) {
  if (system->is_timed)
    return;
  g_autoptr(Arena) arena = arena_new();
  ExprPool *pool = system->pool;
  const Components components = find_components(arena, system, interest);
  if (reduction_must_stop(interest))
    return;
  guint *groups = ARENA_ARRAY(arena, guint, observer_node(system) + 1); /* by root, from 1 */
  guint *group_of = ARENA_ARRAY(arena, guint, system->actions.len);
  guint count = 0;
  for (guint i = 0; i < system->actions.len; i++) {
    guint *group = &groups[root_of(&components, action_node(system, i))];
    if (expr_is_constant(system->actions.items[i].guard, 0))
      continue;
    group_of[i] = *group = *group != 0 ? *group : ++count;
  }
  if (count < 2)
    return;
  const ExprList stuck = stuck_up_to(arena, system, interest, &components, groups, count);
  const guint moving = system_add_variable(
      system,
      (Variable){.name = "moving group", .process = NO_PROCESS, .range = {0, (gint32)count}});
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    const gint32 group = (gint32)group_of[i];
    if (group == 0)
      continue;
    const Expr *is_moving = expr_holds(pool, moving, group);
    const Expr *is_next =
        expr_and(pool, expr_holds(pool, moving, group - 1), stuck.items[group - 1]);
    action->guard =
        expr_and(pool, action->guard,
                 expr_or(pool, expr_or(pool, is_moving, expr_holds(pool, moving, 0)), is_next));
    action->body = stmt_then(pool, action->body, stmt_set(pool, moving, group));
    if (action->eager)
      action->eager = expr_and(pool, action->eager, is_moving);
  }
}
