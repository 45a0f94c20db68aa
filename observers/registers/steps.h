/* Observing steps, as opposed to events: the letters that end them, and weak
 * fairness among objects. */
#ifndef HUGOC_OBSERVERS_REGISTERS_STEPS_H
#define HUGOC_OBSERVERS_REGISTERS_STEPS_H

#include "observers/registers/register_automaton.h"

/* All zero if steps are not shown. */
typedef struct {
  IndexList by_process;
  guint stay;    /* of the step that repeats an ended run */
  guint no_turn; /* of a step that fairness counts for no object */
  IndexSet all;
} StepLetters;

/* Adds their names to `names`. Unless `tell_apart`, all steps show one letter. */
StepLetters step_letters_new(const System *system, StringList *names, bool tell_apart);
/* For an EVENT_STEP. */
guint step_letter(const StepLetters *letters, const Event *event);

/* The objects take turns. A turn passes when its object makes a step or has
 * none to make, and a run is fair if the turns go round for ever. */
typedef struct {
  const StepLetters *letters; /* which tell the objects apart */
  guint turn;
  const Expr *is_idle; /* the object whose turn it is has no step */
} Fairness;

Fairness fairness_new(ObserverContext *context, const StepLetters *letters);
/* Lets turns pass in `state`. */
void fairness_wait_in(const Fairness *fairness, RegisterAutomaton *automaton, guint state);
/* Adds `step` on the letter of every step: to `done` if all have had their turn,
 * else to `waiting`. */
void fairness_add_step(const Fairness *fairness, RegisterAutomaton *automaton, guint from,
                       guint waiting, guint done, Move step);

#endif
