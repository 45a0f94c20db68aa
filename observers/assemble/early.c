#include "observers/assemble/early.h"

#include "observers/moves/builder.h"
#include "observers/moves/subsets.h"

/* By state: whether `class` is not allowed there, but is after some further events. */
static bool *allowed_only_later(ObserverContext *context, const Subsets *subsets,
                                const LetterClass *class) {
  bool *is_ahead = ARENA_ARRAY(context->arena, bool, subsets->count);
  for (bool has_grown = true;
       has_grown && context_spend(context, subsets->count * subsets->classes.len);) {
    has_grown = false;
    for (guint state = subsets->count; state-- > SUBSET_FIRST;) {
      const bool was_ahead = is_ahead[state];
      is_ahead[state] |= class->next.items[state] != SUBSET_EMPTY;
      FOR_EACH (const LetterClass other, subsets->classes)
        is_ahead[state] |= is_ahead[other.next.items[state]];
      has_grown |= is_ahead[state] != was_ahead;
    }
  }
  for (guint state = 0; state < subsets->count; state++)
    is_ahead[state] &= class->next.items[state] == SUBSET_EMPTY;
  return is_ahead;
}

Entry match_early(Assembly *assembly, const Term *term, IndexSet letters, bool must_begin) {
  RegisterAutomaton *automaton = &assembly->automaton;
  ObserverContext *context = automaton->context;
  const guint running = automaton_add_state(automaton, (ObserverState){.name = "matching"});
  Builder builder = builder_new(context, assembly->alphabet);
  const Subsets *subsets = subsets_new(&builder, term, false);
  FOR_EACH (const LetterClass class, subsets->classes) {
    if (context->has_failed)
      break;
    const Expr *is_lost =
        expr_or(context->pool, subsets_lead_to(context, subsets, &class, SUBSET_EMPTY),
                subsets_lead_to(context, subsets, &class, SUBSET_OVERFLOW));
    automaton_add_move(automaton, running, running,
                       (Move){.letters = class.letters,
                              .guard = expr_not(context->pool, is_lost),
                              .body = class.advance,
                              .name = "as drawn"});
    const IndexSet asked = set_common(context->arena, class.letters, letters);
    if (asked.len == 0)
      continue;
    bool *is_early = allowed_only_later(context, subsets, &class);
    is_early[subsets->initial] &= !must_begin;
    automaton_add_move(automaton, running, assembly->accepted,
                       (Move){.letters = asked,
                              .guard = subsets_among(context, subsets, is_early),
                              .name = "too early"});
  }
  return (Entry){running, NULL};
}
