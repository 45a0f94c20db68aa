/* Names the guards and conditions that stand in a scenario's way, with their values. */
#ifndef HUGOC_EXPLAIN_SEARCH_GUARDS_H
#define HUGOC_EXPLAIN_SEARCH_GUARDS_H

#include "observers/automaton/drawn.h"
#include "statemachines/run.h"

/* Appends sentences about `blocked`, a condition or a send, in the configuration `at`. */
void explain_guards(Arena *arena, RunConfiguration at, const Drawn *blocked, StringList *causes);

/* Why the receiver, which is as in `at`, discards `message`. */
const char *explain_discard(Arena *arena, RunConfiguration at, const RunMessage *message);

/* A step that changes whether a condition of a scenario is true. */
typedef struct {
  guint step; /* its index in the run */
  bool was_true;
  const char *sentence; /* says so, and that the condition is read after the step */
} Turn;

/* False if there is none, or the run does not tell. */
bool find_last_turn(Arena *arena, const Run *run, const UmlExpression *condition, Turn *turn);

#endif
