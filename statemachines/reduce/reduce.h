/* Makes the step system smaller for one question, for every engine at once. The
 * actions keep their numbers, so a run of the reduced system is one of the original. */
#ifndef HUGOC_STATEMACHINES_REDUCE_REDUCE_H
#define HUGOC_STATEMACHINES_REDUCE_REDUCE_H

#include "statemachines/system/system.h"

/* What must be preserved. */
typedef struct {
  guint own_variables; /* the later ones are an observer's, and stay as they are */
  ExprList watched;    /* the order in which their values change matters */
  /* Where deadlocks matter: their condition, and by process its part in it. */
  const Expr *deadlock;
  ExprList stuck;
  bool keeps_discards, keeps_coverage;
  bool ignores_stutter; /* as the observer says */
  /* Optional, and asked often. Once true it stays so, and a reduction leaves the rest undone, which
   * is sound. */
  bool (*must_stop)(void *data);
  void *data;
} Interest;

static inline bool reduction_must_stop(const Interest *interest) {
  return interest->must_stop && interest->must_stop(interest->data);
}

/* Narrows each variable and field to the values that it can have, and removes
 * what can never run. The states stay the same. */
void reduce_ranges(System *system, const Interest *interest);

/* Drops the variables, arguments and marks that nothing of interest depends on. */
void reduce_by_slicing(System *system, const Interest *interest);

/* Stops the objects that share no message and no variable, however indirectly, with
 * what is watched or emits letters. Only for questions about those alone. */
void reduce_to_watched_objects(System *system, const Interest *interest);

/* Fills Action.eager. Eager steps preserve
 * everything but whether a step is held back. */
void reduce_interleavings(System *system, const Interest *interest);

/* Groups of objects that share nothing take turns, so their states add up and do not
 * multiply. Only where nothing is watched, and after the reductions above. */
void reduce_to_one_group_at_a_time(System *system, const Interest *interest);

#endif
