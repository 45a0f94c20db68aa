#include "src/engines/zones/tracker.h"

#include "src/engines/zones/regime.h"

#include <string.h>

struct ZoneTracker {
  Timekeeper keeper;
  Catalogue zones;
  Zone zone;
  IndexList words; /* the same, for the catalogue */
};

ZoneTracker *zone_tracker_new(Arena *arena, const System *system, Interpreter *interpreter) {
  ZoneTracker *tracker = ARENA_NEW(arena, ZoneTracker);
  tracker->keeper = timekeeper_new(arena, system, NULL, interpreter);
  tracker->zones = catalogue_new(arena);
  tracker->zone = zone_new(arena, tracker->keeper.size);
  const guint count = (guint)(zone_bytes(tracker->keeper.size) / sizeof(guint));
  tracker->words = (IndexList){ARENA_ARRAY(arena, guint, count), count, count};
  return tracker;
}

static guint enter(ZoneTracker *tracker, gint32 *state) {
  const System *system = tracker->keeper.system;
  for (guint i = 0; i < system->clocks.len; i++) {
    if (state[system->clocks.items[i].variable])
      zone_restart(tracker->zone, i + 1);
    state[system->clocks.items[i].variable] = 0;
  }
  regime_settle(timekeeper_regime(&tracker->keeper, state), tracker->zone);
  memcpy(tracker->words.items, tracker->zone.bounds, zone_bytes(tracker->zone.size));
  return catalogue_number(&tracker->zones, tracker->words);
}

guint zone_tracker_start(ZoneTracker *tracker, gint32 *state) {
  tracker->zone = zone_new(tracker->keeper.arena, tracker->keeper.size);
  return enter(tracker, state);
}

guint zone_tracker_step(ZoneTracker *tracker, guint zone, const gint32 *before, guint action,
                        gint32 *after) {
  const System *system = tracker->keeper.system;
  const Action *step = &system->actions.items[action];
  memcpy(tracker->zone.bounds, tracker->zones.lists.items[zone].items,
         zone_bytes(tracker->zone.size));
  const bool is_allowed =
      action != system->wait &&
      regime_confine(timekeeper_regime(&tracker->keeper, before), tracker->zone) &&
      (step->timer == 0 || zone_constrain(tracker->zone, constraint_of(system, step)));
  return is_allowed ? enter(tracker, after) : NO_INDEX;
}
