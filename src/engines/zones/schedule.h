/* Finds the times of a run, which solve the exact constraints along its strides. */
#ifndef HUGOC_ENGINES_ZONES_SCHEDULE_H
#define HUGOC_ENGINES_ZONES_SCHEDULE_H

#include "src/engines/zones/strides.h"

/* A stride of a run. One with no actions only constrains the clocks. */
typedef struct {
  const Regime *before; /* NULL at the start */
  IndexList actions;
  ClockUseList uses;
} Leg;
typedef LIST(Leg) LegList;

/* As the reason of an answer, where a path of the zone graph has no schedule. */
#define NO_TIMES_FOUND "internal error: a run was found, but no times for it"

/* A copy of what the schedule needs of `stride`. */
Leg leg_of(Arena *arena, const Regime *before, const TimedStride *stride);

/* The witness of `legs`, which repeats those from `loop` on unless that is NO_LOOP. Each step comes
 * as early as it can, but a loop takes time if it can. False if there are no such times. */
bool schedule_legs(Arena *arena, guint size, LegList legs, guint loop, Witness *witness);

#endif
