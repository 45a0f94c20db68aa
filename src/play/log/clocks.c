#include "src/play/log/clocks.h"

#include "src/engines/zones/dbm.h"

#include <string.h>

/* The first axes: one that is always 0, and the time since the last line. */
enum { ZERO, STOPWATCH, FIRST_AXIS };
enum { WORDS_PER_BOUND = sizeof(Bound) / sizeof(gint32) };

/* Sums of a few such bounds still fit a zone. It is 4.5 years of nanoseconds, so a design with
 * longer durations counts in coarser grains. */
#define MOST_GRAINS ((gint64)1 << 57)
enum { COARSE_GRAIN = 100 };

struct Clocks {
  Arena *arena;
  const System *system;
  Interpreter *interpreter;
  gint32 *state;
  gint64 tick, grain;   /* in billionths */
  const gint32 *delays; /* by timer */
  IndexList *clocks_of; /* by process */
  IndexList *timers_of; /* by clock */
  guint *axes;          /* by clock */
  IndexList in_hand;    /* clocks */
  IndexList kept;       /* the axes that are being saved */
  Zone zone;
  guint room; /* the largest size for which the zone has storage */
};

static gint64 in_grains(const Clocks *clocks, gint64 billionths) {
  return MIN(billionths / clocks->grain, MOST_GRAINS);
}

static gint64 ticks_in_grains(const Clocks *clocks, gint32 ticks) {
  return in_grains(clocks, ticks > NO_END / clocks->tick ? NO_END : ticks * clocks->tick);
}

static Bound *bound_at(Zone zone, guint left, guint right) {
  return &zone.bounds[(gsize)left * zone.size + right];
}

static void make_room(Clocks *clocks, guint size) {
  if (size <= clocks->room)
    return;
  clocks->room = 2 * size;
  const Zone old = clocks->zone;
  clocks->zone.bounds = arena_alloc(clocks->arena, zone_bytes(clocks->room));
  if (old.size > 0)
    zone_assign(clocks->zone, old);
}

guint clocks_start_axis(Clocks *clocks) {
  make_room(clocks, clocks->zone.size + 1);
  const Zone old = clocks->zone;
  clocks->zone.size++;
  for (guint row = old.size; row-- > 0;)
    memmove(bound_at(clocks->zone, row, 0), bound_at(old, row, 0), old.size * sizeof(Bound));
  zone_restart(clocks->zone, old.size);
  return old.size;
}

static void choose_grain(Clocks *clocks, gint32 longest) {
  for (guint i = 0; i < clocks->system->timers.len; i++) {
    const gint32 limit = clocks->system->timers.items[i].limit;
    longest = MAX(longest, limit == NO_LIMIT ? clocks->delays[i] : limit);
  }
  clocks->grain = longest >= MOST_GRAINS / clocks->tick ? COARSE_GRAIN : 1;
}

Clocks *clocks_new(Arena *arena, const System *system, Interpreter *interpreter, gint32 *state,
                   gint64 tick, gint32 longest_delay) {
  Clocks *clocks = ARENA_NEW(arena, Clocks);
  *clocks = (Clocks){.arena = arena,
                     .system = system,
                     .interpreter = interpreter,
                     .tick = MAX(tick, 1),
                     .delays = system_longest_delays(arena, system),
                     .clocks_of = ARENA_ARRAY(arena, IndexList, system->processes.len),
                     .timers_of = ARENA_ARRAY(arena, IndexList, system->clocks.len),
                     .axes = ARENA_ARRAY(arena, guint, system->clocks.len),
                     .zone = zone_new(arena, FIRST_AXIS + 1),
                     .room = FIRST_AXIS + 1};
  clocks->state = state;
  /* At the start all show the same, and can share an axis. */
  for (guint i = 0; i < system->clocks.len; i++) {
    const guint process = system->variables.items[system->clocks.items[i].variable].process;
    LIST_PUSH(arena, clocks->clocks_of[process], i);
    clocks->axes[i] = FIRST_AXIS;
  }
  for (guint i = 0; i < system->timers.len; i++)
    LIST_PUSH(arena, clocks->timers_of[system->timers.items[i].clock], i);
  choose_grain(clocks, longest_delay);
  return clocks;
}

/* ---- Saved states: the axis of each clock, the size of the zone, and its bounds ---- */

static bool is_running(const Clocks *clocks, guint timer) {
  return interpreter_evaluate(clocks->interpreter, clocks->system->timers.items[timer].runs,
                              clocks->state) != 0;
}

static bool has_reached(const Clocks *clocks, guint axis, gint32 ticks, bool must_pass) {
  return *bound_at(clocks->zone, ZERO, axis) <=
         at_least(axis, ticks_in_grains(clocks, ticks), must_pass).bound;
}

bool clocks_have_reached(const Clocks *clocks, guint axis, gint32 ticks) {
  return has_reached(clocks, axis, ticks, false);
}

/* A clock with no limit matters only until it has passed its longest delay. */
static bool matters(const Clocks *clocks, guint clock) {
  const guint axis = clocks->axes[clock];
  FOR_EACH (guint timer, clocks->timers_of[clock]) {
    if (axis != NO_AXIS && is_running(clocks, timer) &&
        (clocks->system->timers.items[timer].limit != NO_LIMIT ||
         !has_reached(clocks, axis, clocks->delays[timer], true)))
      return true;
  }
  return false;
}

guint clocks_keep_axis(Clocks *clocks, guint axis) {
  LIST_PUSH(clocks->arena, clocks->kept, axis);
  return clocks->kept.len - 1;
}

void clocks_begin_saving(Clocks *clocks, IndexList processes, Words *saved) {
  clocks->kept.len = 0;
  clocks_keep_axis(clocks, ZERO);
  clocks_keep_axis(clocks, STOPWATCH);
  FOR_EACH (guint process, processes) {
    FOR_EACH (guint clock, clocks->clocks_of[process]) {
      const guint axis =
          matters(clocks, clock) ? clocks_keep_axis(clocks, clocks->axes[clock]) : NO_AXIS;
      LIST_PUSH(clocks->arena, *saved, (gint32)axis);
    }
  }
}

void clocks_finish_saving(Clocks *clocks, Words *saved) {
  LIST_PUSH(clocks->arena, *saved, (gint32)clocks->kept.len);
  FOR_EACH (guint left, clocks->kept) {
    FOR_EACH (guint right, clocks->kept) {
      gint32 words[WORDS_PER_BOUND];
      memcpy(words, bound_at(clocks->zone, left, right), sizeof words);
      words_append(clocks->arena, saved, words, WORDS_PER_BOUND);
    }
  }
}

static const gint32 *take_in_hand(Clocks *clocks, IndexList processes, const gint32 *saved,
                                  guint shift) {
  FOR_EACH (guint process, processes) {
    FOR_EACH (guint clock, clocks->clocks_of[process]) {
      const guint axis = (guint)*saved++;
      clocks->axes[clock] = axis == NO_AXIS ? NO_AXIS : axis + shift;
      LIST_PUSH(clocks->arena, clocks->in_hand, clock);
    }
  }
  return saved;
}

const gint32 *clocks_load(Clocks *clocks, IndexList processes, const gint32 *saved) {
  clocks->in_hand.len = 0;
  saved = take_in_hand(clocks, processes, saved, 0);
  const guint size = (guint)*saved++;
  make_room(clocks, size);
  clocks->zone.size = size;
  memcpy(clocks->zone.bounds, saved, zone_bytes(size));
  return saved + zone_bytes(size) / sizeof *saved;
}

const gint32 *clocks_load_beside(Clocks *clocks, IndexList processes, const gint32 *saved,
                                 guint *shift) {
  *shift = clocks->zone.size - FIRST_AXIS;
  saved = take_in_hand(clocks, processes, saved, *shift);
  const guint size = (guint)*saved++;
  for (guint i = FIRST_AXIS; i < size; i++) {
    const guint axis = clocks_start_axis(clocks);
    zone_free(clocks->zone, axis);
  }
  for (guint i = 0; i < size; i++) {
    for (guint j = 0; j < size; j++, saved += WORDS_PER_BOUND) {
      Constraint constraint = {i < FIRST_AXIS ? i : i + *shift, j < FIRST_AXIS ? j : j + *shift, 0};
      memcpy(&constraint.bound, saved, sizeof constraint.bound);
      zone_constrain(clocks->zone, constraint);
    }
  }
  return saved;
}

/* ---- Steps and delays ---- */

static bool reach(const Clocks *clocks, guint axis, gint32 ticks, bool must_pass) {
  return axis == NO_AXIS ||
         zone_constrain(clocks->zone, at_least(axis, ticks_in_grains(clocks, ticks), must_pass));
}

bool clocks_reach(Clocks *clocks, guint axis, gint32 ticks) {
  return reach(clocks, axis, ticks, false);
}

bool clocks_allow(Clocks *clocks, const Action *action) {
  return action->timer == 0 ||
         reach(clocks, clocks->axes[clocks->system->timers.items[action->timer - 1].clock],
               action->delay, action->is_delay_strict);
}

void clocks_note_step(Clocks *clocks) {
  FOR_EACH (guint clock, clocks->in_hand) {
    gint32 *is_restarted = &clocks->state[clocks->system->clocks.items[clock].variable];
    if (*is_restarted && clocks->axes[clock] == NO_AXIS)
      clocks->axes[clock] = clocks_start_axis(clocks);
    else if (*is_restarted)
      zone_restart(clocks->zone, clocks->axes[clock]);
    *is_restarted = 0;
  }
}

void clocks_limit(Clocks *clocks, guint axis, gint32 ticks) {
  zone_constrain(clocks->zone, at_most(axis, ticks_in_grains(clocks, ticks), false));
}

void clocks_wait(Clocks *clocks, gint64 end) {
  zone_add_future(clocks->zone);
  FOR_EACH (guint clock, clocks->in_hand) {
    FOR_EACH (guint index, clocks->timers_of[clock]) {
      const Timer *timer = &clocks->system->timers.items[index];
      if (timer->limit != NO_LIMIT && is_running(clocks, index))
        zone_constrain(clocks->zone,
                       at_most(clocks->axes[clock], ticks_in_grains(clocks, timer->limit),
                               timer->is_limit_strict));
    }
  }
  if (end == NO_END)
    zone_restart(clocks->zone, STOPWATCH);
  else
    zone_constrain(clocks->zone, at_most(STOPWATCH, in_grains(clocks, end), false));
}

bool clocks_stop_at(Clocks *clocks, gint64 end) {
  if (!zone_constrain(clocks->zone, at_least(STOPWATCH, in_grains(clocks, end), false)))
    return false;
  zone_restart(clocks->zone, STOPWATCH);
  return true;
}
