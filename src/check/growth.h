/* Chooses the queue sizes for the next search, after one that has met a full queue. No verdict
 * rests on the choice: a proof counts only if its own search has met none. */
#ifndef HUGOC_CHECK_GROWTH_H
#define HUGOC_CHECK_GROWTH_H

#include "src/check/problem.h"

/* Set the first two fields. */
typedef struct {
  Arena *arena; /* of the results */
  const Plan *plan;
  QueueSizes sizes;          /* the choice; all 0 before the first */
  const FeedingCycle *cycle; /* once one is found */
  bool is_gradual;           /* a queue seems to grow without end */
  bool has_seen_run;         /* that fills a queue */
  guint guesses;             /* choices that no such run has guided */
  QueueSizes skipped;        /* the first whose search was abandoned, until it is made; or all 0 */
} Growth;

/* A search that has met a full queue. */
typedef struct {
  const Problem *problem;
  CheckList checks;
  guint64 states;
  double seconds; /* with the searches before it */
  Witness filling;
  bool has_walked;   /* so `filling` is a run that fills a queue, if one is easily found */
  bool is_abandoned; /* it was ended for that */
  bool is_saturated; /* it took no eager steps, so its queues may be longer than any walk's */
} Shortfall;

/* False to give up. */
bool growth_choose(Growth *growth, const Shortfall *last);

/* The next size for all queues where they may grow without end, or 0 if that is hopeless after a
 * search of so many states and seconds. */
guint next_queue_size(guint size, guint64 states, double seconds);

#endif
