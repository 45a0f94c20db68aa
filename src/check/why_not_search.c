#include "src/check/why_not_search.h"

#include "observers/index_set.h"
#include "src/engines/explore/store.h"
#include "statemachines/interpreter.h"
#include "statemachines/rewrite.h"

#include <string.h>

enum { PHASE_LIMIT = 20000, REFUSAL_LIMIT = 24 };

typedef LIST(const Drawn *) DrawnList;

/* A moment of the search: in the step `action` from the stored state `source`. */
typedef struct {
  guint32 source; /* NO_STATE before the first step */
  guint action, letters;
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
} Course;

typedef struct {
  Arena *arena;
  const System *system;
  const Observer *observer;
  Interpreter *interpreter;
  Store *store;
  IndexList actions; /* by stored state: the step that led to it */
  IndexList *moves;  /* by observer state */
  IndexSet variables;
  Catalogue values;
  LIST(Phase *) phases;
  GHashTable *matched; /* every Drawn that some run matches */
  gint32 *state;
  IndexList letters, scratch;
  LIST(Course) courses;
} Search;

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
  FOR_EACH (const guint number, search->moves[search->state[search->observer->state_variable]]) {
    const ObserverMove *move = &search->observer->moves.items[number];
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
  FOR_EACH (const guint variable, search->variables) {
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
  for (guint i = 0; i < search->variables.len; i++)
    search->state[search->variables.items[i]] = (gint32)search->values.lists.items[phase].items[i];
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

static Outcome take(Search *search, guint action) {
  return interpreter_run(search->interpreter, search->system->actions.items[action].body,
                         search->state);
}

/* Appends them to `taken`, unless that is NULL. */
static void take_eager_steps(Search *search, Arena *arena, IndexList *taken) {
  guint room = EAGER_LIMIT(search->system);
  for (guint process = 0; process < search->system->processes.len; process++) {
    guint action = NO_ACTION;
    while (room > 0 &&
           (action = interpreter_eager(search->interpreter, search->state, process)) != NO_ACTION) {
      take(search, action);
      room--;
      if (taken)
        LIST_PUSH(arena, *taken, action);
    }
  }
}

static void add_course(Search *search, Course course) {
  FOR_EACH (const Course known, search->courses) {
    if (known.phase == course.phase && known.letters == course.letters)
      return;
  }
  LIST_PUSH(search->arena, search->courses, course);
}

static void try_moves(Search *search, Course course, Moment moment) {
  const Observer *observer = search->observer;
  Phase *phase = search->phases.items[course.phase];
  const bool has_letter = course.letters < search->letters.len;
  const guint letter = has_letter ? search->letters.items[course.letters] : 0;
  const IndexList moves = search->moves[search->state[observer->state_variable]];
  bool is_read = false;
  FOR_EACH (const guint number, moves) {
    const ObserverMove *move = &observer->moves.items[number];
    const bool is_silent = move->letters.len == 0;
    const bool fits =
        is_silent ? course.letters > 0 || !has_letter : set_has(move->letters, letter);
    if (!fits || !interpreter_evaluate(search->interpreter, move->guard, search->state))
      continue;
    is_read |= !is_silent;
    interpreter_run(search->interpreter, move->body, search->state);
    search->state[observer->state_variable] = (gint32)move->to;
    moment.letters = course.letters + !is_silent;
    add_course(search,
               (Course){present_phase(search, course.phase, move->drawn, moment), moment.letters});
    if (move->drawn) {
      add_drawn(search, &phase->taken, move->drawn);
      g_hash_table_add(search->matched, (gpointer)move->drawn);
    }
    load_phase(search, course.phase);
  }
  moment.letters = course.letters;
  if (has_letter && !is_read)
    note_refusal(search, phase, moment, letter);
}

/* The system has taken a step, and has shown `search->letters`. */
static void observe_step(Search *search, guint phase, Moment moment) {
  search->courses.len = 0;
  add_course(search, (Course){phase, 0});
  FOR_EACH (const Course course, search->courses) {
    load_phase(search, course.phase);
    bool is_new = false;
    if (course.letters == search->letters.len)
      store_add(search->store, search->state, moment.source, &is_new);
    if (is_new)
      LIST_PUSH(search->arena, search->actions, moment.action);
    try_moves(search, course, moment);
  }
}

static void expand(Search *search, guint32 source, gint32 *before) {
  const gsize size = interpreter_width(search->interpreter) * sizeof *before;
  store_get(search->store, source, before);
  memcpy(search->state, before, size);
  const guint phase = present_phase(search, NO_INDEX, NULL, (Moment){0});
  const IndexList enabled = interpreter_enabled(search->interpreter, before);
  FOR_EACH (const guint action, enabled) {
    memcpy(search->state, before, size);
    if (take(search, action) != OUTCOME_TAKEN)
      continue;
    search->letters.len = 0;
    set_gather(search->arena, &search->letters, interpreter_effects(search->interpreter)->letters);
    take_eager_steps(search, NULL, NULL);
    observe_step(search, phase, (Moment){source, action, 0});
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
  interpreter_start(search->interpreter, search->state);
  for (guint i = backwards.len; i-- > 0;) {
    take_eager_steps(search, arena, &witness.actions);
    take(search, backwards.items[i]);
    LIST_PUSH(arena, witness.actions, backwards.items[i]);
  }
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
    const Refusal refusal = {witness_of(arena, search, moment), moment.letters};
    LIST_PUSH(arena, frontier.refusals, refusal);
  }
  return frontier;
}

/* ---- The whole ---- */

static void note_variable(const Stmt *stmt, void *data) {
  Search *search = data;
  if (stmt->kind == STMT_ASSIGN)
    LIST_PUSH(search->arena, search->variables, stmt->index);
}

static void index_observer(Search *search) {
  const Observer *observer = search->observer;
  search->moves = ARENA_ARRAY(search->arena, IndexList, observer->states.len);
  search->variables = set_of(search->arena, observer->state_variable);
  g_auto(Visitor) visitor = {.stmt = note_variable, .data = search};
  for (guint i = 0; i < observer->moves.len; i++) {
    LIST_PUSH(search->arena, search->moves[observer->moves.items[i].from], i);
    visit_stmt(&visitor, observer->moves.items[i].body);
  }
  search->variables = set_from(search->variables);
}

Frontier find_frontier(Arena *arena, const System *system, const Observer *observer,
                       guint state_limit, const Budget *budget) {
  g_autoptr(Arena) scratch = arena_new();
  g_autoptr(Interpreter) interpreter = interpreter_new(system);
  const guint width = interpreter_width(interpreter);
  Range *ranges = ARENA_ARRAY(scratch, Range, width);
  for (guint i = 0; i < width; i++)
    ranges[i] = interpreter_range(interpreter, i);
  g_autoptr(Store) store = store_new(ranges, width);
  g_autoptr(GHashTable) matched = g_hash_table_new(NULL, NULL);
  Search search = {.arena = scratch,
                   .system = system,
                   .observer = observer,
                   .interpreter = interpreter,
                   .store = store,
                   .values = catalogue_new(scratch),
                   .matched = matched,
                   .state = ARENA_ARRAY(scratch, gint32, width)};
  index_observer(&search);

  const Moment start = {.source = NO_STATE};
  interpreter_start(interpreter, search.state);
  take_eager_steps(&search, NULL, NULL);
  observe_step(&search, present_phase(&search, NO_INDEX, NULL, start), start);
  gint32 *before = ARENA_ARRAY(scratch, gint32, width);
  guint32 next = 0;
  while (next < store_count(store) && store_count(store) < state_limit &&
         search.phases.len < PHASE_LIMIT && (next % 256 != 0 || !budget_exhausted(budget)))
    expand(&search, next++, before);
  Frontier frontier = describe(arena, &search);
  frontier.is_partial = next < store_count(store);
  return frontier;
}
