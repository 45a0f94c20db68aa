#include "observers/moves/explicit.h"

#include "observers/registers/recurrence.h"
#include "observers/registers/simplify.h"
#include "observers/registers/unfold.h"

/* The same automaton with each state twice. The second is recurrent, and says that a recurrent
 * state has been entered since the last letter, so that only letters make progress. */
static RegisterAutomaton remember_recurrence(const RegisterAutomaton *automaton) {
  RegisterAutomaton doubled = {.context = automaton->context};
  FOR_EACH (ObserverState state, automaton->states) {
    state.is_recurrent = false;
    automaton_add_state(&doubled, state);
    state.is_recurrent = true;
    automaton_add_state(&doubled, state);
  }
  FOR_EACH (const Move move, automaton->moves) {
    const bool enters = automaton->states.items[move.to].is_recurrent;
    automaton_add_move(&doubled, 2 * move.from, 2 * move.to + enters, move);
    automaton_add_move(&doubled, 2 * move.from + 1, 2 * move.to + (enters || move.letters.len == 0),
                       move);
  }
  return doubled;
}

RegisterAutomaton explicit_automaton(const Builder *outer, const Term *term, bool may_last) {
  ObserverContext *context = outer->context;
  const guint registers = context->registers.len;
  Builder builder = {.context = context,
                     .alphabet = outer->alphabet,
                     .node_of_kind = outer->node_of_kind,
                     .inexact = NO_INDEX,
                     .scope = outer->scope,
                     .is_explicit = true};
  const Node *root = node_build_root(&builder, term);
  if (builder.refresh.len > 0)
    context_refuse(context, context->place,
                   "has a condition inside a `not` that lies inside another `not` or an `assert`",
                   NULL);
  RegisterAutomaton automaton = {.context = context};
  const guint running = automaton_add_state(&automaton, (ObserverState){.name = ""});
  const guint done = automaton_add_state(&automaton, (ObserverState){.is_accepting = true});
  const guint lost = automaton_add_state(&automaton, (ObserverState){.gives_up = true});
  if (may_last) {
    const guint recurrent = automaton_add_recurrence(
        &automaton, (Recurrence){root->moves, running, lost, root->lasts, builder.seen});
    automaton_add_move(&automaton, recurrent, done, (Move){.guard = root->is_final});
  } else {
    FOR_EACH (const Move move, root->moves) {
      automaton_add_move(&automaton, running, move.overflows ? lost : running, move);
    }
  }
  automaton_add_move(&automaton, running, done, (Move){.guard = root->is_final});
  automaton_simplify(&automaton);
  automaton = automaton_unfold(&automaton, UNFOLD_EVERYTHING);
  context->registers.len = registers;
  return may_last ? remember_recurrence(&automaton) : automaton;
}
