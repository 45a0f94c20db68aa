/* What a state of a timed system asks of the clocks. In a zone the system's clocks come after
 * clock 0, and the observer's stopwatches after those. */
#ifndef HUGOC_ENGINES_ZONES_REGIME_H
#define HUGOC_ENGINES_ZONES_REGIME_H

#include "base/index_set.h"
#include "observers/automaton/automaton.h"
#include "src/engines/zones/dbm.h"
#include "statemachines/system/interpreter.h"

typedef struct {
  bool may_pass;         /* some time may, if the clocks are below their limits */
  IndexSet bounded;      /* the clocks that have a limit */
  Bound *limits;         /* by clock */
  gint32 *lower, *upper; /* for zone_extrapolate() */
} Regime;

/* Finds the regimes of one system. It serves one thread. */
typedef struct {
  Arena *arena;
  const System *system;
  const Observer *observer; /* may be NULL */
  Interpreter *interpreter;
  guint size; /* of its zones */
  /* A widened zone then holds only what can do just the same as something in the exact one. Else
   * it also holds what can do less. */
  bool keeps_regions;
  const gint32 *delays; /* by timer: the longest that a step waits for, or negative if none waits */
  Catalogue keys;
  IndexList key;
  LIST(const Regime *) regimes;
} Timekeeper;

Timekeeper timekeeper_new(Arena *arena, const System *system, const Observer *observer,
                          Interpreter *interpreter);
const Regime *timekeeper_regime(Timekeeper *keeper, const gint32 *state);

static inline guint clock_of_timer(const System *system, guint timer) {
  return 1 + system->timers.items[timer].clock;
}

static inline guint clock_of_stopwatch(const System *system, guint stopwatch) {
  return 1 + system->clocks.len + stopwatch;
}

/* What the clocks must show for `action`, which has a timer. */
static inline Constraint constraint_of(const System *system, const Action *action) {
  return at_least(clock_of_timer(system, action->timer - 1), action->delay,
                  action->is_delay_strict);
}

static inline bool must_wait(const Action *action) {
  return action->timer != 0 && (action->delay > 0 || action->is_delay_strict);
}

static inline Constraint limit_on(const Regime *regime, guint clock) {
  return (Constraint){clock, 0, regime->limits[clock]};
}

/* Keeps the zone within the limits. False if nothing is left. */
bool regime_confine(const Regime *regime, Zone zone);
/* Adds what time can make of a zone that has just been entered. */
void regime_let_time_pass(const Regime *regime, Zone zone);
/* The same, and widens it so that there are finitely many. */
void regime_settle(const Regime *regime, Zone zone);

#endif
