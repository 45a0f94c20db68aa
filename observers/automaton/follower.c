#include "observers/automaton/follower.h"

#include "base/index_set.h"
#include "statemachines/system/rewrite.h"

typedef struct {
  Arena *arena;
  IndexList variables;
} Assigned;

static void note_variable(const Stmt *stmt, void *data) {
  Assigned *assigned = data;
  if (stmt->kind == STMT_ASSIGN)
    LIST_PUSH(assigned->arena, assigned->variables, stmt->index);
}

IndexList observer_variables(Arena *arena, const Observer *observer) {
  Assigned assigned = {arena, set_of(arena, observer->state_variable)};
  g_auto(Visitor) visitor = {.stmt = note_variable, .data = &assigned};
  FOR_EACH (ObserverMove move, observer->moves) {
    visit_stmt(&visitor, move.body);
  }
  return set_from(assigned.variables);
}

Follower follower_new(Arena *arena, const Observer *observer, Interpreter *interpreter) {
  ObserverMoveList *outgoing = ARENA_ARRAY(arena, ObserverMoveList, observer->states.len);
  for (guint i = 0; i < observer->moves.len; i++) {
    const ObserverMove *move = &observer->moves.items[i];
    LIST_PUSH(arena, outgoing[move->from], move);
  }
  return (Follower){observer, interpreter, outgoing, observer_variables(arena, observer)};
}

static bool fits(const ObserverMove *move, IndexList letters, guint read) {
  /* Before the step's first letter, a condition would be read too late. */
  if (move->letters.len == 0)
    return read > 0 || letters.len == 0;
  return read < letters.len && set_has(move->letters, letters.items[read]);
}

bool follower_try(const Follower *follower, const ObserverMove *move, IndexList letters, guint read,
                  gint32 *state) {
  if (!fits(move, letters, read) ||
      (move->guard && !interpreter_evaluate(follower->interpreter, move->guard, state)))
    return false;
  interpreter_run(follower->interpreter, move->body, state);
  state[follower->observer->state_variable] = (gint32)move->to;
  return true;
}
