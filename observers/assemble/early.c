#include "observers/assemble/early.h"

#include "observers/moves/builder.h"
#include "observers/moves/subsets.h"

/* By state: whether `class` is not allowed there, but is after some further events. */
static bool *allowed_only_later(Workbench *bench, const Subsets *subsets,
                                const LetterClass *class) {
  bool *is_ahead = ARENA_ARRAY(bench->arena, bool, subsets->count);
  for (bool has_grown = true;
       has_grown && workbench_spend(bench, subsets->count * subsets->classes.len);) {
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
  Draft *draft = &assembly->draft;
  Workbench *bench = draft->bench;
  const guint running = draft_add_state(draft, (ObserverState){.name = "matching"});
  Builder builder = builder_new(bench, assembly->alphabet);
  const Subsets *subsets = subsets_new(&builder, term, false);
  FOR_EACH (const LetterClass class, subsets->classes) {
    if (bench->has_failed)
      break;
    const Expr *is_lost =
        expr_or(bench->pool, subsets_lead_to(bench, subsets, &class, SUBSET_EMPTY),
                subsets_lead_to(bench, subsets, &class, SUBSET_OVERFLOW));
    draft_add_move(draft, running, running,
                   (Move){.letters = class.letters,
                          .guard = expr_not(bench->pool, is_lost),
                          .body = class.advance,
                          .name = "as drawn"});
    const IndexSet asked = set_common(bench->arena, class.letters, letters);
    if (asked.len == 0)
      continue;
    bool *is_early = allowed_only_later(bench, subsets, &class);
    is_early[subsets->initial] &= !must_begin;
    draft_add_move(draft, running, assembly->accepted,
                   (Move){.letters = asked,
                          .guard = subsets_among(bench, subsets, is_early),
                          .name = "too early"});
  }
  return (Entry){running, NULL};
}
