#include "observers/registers/register_automaton.h"

enum { STATE_LIMIT = 50000, MOVE_LIMIT = 250000 };

guint automaton_add_state(RegisterAutomaton *automaton, ObserverState state) {
  LIST_PUSH(automaton->context->arena, automaton->states, state);
  context_allows(automaton->context, automaton->states.len, STATE_LIMIT, "states");
  return automaton->states.len - 1;
}

void automaton_add_move(RegisterAutomaton *automaton, guint from, guint to, Move move) {
  if (expr_is_constant(move.guard, 0) ||
      !context_allows(automaton->context, automaton->moves.len + 1, MOVE_LIMIT, "moves"))
    return;
  move.from = from;
  move.to = to;
  LIST_PUSH(automaton->context->arena, automaton->moves, move);
}

const IndexList *automaton_outgoing(const RegisterAutomaton *automaton) {
  Arena *arena = automaton->context->arena;
  IndexList *outgoing = ARENA_ARRAY(arena, IndexList, automaton->states.len);
  for (guint i = 0; i < automaton->moves.len; i++)
    LIST_PUSH(arena, outgoing[automaton->moves.items[i].from], i);
  return outgoing;
}

/* Which states the moves lead to from `sources`, or if `backwards` lead from. */
static const bool *connected(const RegisterAutomaton *automaton, IndexList sources,
                             bool backwards) {
  Arena *arena = automaton->context->arena;
  IndexList *neighbours = ARENA_ARRAY(arena, IndexList, automaton->states.len);
  FOR_EACH (const Move move, automaton->moves) {
    LIST_PUSH(arena, neighbours[backwards ? move.to : move.from], backwards ? move.from : move.to);
  }
  bool *is_found = ARENA_ARRAY(arena, bool, automaton->states.len);
  FOR_EACH (const guint state, sources) {
    if (!is_found[state])
      set_gather(arena, &sources, neighbours[state]);
    is_found[state] = true;
  }
  return is_found;
}

/* Knapp and Wuttke, section 5.1. They cut states while they build a product; here it is a pass
 * afterwards. */
void automaton_trim(RegisterAutomaton *automaton) {
  Arena *arena = automaton->context->arena;
  IndexList goals = {0};
  for (guint i = 0; i < automaton->states.len; i++) {
    const ObserverState *state = &automaton->states.items[i];
    if (state->is_accepting || state->is_recurrent || state->gives_up)
      LIST_PUSH(arena, goals, i);
  }
  const bool *is_reached = connected(automaton, set_of(arena, 0), false);
  const bool *is_useful = connected(automaton, goals, true);

  RegisterAutomaton kept = {.context = automaton->context};
  guint *numbers = ARENA_ARRAY(arena, guint, automaton->states.len);
  for (guint i = 0; i < automaton->states.len; i++) {
    if (i == 0 || (is_reached[i] && is_useful[i]))
      numbers[i] = automaton_add_state(&kept, automaton->states.items[i]);
  }
  FOR_EACH (const Move move, automaton->moves) {
    if (is_reached[move.from] && is_useful[move.to])
      automaton_add_move(&kept, numbers[move.from], numbers[move.to], move);
  }
  *automaton = kept;
}
