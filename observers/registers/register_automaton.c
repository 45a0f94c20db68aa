/* The graph of a draft: building it, and cutting what is of no use. */
#include "observers/registers/register_automaton.h"

enum { STATE_LIMIT = 50000, MOVE_LIMIT = 250000 };

guint draft_add_state(Draft *draft, ObserverState state) {
  LIST_PUSH(draft->bench->arena, draft->states, state);
  workbench_allows(draft->bench, draft->states.len, STATE_LIMIT, "states");
  return draft->states.len - 1;
}

void draft_add_move(Draft *draft, guint from, guint to, Move move) {
  if (expr_is_constant(move.guard, 0) ||
      !workbench_allows(draft->bench, draft->moves.len + 1, MOVE_LIMIT, "moves"))
    return;
  move.from = from;
  move.to = to;
  LIST_PUSH(draft->bench->arena, draft->moves, move);
}

const IndexList *draft_outgoing(const Draft *draft) {
  Arena *arena = draft->bench->arena;
  IndexList *outgoing = ARENA_ARRAY(arena, IndexList, draft->states.len);
  for (guint i = 0; i < draft->moves.len; i++)
    LIST_PUSH(arena, outgoing[draft->moves.items[i].from], i);
  return outgoing;
}

/* Which states the moves lead to from `sources`, or if `backwards` lead from. */
static const bool *connected(const Draft *draft, IndexList sources, bool backwards) {
  Arena *arena = draft->bench->arena;
  IndexList *neighbours = ARENA_ARRAY(arena, IndexList, draft->states.len);
  FOR_EACH (const Move move, draft->moves) {
    LIST_PUSH(arena, neighbours[backwards ? move.to : move.from], backwards ? move.from : move.to);
  }
  bool *is_found = ARENA_ARRAY(arena, bool, draft->states.len);
  FOR_EACH (const guint state, sources) {
    if (!is_found[state])
      set_gather(arena, &sources, neighbours[state]);
    is_found[state] = true;
  }
  return is_found;
}

void draft_trim(Draft *draft) {
  Arena *arena = draft->bench->arena;
  IndexList goals = {0};
  for (guint i = 0; i < draft->states.len; i++) {
    const ObserverState *state = &draft->states.items[i];
    if (state->is_accepting || state->is_recurrent || state->gives_up)
      LIST_PUSH(arena, goals, i);
  }
  const bool *is_reached = connected(draft, set_of(arena, 0), false);
  const bool *is_useful = connected(draft, goals, true);

  Draft kept = {.bench = draft->bench};
  guint *numbers = ARENA_ARRAY(arena, guint, draft->states.len);
  for (guint i = 0; i < draft->states.len; i++) {
    if (i == 0 || (is_reached[i] && is_useful[i]))
      numbers[i] = draft_add_state(&kept, draft->states.items[i]);
  }
  FOR_EACH (const Move move, draft->moves) {
    if (is_reached[move.from] && is_useful[move.to])
      draft_add_move(&kept, numbers[move.from], numbers[move.to], move);
  }
  *draft = kept;
}
