#include "observers/moves/explicit.h"

#include "observers/registers/recurrence.h"
#include "observers/registers/simplify.h"
#include "observers/registers/unfold.h"

/* The same automaton with each state twice. The second is recurrent, and says that a recurrent
 * state has been entered since the last letter, so that only letters make progress. */
static Draft remember_recurrence(const Draft *draft) {
  Draft doubled = {.bench = draft->bench};
  FOR_EACH (ObserverState state, draft->states) {
    state.is_recurrent = false;
    draft_add_state(&doubled, state);
    state.is_recurrent = true;
    draft_add_state(&doubled, state);
  }
  FOR_EACH (const Move move, draft->moves) {
    const bool enters = draft->states.items[move.to].is_recurrent;
    draft_add_move(&doubled, 2 * move.from, 2 * move.to + enters, move);
    draft_add_move(&doubled, 2 * move.from + 1, 2 * move.to + (enters || move.letters.len == 0),
                   move);
  }
  return doubled;
}

Draft explicit_automaton(const Builder *outer, const Term *term, bool may_last) {
  Workbench *bench = outer->bench;
  const guint registers = bench->registers.len;
  Builder builder = {.bench = bench,
                     .alphabet = outer->alphabet,
                     .node_of_kind = outer->node_of_kind,
                     .inexact = NO_INDEX};
  const Node *root = node_build_root(&builder, term);
  if (builder.refresh.len > 0)
    workbench_refuse(bench, bench->place,
                     "has a condition inside a `not` that lies inside another `not` or an `assert`",
                     NULL);
  Draft draft = {.bench = bench};
  const guint running = draft_add_state(&draft, (ObserverState){.name = ""});
  const guint done = draft_add_state(&draft, (ObserverState){.is_accepting = true});
  const guint lost = draft_add_state(&draft, (ObserverState){.gives_up = true});
  if (may_last) {
    const guint recurrent = draft_add_recurrence(
        &draft, (Recurrence){root->moves, running, lost, root->lasts, builder.seen});
    draft_add_move(&draft, recurrent, done, (Move){.guard = root->is_final});
  } else {
    FOR_EACH (const Move move, root->moves) {
      draft_add_move(&draft, running, move.overflows ? lost : running, move);
    }
  }
  draft_add_move(&draft, running, done, (Move){.guard = root->is_final});
  draft_simplify(&draft);
  draft = draft_unfold(&draft, UNFOLD_EVERYTHING);
  bench->registers.len = registers;
  return may_last ? remember_recurrence(&draft) : draft;
}
