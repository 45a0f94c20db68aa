/* Takes a step of a system, and then the eager steps that it has made possible. */
#ifndef HUGOC_ENGINES_EXPLORE_STEPPER_H
#define HUGOC_ENGINES_EXPLORE_STEPPER_H

#include "statemachines/system/interpreter.h"

/* What those steps did. It is valid until the stepper is used again. */
typedef struct {
  IndexList actions, marks, letters;
  Outcome outcome; /* of the first; unless it is taken, there are no others */
  const Stmt *failure;
} Stride;

typedef struct Stepper Stepper;

/* It lives in `arena`. Unless `is_eager`, it takes one step at a time. */
Stepper *stepper_new(Arena *arena, const System *system, Interpreter *interpreter, bool is_eager);

/* Fills `state` with the initial one, and takes the eager steps from there. */
const Stride *stepper_start(Stepper *stepper, gint32 *state);
/* Changes `state` in place. The same state and action always give the same stride. */
const Stride *stepper_take(Stepper *stepper, guint action, gint32 *state);

#endif
