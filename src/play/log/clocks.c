#include "src/play/log/clocks.h"

#include <string.h>

/* The axes: one that is always 0, the time since the last line, and then the system's clocks. */
enum { ZERO, STOPWATCH, FIRST_CLOCK };
enum { WORDS_PER_BOUND = sizeof(gint64) / sizeof(gint32) };

struct Clocks {
  Arena *arena;
  const System *system;
  Interpreter *interpreter;
  gint32 *state;
  gint64 tick;
  const gint32 *delays; /* by timer */
  IndexList *axes_of;   /* by process */
  IndexList *timers_of; /* by axis */
  IndexList axes;       /* those in hand */
  guint dimension;
  gint64 *bounds; /* each as tight as the others imply */
};

Clocks *clocks_new(Arena *arena, const System *system, Interpreter *interpreter, gint32 *state,
                   gint64 tick) {
  const guint dimension = FIRST_CLOCK + system->clocks.len;
  Clocks *clocks = ARENA_NEW(arena, Clocks);
  *clocks = (Clocks){.arena = arena,
                     .system = system,
                     .interpreter = interpreter,
                     .tick = tick,
                     .delays = system_longest_delays(arena, system),
                     .axes_of = ARENA_ARRAY(arena, IndexList, system->processes.len),
                     .timers_of = ARENA_ARRAY(arena, IndexList, dimension),
                     .dimension = dimension,
                     .bounds = ARENA_ARRAY(arena, gint64, (gsize)dimension * dimension)};
  clocks->state = state;
  for (guint i = 0; i < system->clocks.len; i++) {
    const guint process = system->variables.items[system->clocks.items[i].variable].process;
    LIST_PUSH(arena, clocks->axes_of[process], FIRST_CLOCK + i);
  }
  for (guint i = 0; i < system->timers.len; i++)
    LIST_PUSH(arena, clocks->timers_of[FIRST_CLOCK + system->timers.items[i].clock], i);
  return clocks;
}

/* ---- Bounds ---- */

/* The most that `a - b` can be. */
static gint64 *bound(const Clocks *clocks, guint a, guint b) {
  return &clocks->bounds[(gsize)a * clocks->dimension + b];
}

static gint64 sum(gint64 a, gint64 b) {
  return a == NO_END || b == NO_END ? NO_END : CLAMP(a + b, -NO_END, NO_END);
}

static gint64 in_billionths(const Clocks *clocks, gint32 ticks) {
  return ticks > NO_END / clocks->tick ? NO_END : ticks * clocks->tick;
}

static bool narrow(const Clocks *clocks, guint a, guint b, gint64 most) {
  if (sum(*bound(clocks, b, a), most) < 0)
    return false;
  if (most >= *bound(clocks, a, b))
    return true;
  FOR_EACH (guint i, clocks->axes) {
    const gint64 to_b = sum(*bound(clocks, i, a), most);
    FOR_EACH (guint j, clocks->axes)
      *bound(clocks, i, j) = MIN(*bound(clocks, i, j), sum(to_b, *bound(clocks, b, j)));
  }
  return true;
}

/* It becomes 0, or else anything. */
static void reset(const Clocks *clocks, guint axis, bool is_free) {
  FOR_EACH (guint other, clocks->axes) {
    *bound(clocks, axis, other) = is_free ? NO_END : *bound(clocks, ZERO, other);
    *bound(clocks, other, axis) = *bound(clocks, other, ZERO);
  }
  *bound(clocks, axis, axis) = 0;
}

/* ---- Saved states ---- */

static void take_in_hand(Clocks *clocks, IndexList processes) {
  clocks->axes.len = 0;
  LIST_PUSH(clocks->arena, clocks->axes, ZERO);
  LIST_PUSH(clocks->arena, clocks->axes, STOPWATCH);
  FOR_EACH (guint process, processes) {
    FOR_EACH (guint axis, clocks->axes_of[process])
      LIST_PUSH(clocks->arena, clocks->axes, axis);
  }
}

static bool is_running(const Clocks *clocks, guint timer) {
  return interpreter_evaluate(clocks->interpreter, clocks->system->timers.items[timer].runs,
                              clocks->state) != 0;
}

/* A clock with no limit matters only until it has reached its longest delay. */
static void forget_if_idle(const Clocks *clocks, guint axis) {
  gint64 needed = 0;
  FOR_EACH (guint timer, clocks->timers_of[axis]) {
    if (!is_running(clocks, timer))
      continue;
    if (clocks->system->timers.items[timer].limit != NO_LIMIT)
      return;
    needed = MAX(needed, in_billionths(clocks, clocks->delays[timer]));
  }
  if (-*bound(clocks, ZERO, axis) < needed)
    return;
  reset(clocks, axis, true);
  narrow(clocks, ZERO, axis, -needed);
}

void clocks_save(Clocks *clocks, IndexList processes, Arena *arena, Words *saved) {
  take_in_hand(clocks, processes);
  for (guint i = FIRST_CLOCK; i < clocks->axes.len; i++)
    forget_if_idle(clocks, clocks->axes.items[i]);
  FOR_EACH (guint a, clocks->axes) {
    FOR_EACH (guint b, clocks->axes) {
      gint32 words[WORDS_PER_BOUND];
      memcpy(words, bound(clocks, a, b), sizeof words);
      words_append(arena, saved, words, WORDS_PER_BOUND);
    }
  }
}

void clocks_load(Clocks *clocks, IndexList processes, const gint32 *saved) {
  take_in_hand(clocks, processes);
  FOR_EACH (guint a, clocks->axes) {
    FOR_EACH (guint b, clocks->axes) {
      memcpy(bound(clocks, a, b), saved, sizeof(gint64));
      saved += WORDS_PER_BOUND;
    }
  }
}

void clocks_combine(Clocks *clocks, IndexList first, IndexList second) {
  take_in_hand(clocks, first);
  FOR_EACH (guint process, second) {
    FOR_EACH (guint a, clocks->axes_of[process]) {
      for (guint i = FIRST_CLOCK; i < clocks->axes.len; i++) {
        const guint b = clocks->axes.items[i];
        *bound(clocks, a, b) = sum(*bound(clocks, a, ZERO), *bound(clocks, ZERO, b));
        *bound(clocks, b, a) = sum(*bound(clocks, b, ZERO), *bound(clocks, ZERO, a));
      }
    }
  }
}

/* ---- Steps and delays ---- */

bool clocks_allow(Clocks *clocks, const Action *action) {
  return action->timer == 0 ||
         narrow(clocks, ZERO, FIRST_CLOCK + clocks->system->timers.items[action->timer - 1].clock,
                -in_billionths(clocks, action->delay) - action->is_delay_strict);
}

void clocks_note_step(Clocks *clocks) {
  for (guint i = FIRST_CLOCK; i < clocks->axes.len; i++) {
    const guint axis = clocks->axes.items[i];
    gint32 *is_restarted =
        &clocks->state[clocks->system->clocks.items[axis - FIRST_CLOCK].variable];
    if (*is_restarted)
      reset(clocks, axis, false);
    *is_restarted = 0;
  }
}

void clocks_wait(Clocks *clocks, gint64 end) {
  for (guint i = STOPWATCH; i < clocks->axes.len; i++)
    *bound(clocks, clocks->axes.items[i], ZERO) = NO_END;
  FOR_EACH (guint axis, clocks->axes) {
    FOR_EACH (guint timer, clocks->timers_of[axis]) {
      const gint32 limit = clocks->system->timers.items[timer].limit;
      if (limit != NO_LIMIT && is_running(clocks, timer))
        narrow(clocks, axis, ZERO,
               in_billionths(clocks, limit) - clocks->system->timers.items[timer].is_limit_strict);
    }
  }
  if (end == NO_END)
    reset(clocks, STOPWATCH, false);
  else
    narrow(clocks, STOPWATCH, ZERO, end);
}

bool clocks_stop_at(Clocks *clocks, gint64 end) {
  if (!narrow(clocks, ZERO, STOPWATCH, -end))
    return false;
  reset(clocks, STOPWATCH, false);
  return true;
}
