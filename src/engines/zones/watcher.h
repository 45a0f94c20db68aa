/* The observer's part of a stride: its moves, and what they read of its stopwatches. */
#ifndef HUGOC_ENGINES_ZONES_WATCHER_H
#define HUGOC_ENGINES_ZONES_WATCHER_H

#include "src/engines/zones/strides.h"

typedef struct Watcher Watcher;

/* For the keeper's observer, in its arena. With `seeks_cycles`, the integer `aged` of a state has a
 * bit for each stopwatch that is guessed to show more than 0 from now on. */
Watcher *watcher_new(const Timekeeper *keeper, guint aged, bool seeks_cycles);

/* Tells of each way in which the observer can follow `stride`, which shows `letters` and has led to
 * `state`. That is changed meanwhile. False if `hear` has had enough. */
bool watcher_follow(Watcher *watcher, const TimedStride *stride, IndexList letters, gint32 *state,
                    StrideFunction *hear, void *data);

/* A stopwatch runs whose passing its interval may allow a silent move. */
bool watcher_awaits_deadline(const Watcher *watcher, const gint32 *state);
/* As strider_is_clear(). */
bool watcher_is_clear(const Watcher *watcher, const gint32 *state);

#endif
