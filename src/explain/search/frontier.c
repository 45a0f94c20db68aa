#include "src/explain/search/frontier.h"

#include "base/index_set.h"
#include "observers/automaton/follower.h"
#include "src/engines/explore/stepper.h"
#include "src/engines/explore/store.h"
#include "src/engines/zones/tracker.h"
#include "src/engines/zones/zones.h"

#include <string.h>

enum { PHASE_LIMIT = 20000, REFUSAL_LIMIT = 24 };

typedef LIST(const Drawn *) DrawnList;

/* A moment of the search: in the step `action` from the stored state `source`. */
typedef struct {
  guint32 source; /* NO_STATE before the first step */
  guint action;
  guint letters; /* read so far, but for digits */
} Moment;

/* What is known of one value of the observer's variables. */
typedef struct {
  Moment first;
  guint matched, distinct; /* on the way there: drawn events, and different drawn elements */
  guint parent;            /* the phase before; NO_INDEX for the first */
  const Drawn *by;         /* what led from there; may be NULL */
  DrawnList due, taken;
  LIST(Moment) refusals;
  IndexList refused; /* for each of those, its letter */
} Phase;

/* A phase within the step being taken. */
typedef struct {
  guint phase, letters;
  guint anchor; /* the phase before the digits that are being read; else `phase` */
} Course;

typedef struct {
  Arena *arena;
  const System *system;
  Interpreter *interpreter;
  ZoneTracker *zones; /* NULL unless the system is timed. A state then ends with its zone. */
  Stepper *stepper;
  Follower follower;
  Store *store;
  IndexList actions; /* by stored state: the step that led to it */
  Catalogue values;
  LIST(Phase *) phases;
  GHashTable *matched; /* every Drawn that some run matches */
  gint32 *state;
  IndexList scratch;
  LIST(Course) courses;
  const Budget *budget;
  bool is_stopped; /* by the budget, with something left undone */
} Search;

/* Asked before each piece of work, since one state can have thousands of costly steps. */
static bool must_stop(Search *search) {
  search->is_stopped = search->is_stopped || budget_exhausted(search->budget);
  return search->is_stopped;
}

/* ---- Phases ---- */

static bool leads_through(const Search *search, guint phase, const Drawn *drawn) {
  for (; phase != NO_INDEX; phase = search->phases.items[phase]->parent) {
    if (search->phases.items[phase]->by == drawn)
      return true;
  }
  return false;
}

static bool has_drawn(DrawnList list, const Drawn *drawn) {
  FOR_EACH (const Drawn *member, list) {
    if (member == drawn)
      return true;
  }
  return false;
}

static void add_drawn(Search *search, DrawnList *list, const Drawn *drawn) {
  if (!has_drawn(*list, drawn))
    LIST_PUSH(search->arena, *list, drawn);
}

static Phase *new_phase(Search *search, guint parent, const Drawn *by, Moment moment) {
  Phase *phase = ARENA_NEW(search->arena, Phase);
  *phase = (Phase){.first = moment, .parent = parent, .by = by};
  if (parent != NO_INDEX) {
    const Phase *before = search->phases.items[parent];
    phase->matched = before->matched + (by && by->kind != UML_INVARIANT);
    phase->distinct = before->distinct + (by && !leads_through(search, parent, by));
  }
  const ObserverMoveList moves = follower_outgoing(&search->follower, search->state);
  FOR_EACH (const ObserverMove *move, moves) {
    if (move->drawn &&
        interpreter_evaluate(search->interpreter, move->is_due ? move->is_due : move->guard,
                             search->state))
      add_drawn(search, &phase->due, move->drawn);
  }
  return phase;
}

/* The phase that the observer is in now. */
static guint present_phase(Search *search, guint parent, const Drawn *by, Moment moment) {
  search->scratch.len = 0;
  FOR_EACH (const guint variable, search->follower.variables) {
    LIST_PUSH(search->arena, search->scratch, (guint)search->state[variable]);
  }
  const guint number = catalogue_number(&search->values, search->scratch);
  if (number == search->phases.len) {
    Phase *phase = new_phase(search, parent, by, moment);
    LIST_PUSH(search->arena, search->phases, phase);
  }
  return number;
}

static void load_phase(Search *search, guint phase) {
  for (guint i = 0; i < search->follower.variables.len; i++)
    search->state[search->follower.variables.items[i]] =
        (gint32)search->values.lists.items[phase].items[i];
}

static void note_refusal(Search *search, Phase *phase, Moment moment, guint letter) {
  for (guint i = 0; i < phase->refusals.len; i++) {
    if (phase->refusals.items[i].action == moment.action && phase->refused.items[i] == letter)
      return;
  }
  if (phase->refusals.len < REFUSAL_LIMIT) {
    LIST_PUSH(search->arena, phase->refusals, moment);
    LIST_PUSH(search->arena, phase->refused, letter);
  }
}

/* ---- Steps ---- */

static void add_course(Search *search, Course course) {
  FOR_EACH (const Course known, search->courses) {
    if (known.phase == course.phase && known.letters == course.letters)
      return;
  }
  LIST_PUSH(search->arena, search->courses, course);
}

static void extend_course(Search *search, IndexList letters, Course course, Moment moment) {
  Phase *phase = search->phases.items[course.anchor];
  const IndexSet digits = search->follower.observer->digits;
  const bool is_digit =
      course.letters < letters.len && set_has(digits, letters.items[course.letters]);
  guint events = 0;
  for (guint i = 0; i < course.letters; i++)
    events += !set_has(digits, letters.items[i]);
  const ObserverMoveList moves = follower_outgoing(&search->follower, search->state);
  bool is_read = false;
  FOR_EACH (const ObserverMove *move, moves) {
    if (!follower_try(&search->follower, move, letters, course.letters, search->state))
      continue;
    is_read |= move->letters.len > 0;
    const bool spells = is_digit && move->letters.len > 0;
    moment.letters = events + (move->letters.len > 0 && !spells);
    const guint next = present_phase(search, course.phase, move->drawn, moment);
    if (spells)
      search->phases.items[next]->due.len = 0;
    add_course(search, (Course){next, course.letters + (move->letters.len > 0),
                                spells ? course.anchor : next});
    if (move->drawn) {
      add_drawn(search, &phase->taken, move->drawn);
      g_hash_table_add(search->matched, (gpointer)move->drawn);
    }
    load_phase(search, course.phase);
  }
  moment.letters = events;
  if (course.letters < letters.len && !is_read)
    note_refusal(search, phase, moment, letters.items[course.letters]);
}

/* The system has taken a step, and has shown `letters`. */
static void observe_step(Search *search, IndexList letters, guint phase, Moment moment) {
  search->courses.len = 0;
  add_course(search, (Course){phase, 0, phase});
  FOR_EACH (const Course course, search->courses) {
    if (must_stop(search))
      return;
    load_phase(search, course.phase);
    bool is_new = false;
    if (course.letters == letters.len)
      store_add(search->store, search->state, moment.source, &is_new);
    if (is_new)
      LIST_PUSH(search->arena, search->actions, moment.action);
    extend_course(search, letters, course, moment);
  }
}

static void expand(Search *search, guint32 source, gint32 *before) {
  const guint width = interpreter_width(search->interpreter);
  const gsize size = width * sizeof *before;
  store_get(search->store, source, before);
  memcpy(search->state, before, size);
  const guint phase = present_phase(search, NO_INDEX, NULL, (Moment){0});
  const IndexList enabled = interpreter_enabled(search->interpreter, before);
  FOR_EACH (const guint action, enabled) {
    if (must_stop(search))
      return;
    memcpy(search->state, before, size);
    const Stride *stride = stepper_take(search->stepper, action, search->state);
    if (stride->outcome != OUTCOME_TAKEN)
      continue;
    const guint zone = search->zones ? zone_tracker_step(search->zones, (guint)before[width],
                                                         before, action, search->state)
                                     : 0;
    search->state[width] = (gint32)zone;
    if (zone != NO_INDEX)
      observe_step(search, stride->letters, phase, (Moment){source, action, 0});
  }
}

/* ---- The best phase ---- */

/* From the worst explanation to the best. */
typedef enum { ONLY_AT_TIMES, NOT_THERE, NOT_THERE_NOR_ANY_OTHER, NOWHERE } Blockage;

typedef struct {
  const Phase *phase;
  const Drawn *blocked;
  Blockage blockage;
} Candidate;

static Blockage blockage_of(const Search *search, const Phase *phase, const Drawn *drawn) {
  if (!g_hash_table_contains(search->matched, drawn))
    return NOWHERE;
  if (has_drawn(phase->taken, drawn))
    return ONLY_AT_TIMES;
  return phase->taken.len == 0 ? NOT_THERE_NOR_ANY_OTHER : NOT_THERE;
}

static bool is_better(Candidate a, Candidate b) {
  if (!b.blocked ||
      (a.blockage >= NOT_THERE_NOR_ANY_OTHER) != (b.blockage >= NOT_THERE_NOR_ANY_OTHER))
    return !b.blocked || a.blockage > b.blockage;
  if (a.phase->distinct != b.phase->distinct)
    return a.phase->distinct > b.phase->distinct;
  if (a.blockage != b.blockage)
    return a.blockage > b.blockage;
  /* More rounds of a loop tell nothing about what never happens. */
  if (a.phase->matched != b.phase->matched)
    return (a.phase->matched < b.phase->matched) == (a.blockage == NOWHERE);
  return a.blocked->place.line < b.blocked->place.line;
}

static Candidate best_candidate(const Search *search) {
  Candidate best = {.phase = search->phases.items[0]};
  FOR_EACH (const Phase *phase, search->phases) {
    FOR_EACH (const Drawn *drawn, phase->due) {
      const Candidate candidate = {phase, drawn, blockage_of(search, phase, drawn)};
      if (is_better(candidate, best))
        best = candidate;
    }
  }
  return best;
}

static Witness witness_of(Arena *arena, Search *search, Moment moment) {
  IndexList backwards = {0};
  guint action = moment.action;
  for (guint32 state = moment.source; state != NO_STATE;
       state = store_parent(search->store, state)) {
    LIST_PUSH(search->arena, backwards, action);
    action = search->actions.items[state];
  }
  Witness witness = {.loop = NO_LOOP};
  const Stride *stride = stepper_start(search->stepper, search->state);
  /* The eager steps after the last step are left out. */
  for (guint i = backwards.len; i-- > 0;) {
    set_gather(arena, &witness.actions, stride->actions);
    stride = stepper_take(search->stepper, backwards.items[i], search->state);
  }
  if (backwards.len > 0)
    LIST_PUSH(arena, witness.actions, backwards.items[0]);
  if (search->zones)
    zones_schedule(arena, search->system, &witness);
  return witness;
}

static Frontier describe(Arena *arena, Search *search) {
  const Candidate best = best_candidate(search);
  Frontier frontier = {.witness = witness_of(arena, search, best.phase->first),
                       .matched = best.phase->matched,
                       .blocked = best.blocked,
                       .can_happen = best.blocked && best.blockage == ONLY_AT_TIMES,
                       .has_begun = g_hash_table_size(search->matched) > 0};
  for (const Phase *phase = best.phase; phase->parent != NO_INDEX && !frontier.after;
       phase = search->phases.items[phase->parent])
    frontier.after = phase->by && phase->by->kind != UML_INVARIANT ? phase->by : NULL;
  FOR_EACH (const Moment moment, best.phase->refusals) {
    if (must_stop(search))
      break;
    const Refusal refusal = {witness_of(arena, search, moment), moment.letters};
    LIST_PUSH(arena, frontier.refusals, refusal);
  }
  return frontier;
}

/* ---- The whole ---- */

Frontier find_frontier(Arena *arena, const System *system, const Observer *observer,
                       guint state_limit, const Budget *budget) {
  g_autoptr(Arena) scratch = arena_new();
  g_autoptr(Interpreter) interpreter = interpreter_new(system);
  const guint width = interpreter_width(interpreter);
  Range *ranges = ARENA_ARRAY(scratch, Range, width + 1);
  for (guint i = 0; i < width; i++)
    ranges[i] = interpreter_range(interpreter, i);
  ranges[width].max = system->is_timed ? G_MAXINT32 : 0;
  g_autoptr(Store) store = store_new(ranges, width + 1);
  g_autoptr(GHashTable) matched = g_hash_table_new(NULL, NULL);
  Search search = {.arena = scratch,
                   .system = system,
                   .interpreter = interpreter,
                   .zones =
                       system->is_timed ? zone_tracker_new(scratch, system, interpreter) : NULL,
                   .stepper = stepper_new(scratch, system, interpreter, true),
                   .follower = follower_new(scratch, observer, interpreter),
                   .store = store,
                   .values = catalogue_new(scratch),
                   .matched = matched,
                   .budget = budget,
                   .state = ARENA_ARRAY(scratch, gint32, width + 1)};

  const Moment start = {.source = NO_STATE};
  stepper_start(search.stepper, search.state);
  if (search.zones)
    search.state[width] = (gint32)zone_tracker_start(search.zones, search.state);
  guint no_letter = 0;
  observe_step(&search, (IndexList){.items = &no_letter},
               present_phase(&search, NO_INDEX, NULL, start), start);
  gint32 *before = ARENA_ARRAY(scratch, gint32, width + 1);
  guint32 next = 0;
  while (next < store_count(store) && store_count(store) < state_limit &&
         search.phases.len < PHASE_LIMIT && !must_stop(&search))
    expand(&search, next++, before);
  Frontier frontier = describe(arena, &search);
  frontier.is_partial = next < store_count(store) || search.is_stopped;
  return frontier;
}
