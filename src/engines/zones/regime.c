#include "src/engines/zones/regime.h"

enum { NEVER_COMPARED = -1 };

static const gint32 *longest_waits(Arena *arena, const System *system) {
  gint32 *delays = ARENA_ARRAY(arena, gint32, system->timers.len);
  for (guint i = 0; i < system->timers.len; i++)
    delays[i] = NEVER_COMPARED;
  FOR_EACH (const Action action, system->actions) {
    if (must_wait(&action) && !expr_is_constant(action.guard, 0))
      delays[action.timer - 1] = MAX(delays[action.timer - 1], action.delay);
  }
  return delays;
}

Timekeeper timekeeper_new(Arena *arena, const System *system, const Observer *observer,
                          Interpreter *interpreter) {
  return (Timekeeper){.arena = arena,
                      .system = system,
                      .observer = observer,
                      .interpreter = interpreter,
                      .size = clock_of_stopwatch(system, observer ? observer->stopwatches.len : 0),
                      .delays = longest_waits(arena, system),
                      .keys = catalogue_new(arena)};
}

static void add_timer(const Timekeeper *keeper, Regime *regime, guint timer) {
  const guint clock = clock_of_timer(keeper->system, timer);
  const gint32 limit = keeper->system->timers.items[timer].limit;
  regime->lower[clock] = MAX(regime->lower[clock], keeper->delays[timer]);
  if (limit == NO_LIMIT)
    return;
  regime->may_pass &= limit > 0;
  regime->limits[clock] = MIN(regime->limits[clock],
                              bound_of(limit, keeper->system->timers.items[timer].is_limit_strict));
  regime->upper[clock] = MAX(regime->upper[clock], limit);
  regime->bounded = set_union(keeper->arena, regime->bounded, set_of(keeper->arena, clock));
}

static void add_stopwatch(const Timekeeper *keeper, Regime *regime, guint index) {
  const Stopwatch *stopwatch = &keeper->observer->stopwatches.items[index];
  const UmlInterval interval = stopwatch->interval;
  const guint clock = clock_of_stopwatch(keeper->system, index);
  if (interval.min > 0 || interval.is_min_strict)
    regime->lower[clock] = interval.min;
  if (!interval.is_unbounded)
    regime->upper[clock] = interval.max;
  if (stopwatch->is_deadline)
    regime->lower[clock] = regime->upper[clock] = MAX(regime->lower[clock], regime->upper[clock]);
}

/* No timer begins to run on a clock before its restart, so those that run give its bounds. */
static const Regime *regime_of_key(const Timekeeper *keeper, IndexList key) {
  const guint timers = keeper->system->timers.len;
  Regime *regime = ARENA_NEW(keeper->arena, Regime);
  *regime = (Regime){.may_pass = key.items[0] != 0,
                     .limits = ARENA_ARRAY(keeper->arena, Bound, keeper->size),
                     .lower = ARENA_ARRAY(keeper->arena, gint32, keeper->size),
                     .upper = ARENA_ARRAY(keeper->arena, gint32, keeper->size)};
  for (guint i = 1; i < keeper->size; i++) {
    regime->limits[i] = UNBOUNDED;
    regime->lower[i] = regime->upper[i] = NEVER_COMPARED;
  }
  for (guint i = 1; i < key.len; i++) {
    if (key.items[i] < timers)
      add_timer(keeper, regime, key.items[i]);
    else
      add_stopwatch(keeper, regime, key.items[i] - timers);
  }
  for (guint i = 1; keeper->keeps_regions && i < keeper->size; i++)
    regime->lower[i] = regime->upper[i] = MAX(regime->lower[i], regime->upper[i]);
  return regime;
}

const Regime *timekeeper_regime(Timekeeper *keeper, const gint32 *state) {
  const System *system = keeper->system;
  keeper->key.len = 0;
  LIST_PUSH(keeper->arena, keeper->key,
            (guint)interpreter_evaluate(keeper->interpreter,
                                        system->actions.items[system->wait].guard, state));
  for (guint i = 0; i < system->timers.len; i++) {
    if (interpreter_evaluate(keeper->interpreter, system->timers.items[i].runs, state))
      LIST_PUSH(keeper->arena, keeper->key, i);
  }
  for (guint i = 0; keeper->observer && i < keeper->observer->stopwatches.len; i++) {
    if (state[keeper->observer->stopwatches.items[i].runs])
      LIST_PUSH(keeper->arena, keeper->key, system->timers.len + i);
  }
  const guint number = catalogue_number(&keeper->keys, keeper->key);
  if (number == keeper->regimes.len)
    LIST_PUSH(keeper->arena, keeper->regimes, regime_of_key(keeper, keeper->key));
  return keeper->regimes.items[number];
}

bool regime_confine(const Regime *regime, Zone zone) {
  FOR_EACH (const guint clock, regime->bounded) {
    if (!zone_constrain(zone, limit_on(regime, clock)))
      return false;
  }
  return true;
}

/* A step breaks no limit, for a timer that it starts has its clock at 0. */
void regime_let_time_pass(const Regime *regime, Zone zone) {
  if (!regime->may_pass)
    return;
  zone_add_future(zone);
  const bool is_left = regime_confine(regime, zone);
  g_assert(is_left);
}

void regime_settle(const Regime *regime, Zone zone) {
  regime_let_time_pass(regime, zone);
  zone_extrapolate(zone, regime->lower, regime->upper);
}
