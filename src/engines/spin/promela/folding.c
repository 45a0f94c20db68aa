#include "src/engines/spin/promela/folding.h"

#include "statemachines/system/rewrite.h"

static const Observer *fold_observer(Arena *arena, Rewriter *folder, const Observer *observer) {
  Observer *folded = ARENA_NEW(arena, Observer);
  *folded = *observer;
  folded->moves.items = NULL;
  folded->moves.len = folded->moves.capacity = 0;
  FOR_EACH (ObserverMove move, observer->moves) {
    move.guard = rewrite_expr(folder, move.guard);
    move.body = move.body ? rewrite_stmt(folder, move.body) : NULL;
    LIST_PUSH(arena, folded->moves, move);
  }
  return folded;
}

const Query *query_folded(Arena *arena, const Query *query) {
  System *system = system_fork(arena, query->system);
  g_auto(Rewriter) folder = constant_folder(system);
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    action->guard = rewrite_expr(&folder, action->guard);
    action->eager = rewrite_expr(&folder, action->eager);
    action->body = action->body ? rewrite_stmt(&folder, action->body) : NULL;
  }
  Query *folded = ARENA_NEW(arena, Query);
  folded->system = system;
  folded->observer = query->observer ? fold_observer(arena, &folder, query->observer) : NULL;
  FOR_EACH (Goal goal, query->goals) {
    goal.condition = rewrite_expr(&folder, goal.condition);
    LIST_PUSH(arena, folded->goals, goal);
  }
  return folded;
}
