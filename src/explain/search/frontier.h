/* Finds how far a design can follow a scenario. Unlike an engine, this search
 * also looks between the events of one step. */
#ifndef HUGOC_EXPLAIN_SEARCH_FRONTIER_H
#define HUGOC_EXPLAIN_SEARCH_FRONTIER_H

#include "base/budget.h"
#include "observers/automaton/drawn.h"
#include "statemachines/run.h"

/* A run, up to a letter of its last step. */
typedef struct {
  Witness witness;
  guint letters; /* of that step, before the one in question */
} Refusal;

typedef struct {
  Witness witness;        /* the run that gets furthest */
  guint matched;          /* its drawn events */
  const Drawn *after;     /* the last of them; may be NULL */
  const Drawn *blocked;   /* what cannot happen there; may be NULL */
  bool can_happen;        /* it can after all, but not as often as it must */
  LIST(Refusal) refusals; /* what the design does there that the scenario does not allow */
  bool has_begun;         /* some run matches something that is drawn */
  bool is_partial;
} Frontier;

/* It stores about `state_limit` states at most. Its lists live in `arena`. */
Frontier find_frontier(Arena *arena, const System *system, const Observer *observer,
                       guint state_limit, const Budget *budget);

#endif
