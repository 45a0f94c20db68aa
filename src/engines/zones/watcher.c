#include "src/engines/zones/watcher.h"

#include "observers/automaton/follower.h"
#include "statemachines/system/rewrite.h"

#include <string.h>

/* The observer part way through a step: these, then the values of its variables. */
enum { COURSE_LETTERS_READ, COURSE_IS_RECURRENT, COURSE_LAST_USE, COURSE_VARIABLES };

/* A use of a stopwatch, after those that `previous` leads to. Number 0 stands for none. */
typedef struct {
  ClockUse use;
  guint previous;
  Zone zone; /* after it */
} Link;

struct Watcher {
  Arena *arena;
  const System *system;
  const Observer *observer;
  Follower follower;
  IndexList variables;
  IndexList *read; /* by move: the stopwatches that its guard reads */
  guint aged;
  guint zero_checked; /* a bit for each stopwatch with a reading that only 0 gives */
  /* Of the stride in hand */
  IndexList letters;
  gint32 *state;
  LIST(gint32) courses;
  LIST(Link) links; /* their zones are kept for the next stride */
  guint link_count;
  ClockUseList uses;
};

/* ---- Readings ---- */

typedef struct {
  Watcher *watcher;
  IndexList *read;
} Reader;

static void note_reading(const Expr *expr, void *data) {
  const Reader *reader = data;
  const Observer *observer = reader->watcher->observer;
  for (guint i = 0; expr->kind == EXPR_VARIABLE && i < observer->stopwatches.len; i++) {
    if (observer->stopwatches.items[i].reading == expr->index)
      LIST_PUSH(reader->watcher->arena, *reader->read, i);
  }
}

static bool needs_zero(UmlInterval interval, WatchReading reading) {
  return reading == READING_EARLY
             ? interval.min == 0
             : reading == READING_WITHIN && !interval.is_unbounded && interval.max == 0;
}

Watcher *watcher_new(const Timekeeper *keeper, guint aged, bool seeks_cycles) {
  Arena *arena = keeper->arena;
  const Observer *observer = keeper->observer;
  Watcher *watcher = ARENA_NEW(arena, Watcher);
  *watcher = (Watcher){.arena = arena,
                       .system = keeper->system,
                       .observer = observer,
                       .follower = follower_new(arena, observer, keeper->interpreter),
                       .read = ARENA_ARRAY(arena, IndexList, observer->moves.len),
                       .aged = aged};
  watcher->variables = set_union(arena, watcher->follower.variables, set_of(arena, aged));
  for (guint i = 0; observer->stopwatches.len > 0 && i < observer->moves.len; i++) {
    Reader reader = {watcher, &watcher->read[i]};
    g_auto(Visitor) visitor = {.expr = note_reading, .data = &reader};
    visit_expr(&visitor, observer->moves.items[i].guard);
  }
  for (guint i = 0; seeks_cycles && i < observer->stopwatches.len; i++) {
    const UmlInterval interval = observer->stopwatches.items[i].interval;
    if (needs_zero(interval, READING_WITHIN) || (interval.min == 0 && interval.is_min_strict))
      watcher->zero_checked |= 1U << i;
  }
  LIST_PUSH(arena, watcher->links, (Link){0});
  return watcher;
}

static guint running(const Watcher *watcher, const gint32 *state) {
  guint bits = 0;
  for (guint i = 0; i < watcher->observer->stopwatches.len; i++)
    bits |= (guint)state[watcher->observer->stopwatches.items[i].runs] << i;
  return bits;
}

bool watcher_is_clear(const Watcher *watcher, const gint32 *state) {
  return (running(watcher, state) & watcher->zero_checked & ~(guint)state[watcher->aged]) == 0;
}

static IndexList read_by(const Watcher *watcher, const ObserverMove *move) {
  return watcher->read[move - watcher->observer->moves.items];
}

bool watcher_awaits_deadline(const Watcher *watcher, const gint32 *state) {
  FOR_EACH (const Stopwatch stopwatch, watcher->observer->stopwatches) {
    if (stopwatch.is_deadline && !stopwatch.interval.is_unbounded && state[stopwatch.runs])
      return true;
  }
  return false;
}

/* False if the zone does not allow it. */
static bool add_use(Watcher *watcher, guint *last, ClockUse use) {
  const Zone before = watcher->links.items[*last].zone;
  if (watcher->link_count == watcher->links.len)
    LIST_PUSH(watcher->arena, watcher->links,
              (Link){.zone = zone_new(watcher->arena, before.size)});
  Link *link = &watcher->links.items[watcher->link_count];
  *link = (Link){use, *last, link->zone};
  zone_assign(link->zone, before);
  if (use.restarts)
    zone_restart(link->zone, use.constraint.left);
  else if (!zone_constrain(link->zone, use.constraint))
    return false;
  *last = watcher->link_count++;
  return true;
}

static bool add_test(Watcher *watcher, guint *last, Constraint constraint) {
  return add_use(watcher, last, (ClockUse){constraint, false});
}

static bool add_reading(Watcher *watcher, guint *last, guint index, WatchReading reading) {
  const UmlInterval interval = watcher->observer->stopwatches.items[index].interval;
  const guint clock = clock_of_stopwatch(watcher->system, index);
  if (needs_zero(interval, reading) && ((guint)watcher->state[watcher->aged] >> index & 1U))
    return false;
  if (reading == READING_EARLY)
    return add_test(watcher, last, at_most(clock, interval.min, !interval.is_min_strict));
  if (reading == READING_LATE)
    return !interval.is_unbounded &&
           add_test(watcher, last, at_least(clock, interval.max, !interval.is_max_strict));
  return add_test(watcher, last, at_least(clock, interval.min, interval.is_min_strict)) &&
         (interval.is_unbounded ||
          add_test(watcher, last, at_most(clock, interval.max, interval.is_max_strict)));
}

/* ---- Courses ---- */

static guint course_width(const Watcher *watcher) {
  return COURSE_VARIABLES + watcher->variables.len;
}

static void add_course(Watcher *watcher, guint letters_read, bool is_recurrent, guint last) {
  const guint start = watcher->courses.len;
  LIST_PUSH(watcher->arena, watcher->courses, (gint32)letters_read);
  LIST_PUSH(watcher->arena, watcher->courses, is_recurrent);
  LIST_PUSH(watcher->arena, watcher->courses, (gint32)last);
  FOR_EACH (const guint variable, watcher->variables) {
    LIST_PUSH(watcher->arena, watcher->courses, watcher->state[variable]);
  }
  const gint32 *courses = watcher->courses.items;
  for (guint known = 0; known < start; known += course_width(watcher)) {
    if (memcmp(courses + known, courses + start, course_width(watcher) * sizeof *courses) == 0)
      watcher->courses.len = start;
  }
}

static void load_course(Watcher *watcher, guint start) {
  for (guint i = 0; i < watcher->variables.len; i++)
    watcher->state[watcher->variables.items[i]] =
        watcher->courses.items[start + COURSE_VARIABLES + i];
}

static void make_move(Watcher *watcher, guint start, const ObserverMove *move, guint last) {
  gint32 *state = watcher->state;
  const guint read = (guint)watcher->courses.items[start + COURSE_LETTERS_READ];
  if (!follower_try(&watcher->follower, move, watcher->letters, read, state))
    return;
  guint aged = (guint)state[watcher->aged] & running(watcher, state);
  for (guint i = 0; i < watcher->observer->stopwatches.len; i++) {
    gint32 *is_restarted = &state[watcher->observer->stopwatches.items[i].restarts];
    if (!*is_restarted)
      continue;
    *is_restarted = 0;
    aged &= ~(1U << i);
    add_use(watcher, &last, (ClockUse){{.left = clock_of_stopwatch(watcher->system, i)}, true});
  }
  state[watcher->aged] = (gint32)aged;
  add_course(watcher, read + (move->letters.len > 0),
             watcher->courses.items[start + COURSE_IS_RECURRENT] ||
                 watcher->observer->states.items[move->to].is_recurrent,
             last);
  load_course(watcher, start);
}

/* Tries `move` with each reading of the stopwatches that it reads, from number `next` on. */
static void try_readings(Watcher *watcher, guint start, const ObserverMove *move, guint next,
                         guint last) {
  const IndexList read = read_by(watcher, move);
  if (next == read.len) {
    make_move(watcher, start, move, last);
    return;
  }
  const Stopwatch *stopwatch = &watcher->observer->stopwatches.items[read.items[next]];
  if (!watcher->state[stopwatch->runs]) {
    try_readings(watcher, start, move, next + 1, last);
    return;
  }
  const WatchReading worst = stopwatch->is_deadline ? READING_LATE : READING_WITHIN;
  for (WatchReading reading = READING_WITHIN; reading <= worst; reading++) {
    guint narrowed = last;
    watcher->state[stopwatch->reading] = (gint32)reading;
    if (add_reading(watcher, &narrowed, read.items[next], reading))
      try_readings(watcher, start, move, next + 1, narrowed);
  }
  watcher->state[stopwatch->reading] = READING_WITHIN;
}

static void list_uses(Watcher *watcher, ClockUseList first, guint last) {
  if (last != 0) {
    list_uses(watcher, first, watcher->links.items[last].previous);
    LIST_PUSH(watcher->arena, watcher->uses, watcher->links.items[last].use);
    return;
  }
  watcher->uses.len = 0;
  FOR_EACH (const ClockUse use, first) {
    LIST_PUSH(watcher->arena, watcher->uses, use);
  }
}

/* The guess is that of Herbreteau, Srivathsan and Walukiewicz, Efficient Emptiness Check for Timed
 * Büchi Automata. */
static bool tell(Watcher *watcher, TimedStride stride, guint start, StrideFunction *hear,
                 void *data) {
  const guint last = (guint)watcher->courses.items[start + COURSE_LAST_USE];
  list_uses(watcher, stride.uses, last);
  stride.uses = watcher->uses;
  stride.zone = watcher->links.items[last].zone;
  stride.is_recurrent = watcher->courses.items[start + COURSE_IS_RECURRENT];
  if (!hear(&stride, data))
    return false;
  if (watcher_is_clear(watcher, watcher->state))
    return true;
  watcher->state[watcher->aged] =
      (gint32)(running(watcher, watcher->state) & watcher->zero_checked);
  const bool goes_on = hear(&stride, data);
  load_course(watcher, start);
  return goes_on;
}

bool watcher_follow(Watcher *watcher, const TimedStride *stride, IndexList letters, gint32 *state,
                    StrideFunction *hear, void *data) {
  watcher->letters = letters;
  watcher->state = state;
  watcher->courses.len = 0;
  watcher->links.items[0].zone = stride->zone;
  watcher->link_count = 1;
  add_course(watcher, 0, false, 0);
  const bool only_waits =
      stride->actions.len > 0 && stride->actions.items[0] == watcher->system->wait;
  for (guint start = 0; start < watcher->courses.len; start += course_width(watcher)) {
    load_course(watcher, start);
    if ((guint)watcher->courses.items[start + COURSE_LETTERS_READ] == letters.len &&
        !(only_waits && start == 0) && !tell(watcher, *stride, start, hear, data))
      return false;
    const ObserverMoveList moves = follower_outgoing(&watcher->follower, state);
    FOR_EACH (const ObserverMove *move, moves) {
      try_readings(watcher, start, move, 0, (guint)watcher->courses.items[start + COURSE_LAST_USE]);
    }
  }
  return true;
}
