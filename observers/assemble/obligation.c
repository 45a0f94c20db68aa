#include "observers/assemble/obligation.h"

#include "observers/moves/safra.h"

typedef struct {
  Assembly *assembly;
  const Subsets *monitor;
  const Expr *is_unfinished;
  Move step; /* after which the operand is still owed */
} Obligation;

/* The events of `class` that the operand allows, and that do not complete it. */
static Move allowed_move(const Obligation *obligation, const LetterClass *class) {
  ObserverContext *context = obligation->assembly->automaton.context;
  const Subsets *monitor = obligation->monitor;
  const Expr *is_wrong = subsets_lead_to(context, monitor, class, SUBSET_EMPTY);
  const Expr *finishes = subsets_lead_to(context, monitor, class, SUBSET_FINISHED);
  return (Move){.letters = class->letters,
                .guard =
                    expr_and(context->pool,
                             expr_not(context->pool, expr_or(context->pool, is_wrong, finishes)),
                             class->guard),
                .body = stmt_then(context->pool, class->advance, monitor->meet),
                .name = "under `assert`"};
}

/* A wrong event violates the `assert`, and so do a deadline that passes and a run that ends. */
static void add_finite_verdicts(const Obligation *obligation, guint from, guint asserting) {
  Assembly *assembly = obligation->assembly;
  RegisterAutomaton *automaton = &assembly->automaton;
  ObserverContext *context = automaton->context;
  const Subsets *monitor = obligation->monitor;
  FOR_EACH (const LetterClass class, monitor->classes) {
    const Expr *is_wrong = subsets_lead_to(context, monitor, &class, SUBSET_EMPTY);
    automaton_add_move(automaton, from, assembly->accepted,
                       (Move){.letters = class.letters,
                              .guard = expr_and(context->pool, is_wrong, obligation->is_unfinished),
                              .name = "an event that `assert` does not allow"});
    automaton_add_move(automaton, from, asserting, allowed_move(obligation, &class));
  }
  automaton_add_move(automaton, from, assembly->accepted,
                     (Move){.guard = monitor->is_late, .name = "a deadline has passed"});
  automaton_add_move(automaton, from, assembly->given_up, subsets_overflow(context, monitor));
  automaton_add_move(automaton, from, assembly->accepted,
                     (Move){.letters = set_of(context->arena, assembly->steps->stay),
                            .guard = obligation->step.guard,
                            .name = "the run ends inside `assert`"});
}

/* Where the operand has only finite traces, so does any run that goes on fairly. */
static void add_verdicts(const Obligation *obligation, guint asserting) {
  Assembly *assembly = obligation->assembly;
  RegisterAutomaton *automaton = &assembly->automaton;
  const guint recurrent = automaton_add_state(
      automaton, (ObserverState){.name = "all had a turn", .is_recurrent = true});
  const guint sources[] = {asserting, recurrent};
  for (guint i = 0; i < G_N_ELEMENTS(sources); i++) {
    add_finite_verdicts(obligation, sources[i], asserting);
    fairness_add_step(&assembly->fairness, automaton, sources[i], asserting, recurrent,
                      obligation->step);
  }
  fairness_wait_in(&assembly->fairness, automaton, asserting);
}

/* Adds the allowed events whose priority is from `least` to `most`. */
static void add_by_priority(const Obligation *obligation, guint from, guint to, guint least,
                            guint most) {
  RegisterAutomaton *automaton = &obligation->assembly->automaton;
  const Subsets *monitor = obligation->monitor;
  g_autofree bool *is_member = g_new(bool, monitor->count);
  FOR_EACH (const LetterClass class, monitor->classes) {
    for (guint state = 0; state < monitor->count; state++)
      is_member[state] =
          class.priorities.items[state] >= least && class.priorities.items[state] <= most;
    Move move = allowed_move(obligation, &class);
    move.guard = expr_and(automaton->context->pool, move.guard,
                          subsets_among(automaton->context, monitor, is_member));
    automaton_add_move(automaton, from, to, move);
  }
}

/* Accepts the fair runs in which `priority` is the least that recurs. */
static void add_stalling(const Obligation *obligation, guint asserting, guint priority) {
  Assembly *assembly = obligation->assembly;
  RegisterAutomaton *automaton = &assembly->automaton;
  const guint stalling = automaton_add_state(automaton, (ObserverState){.name = "stalling"});
  const guint recurrent = automaton_add_state(
      automaton, (ObserverState){.name = "all had a turn", .is_recurrent = true});
  automaton_add_move(
      automaton, asserting, stalling,
      (Move){.guard = obligation->step.guard, .name = "no trace makes lasting progress"});
  guint after_turns = recurrent;
  if (priority != PRIORITY_NONE) {
    after_turns = automaton_add_state(automaton, (ObserverState){.name = "awaiting a setback"});
    automaton_add_move(automaton, after_turns, after_turns, obligation->step);
    add_by_priority(obligation, after_turns, after_turns, priority + 1, PRIORITY_NONE);
    add_by_priority(obligation, after_turns, recurrent, priority, priority);
  }
  const guint sources[] = {stalling, recurrent};
  for (guint i = 0; i < G_N_ELEMENTS(sources); i++) {
    add_by_priority(obligation, sources[i], stalling, priority, PRIORITY_NONE);
    fairness_add_step(&assembly->fairness, automaton, sources[i], stalling, after_turns,
                      obligation->step);
  }
  fairness_wait_in(&assembly->fairness, automaton, stalling);
}

/* Where it has infinite traces, a run that goes on violates it only by being none of them. */
static void add_endless_verdicts(const Obligation *obligation, guint asserting) {
  RegisterAutomaton *automaton = &obligation->assembly->automaton;
  add_finite_verdicts(obligation, asserting, asserting);
  automaton_add_move(automaton, asserting, asserting, obligation->step);
  IndexList odd = set_of(automaton->context->arena, PRIORITY_NONE);
  FOR_EACH (const LetterClass class, obligation->monitor->classes) {
    FOR_EACH (const guint priority, class.priorities) {
      if (priority % 2 == 1 && priority != PRIORITY_NONE)
        LIST_PUSH(automaton->context->arena, odd, priority);
    }
  }
  odd = set_from(odd);
  FOR_EACH (const guint priority, odd) {
    add_stalling(obligation, asserting, priority);
  }
}

void add_obligation(Assembly *assembly, const Subsets *monitor, guint asserting,
                    const Expr *is_unfinished) {
  ObserverContext *context = assembly->automaton.context;
  ExprPool *pool = context->pool;
  const Expr *is_owing =
      expr_and(pool, is_unfinished, expr_not(pool, subsets_overflow(context, monitor).guard));
  const Obligation obligation = {assembly,
                                 monitor,
                                 is_unfinished,
                                 {.letters = assembly->steps->all,
                                  .guard = is_owing,
                                  .body = monitor->meet,
                                  .name = "a step"}};
  if (monitor->classes.len > 0 && monitor->classes.items[0].priorities.len > 0)
    add_endless_verdicts(&obligation, asserting);
  else
    add_verdicts(&obligation, asserting);
}
