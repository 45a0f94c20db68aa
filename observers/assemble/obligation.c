#include "observers/assemble/obligation.h"

#include "observers/moves/safra.h"

typedef struct {
  Assembly *assembly;
  const Subsets *watched;
  const Expr *is_unfinished;
  Move step; /* after which the operand is still owed */
} Obligation;

/* The events of `class` that the operand allows, and that do not complete it. */
static Move allowed_move(const Obligation *obligation, const LetterClass *class) {
  Workbench *bench = obligation->assembly->draft.bench;
  const Subsets *watched = obligation->watched;
  const Expr *is_wrong = subsets_lead_to(bench, watched, class, SUBSET_EMPTY);
  const Expr *finishes = subsets_lead_to(bench, watched, class, SUBSET_FINISHED);
  return (Move){.letters = class->letters,
                .guard = expr_not(bench->pool, expr_or(bench->pool, is_wrong, finishes)),
                .body = stmt_then(bench->pool, class->advance, watched->meet),
                .name = "under `assert`"};
}

/* A wrong event violates the `assert`, and so does a run that ends. */
static void add_finite_verdicts(const Obligation *obligation, guint from, guint asserting) {
  Assembly *assembly = obligation->assembly;
  Draft *draft = &assembly->draft;
  Workbench *bench = draft->bench;
  const Subsets *watched = obligation->watched;
  FOR_EACH (const LetterClass class, watched->classes) {
    const Expr *is_wrong = subsets_lead_to(bench, watched, &class, SUBSET_EMPTY);
    draft_add_move(draft, from, assembly->accepted,
                   (Move){.letters = class.letters,
                          .guard = expr_and(bench->pool, is_wrong, obligation->is_unfinished),
                          .name = "an event that `assert` does not allow"});
    draft_add_move(draft, from, asserting, allowed_move(obligation, &class));
  }
  draft_add_move(draft, from, assembly->given_up, subsets_overflow(bench, watched));
  draft_add_move(draft, from, assembly->accepted,
                 (Move){.letters = set_of(bench->arena, assembly->steps->stay),
                        .guard = obligation->step.guard,
                        .name = "the run ends inside `assert`"});
}

/* Where the operand has only finite traces, so does any run that goes on fairly. */
static void add_verdicts(const Obligation *obligation, guint asserting) {
  Assembly *assembly = obligation->assembly;
  Draft *draft = &assembly->draft;
  const guint recurrent =
      draft_add_state(draft, (ObserverState){.name = "all had a turn", .is_recurrent = true});
  const guint sources[] = {asserting, recurrent};
  for (guint i = 0; i < G_N_ELEMENTS(sources); i++) {
    add_finite_verdicts(obligation, sources[i], asserting);
    fairness_add_step(&assembly->fairness, draft, sources[i], asserting, recurrent,
                      obligation->step);
  }
  fairness_wait_in(&assembly->fairness, draft, asserting);
}

/* Adds the allowed events whose priority is from `least` to `most`. */
static void add_by_priority(const Obligation *obligation, guint from, guint to, guint least,
                            guint most) {
  Draft *draft = &obligation->assembly->draft;
  const Subsets *watched = obligation->watched;
  g_autofree bool *is_member = g_new(bool, watched->count);
  FOR_EACH (const LetterClass class, watched->classes) {
    for (guint state = 0; state < watched->count; state++)
      is_member[state] =
          class.priorities.items[state] >= least && class.priorities.items[state] <= most;
    Move move = allowed_move(obligation, &class);
    move.guard =
        expr_and(draft->bench->pool, move.guard, subsets_among(draft->bench, watched, is_member));
    draft_add_move(draft, from, to, move);
  }
}

/* Accepts the fair runs in which `priority` is the least that recurs. */
static void add_stalling(const Obligation *obligation, guint asserting, guint priority) {
  Assembly *assembly = obligation->assembly;
  Draft *draft = &assembly->draft;
  const guint stalling = draft_add_state(draft, (ObserverState){.name = "stalling"});
  const guint recurrent =
      draft_add_state(draft, (ObserverState){.name = "all had a turn", .is_recurrent = true});
  draft_add_move(
      draft, asserting, stalling,
      (Move){.guard = obligation->step.guard, .name = "no trace makes lasting progress"});
  guint after_turns = recurrent;
  if (priority != PRIORITY_NONE) {
    after_turns = draft_add_state(draft, (ObserverState){.name = "awaiting a setback"});
    draft_add_move(draft, after_turns, after_turns, obligation->step);
    add_by_priority(obligation, after_turns, after_turns, priority + 1, PRIORITY_NONE);
    add_by_priority(obligation, after_turns, recurrent, priority, priority);
  }
  const guint sources[] = {stalling, recurrent};
  for (guint i = 0; i < G_N_ELEMENTS(sources); i++) {
    add_by_priority(obligation, sources[i], stalling, priority, PRIORITY_NONE);
    fairness_add_step(&assembly->fairness, draft, sources[i], stalling, after_turns,
                      obligation->step);
  }
  fairness_wait_in(&assembly->fairness, draft, stalling);
}

/* Where it has infinite traces, a run that goes on violates it only by being none of them. */
static void add_endless_verdicts(const Obligation *obligation, guint asserting) {
  Draft *draft = &obligation->assembly->draft;
  add_finite_verdicts(obligation, asserting, asserting);
  draft_add_move(draft, asserting, asserting, obligation->step);
  IndexList odd = set_of(draft->bench->arena, PRIORITY_NONE);
  FOR_EACH (const LetterClass class, obligation->watched->classes) {
    FOR_EACH (const guint priority, class.priorities) {
      if (priority % 2 == 1 && priority != PRIORITY_NONE)
        LIST_PUSH(draft->bench->arena, odd, priority);
    }
  }
  odd = set_from(odd);
  FOR_EACH (const guint priority, odd) {
    add_stalling(obligation, asserting, priority);
  }
}

void add_obligation(Assembly *assembly, const Subsets *watched, guint asserting,
                    const Expr *is_unfinished) {
  Workbench *bench = assembly->draft.bench;
  ExprPool *pool = bench->pool;
  const Expr *is_owing =
      expr_and(pool, is_unfinished, expr_not(pool, subsets_overflow(bench, watched).guard));
  const Obligation obligation = {assembly,
                                 watched,
                                 is_unfinished,
                                 {.letters = assembly->steps->all,
                                  .guard = is_owing,
                                  .body = watched->meet,
                                  .name = "a step"}};
  if (watched->classes.len > 0 && watched->classes.items[0].priorities.len > 0)
    add_endless_verdicts(&obligation, asserting);
  else
    add_verdicts(&obligation, asserting);
}
