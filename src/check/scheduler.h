/* Which job has the next turn, and for how long, so that a hard one does not take the others' time.
 * A job that is cut off starts afresh, so the first round of turns is brief. In the second each
 * gets an equal share of what is left, and in the third all of it. It reads no clock and takes
 * no lock. */
#ifndef HUGOC_CHECK_SCHEDULER_H
#define HUGOC_CHECK_SCHEDULER_H

#include "base/arena.h"

#include <stdbool.h>

typedef struct Scheduler Scheduler;

typedef struct {
  guint job;
  bool is_first;
  double share;   /* of the time that is left, from 0 to 1: what the job could fairly claim */
  double portion; /* likewise: what it gets in this turn */
} TimeSlice;

/* Lives in `arena`. */
Scheduler *scheduler_new(Arena *arena, guint jobs, guint workers);
/* False if no job is waiting. */
bool scheduler_next(Scheduler *scheduler, TimeSlice *slice);
/* Ends the job's turn. Unless it is done, it waits for another. */
void scheduler_return(Scheduler *scheduler, guint job, bool is_done);
/* Some job waits for a worker, or will when those that are idle have taken theirs. */
bool scheduler_is_crowded(const Scheduler *scheduler);
/* What a job that is not done could fairly claim, were all to be served once more. */
double scheduler_share(const Scheduler *scheduler);

#endif
