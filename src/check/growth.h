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
} Growth;

/* After a search for `checks`, of so many states, and so many seconds in all. False to give up. */
bool growth_choose(Growth *growth, const Problem *last, CheckList checks, guint64 states,
                   double seconds);

/* The next size for all queues where they may grow without end, or 0 if that is hopeless after a
 * search of so many states and seconds. */
guint next_queue_size(guint size, guint64 states, double seconds);

#endif
