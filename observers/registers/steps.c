#include "observers/registers/steps.h"

static guint add_letter(Arena *arena, StepLetters *letters, StringList *names, const char *name) {
  LIST_PUSH(arena, letters->all, names->len);
  LIST_PUSH(arena, *names, name);
  return names->len - 1;
}

StepLetters step_letters_new(const System *system, StringList *names, bool tell_apart) {
  Arena *arena = system->arena;
  StepLetters letters = {0};
  letters.stay = add_letter(arena, &letters, names, tell_apart ? "the run has ended" : "a step");
  FOR_EACH (const Process process, system->processes) {
    const guint letter = tell_apart ? add_letter(arena, &letters, names,
                                                 arena_printf(arena, "a step of %s", process.name))
                                    : letters.stay;
    LIST_PUSH(arena, letters.by_process, letter);
  }
  letters.no_turn = tell_apart ? add_letter(arena, &letters, names, "a step that is nobody's turn")
                               : letters.stay;
  return letters;
}

guint step_letter(const StepLetters *letters, const Event *event) {
  if (event->sender == NOBODYS_TURN)
    return letters->no_turn;
  return event->sender < letters->by_process.len ? letters->by_process.items[event->sender]
                                                 : letters->stay;
}

Fairness fairness_new(ObserverContext *context, const StepLetters *letters) {
  ExprPool *pool = context->pool;
  const guint objects = letters->by_process.len;
  const guint turn = add_register(context, "turn", REGISTER_COUNTER, (gint32)objects, 0);
  ExprList cases = {0};
  for (guint i = 0; i < objects; i++) {
    const Expr *can_step =
        add_condition(context, design_can_step(context->design, i), (IndexSet){0});
    LIST_PUSH(context->arena, cases,
              expr_and(pool, expr_holds(pool, turn, (gint32)i), expr_not(pool, can_step)));
  }
  return (Fairness){letters, turn, expr_named(pool, "has no step", expr_any(pool, cases))};
}

void fairness_wait_in(const Fairness *fairness, RegisterAutomaton *automaton, guint state) {
  automaton_add_move(automaton, state, state,
                     (Move){.guard = fairness->is_idle,
                            .body = register_add(automaton->context, fairness->turn, 1),
                            .name = "an object with no step passes its turn"});
}

void fairness_add_step(const Fairness *fairness, RegisterAutomaton *automaton, guint from,
                       guint waiting, guint done, Move step) {
  ObserverContext *context = automaton->context;
  ExprPool *pool = context->pool;
  const IndexList by_process = fairness->letters->by_process;
  const Expr *all_done = expr_holds(pool, fairness->turn, (gint32)by_process.len);

  Move last = step;
  last.letters = fairness->letters->all;
  last.guard = expr_and(pool, all_done, step.guard);
  last.body = stmt_then(pool, step.body, stmt_set(pool, fairness->turn, 0));
  automaton_add_move(automaton, from, done, last);

  step.guard = expr_and(pool, expr_not(pool, all_done), step.guard);
  step.letters = set_union(context->arena, set_of(context->arena, fairness->letters->stay),
                           set_of(context->arena, fairness->letters->no_turn));
  automaton_add_move(automaton, from, waiting, step);
  for (guint i = 0; i < by_process.len; i++) {
    Move own = step;
    own.letters = set_of(context->arena, by_process.items[i]);
    own.body = stmt_then(pool, step.body,
                         stmt_if(pool, expr_holds(pool, fairness->turn, (gint32)i),
                                 stmt_set(pool, fairness->turn, (gint32)i + 1), NULL));
    automaton_add_move(automaton, from, waiting, own);
  }
}
