/* One way on from a state of the product of a step system and an observer. */
#ifndef HUGOC_ENGINES_EXPLORE_SUCCESSOR_H
#define HUGOC_ENGINES_EXPLORE_SUCCESSOR_H

#include "statemachines/system/interpreter.h"

typedef struct {
  IndexList actions; /* a step, and the eager ones after it */
  Outcome outcome;
  const Stmt *failure;
  IndexList marks;
  const gint32 *state; /* NULL unless the step is taken */
  /* The places of `state` that may differ from the state before, some perhaps twice. Without items,
   * any may. */
  IndexList touched;
  bool is_recurrent;
} Successor;

/* Returns false to hear no more. It must not ask for successors itself. */
typedef bool SuccessorFunction(const Successor *successor, void *data);

#endif
