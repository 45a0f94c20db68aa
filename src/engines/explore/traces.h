/* --traces: what the trace() statements can print. */
#ifndef HUGOC_ENGINES_EXPLORE_TRACES_H
#define HUGOC_ENGINES_EXPLORE_TRACES_H

#include "base/budget.h"
#include "statemachines/system/system.h"

typedef struct {
  StringList traces;     /* sorted; each has its labels joined by "::" */
  const char *cut_short; /* why there may be more; else NULL */
  bool has_held_back;
  guint64 states;
} TraceSet;

/* The distinct sequences of labels over the runs that end. A run ends where no step
 * is taken; if `queues_grow`, not where one is held back. */
TraceSet explore_traces(Arena *arena, const System *system, bool queues_grow, const Budget *budget);

#endif
