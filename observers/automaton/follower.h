/* Makes an observer's moves on the states of an interpreter, by the rules of automaton.h. */
#ifndef HUGOC_OBSERVERS_AUTOMATON_FOLLOWER_H
#define HUGOC_OBSERVERS_AUTOMATON_FOLLOWER_H

#include "observers/automaton/automaton.h"
#include "statemachines/system/interpreter.h"

typedef LIST(const ObserverMove *) ObserverMoveList;

typedef struct {
  const Observer *observer;
  Interpreter *interpreter;
  ObserverMoveList *outgoing; /* by state of the observer */
  IndexList variables;        /* as observer_variables() gives them */
} Follower;

/* All that its moves change, ascending. */
IndexList observer_variables(Arena *arena, const Observer *observer);

/* What it points to lives in `arena`. */
Follower follower_new(Arena *arena, const Observer *observer, Interpreter *interpreter);

static inline ObserverMoveList follower_outgoing(const Follower *follower, const gint32 *state) {
  return follower->outgoing[state[follower->observer->state_variable]];
}

/* Makes `move` in `state`, and returns true, if it can be made in a step that shows `letters` once
 * `read` of them have been read. */
bool follower_try(const Follower *follower, const ObserverMove *move, IndexList letters, guint read,
                  gint32 *state);

#endif
