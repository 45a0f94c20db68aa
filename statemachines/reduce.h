/* Makes the step system smaller for one question, for every engine at once. The
 * actions keep their numbers, so a run of the reduced system is one of the original. */
#ifndef HUGOC_STATEMACHINES_REDUCE_H
#define HUGOC_STATEMACHINES_REDUCE_H

#include "statemachines/system.h"

/* What must be preserved. */
typedef struct {
  guint own_variables; /* the later ones are an observer's, and stay as they are */
  ExprList watched;    /* the order in which their values change matters */
  ExprList read;       /* only their values where no step is enabled matter */
  bool keeps_discards, keeps_coverage;
  bool is_local; /* nothing matters but the letters and what is watched */
} Interest;

/* Narrows each variable and field to the values that it can have, and removes
 * what can never run. The states stay the same. */
void reduce_ranges(System *system, const Interest *interest);

/* Drops the variables, arguments, marks and objects that nothing of interest depends on. */
void reduce_by_slicing(System *system, const Interest *interest);

/* Fills Action.held_back, and if `finds_eager` Action.eager. Eager steps preserve
 * everything but whether a step is held back. */
void reduce_interleavings(System *system, const Interest *interest, bool finds_eager);

#endif
