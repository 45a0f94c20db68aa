/* Zones by number, for a search of one's own over a timed system with no stopwatches. */
#ifndef HUGOC_ENGINES_ZONES_TRACKER_H
#define HUGOC_ENGINES_ZONES_TRACKER_H

#include "statemachines/system/interpreter.h"

typedef struct ZoneTracker ZoneTracker;

/* It lives in `arena`. */
ZoneTracker *zone_tracker_new(Arena *arena, const System *system, Interpreter *interpreter);

/* The zone after `action` from `zone`, or NO_INDEX if the clocks do not allow it. `before` and
 * `after` are its states, and eager steps may lie between. It clears the restarts in `after`. */
guint zone_tracker_step(ZoneTracker *tracker, guint zone, const gint32 *before, guint action,
                        gint32 *after);
guint zone_tracker_start(ZoneTracker *tracker, gint32 *state);

#endif
