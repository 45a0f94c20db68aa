#include "src/engines/explore/tabled.h"

#include "src/engines/explore/agenda.h"
#include "src/engines/explore/sieve.h"
#include "src/engines/explore/symmetry/sorter.h"

#include <string.h>

/* So many are taken without a thought for the budget. */
enum { QUICK_STEPS = 16 };
enum { MOST_TOUCHED = 16 };

typedef struct {
  const Expr *condition;
  Sieve *sieve;
} Sieved;

struct Tabled {
  Arena *arena;
  Tables *tables;
  Locals *locals;
  const Partition *partition;
  Symmetry *symmetry; /* may be NULL, and then so are the next two */
  Tracer *tracer;
  Sorter *sorter;
  Interpreter *interpreter;
  Pacer *pacer;
  gint32 *state; /* of the interpreter, */
  Local *shown;  /* and what it holds */
  LIST(Sieved) sieves;
  Agenda agenda;

  /* The expansion under way */
  bool may_learn, is_stuck;
  LIST(const LocalStep *) enabled;
  Local *next;
  IndexList actions, marks;
  IndexList touched; /* once it is full, it is of no use */
};

Tabled *tabled_new(Arena *arena, Tables *tables, Symmetry *symmetry, Interpreter *interpreter,
                   Pacer *pacer) {
  const Partition *partition = tables_locals(tables)->partition;
  Tabled *tabled = ARENA_NEW(arena, Tabled);
  *tabled = (Tabled){.arena = arena,
                     .tables = tables,
                     .locals = tables_locals(tables),
                     .partition = partition,
                     .symmetry = symmetry,
                     .interpreter = interpreter,
                     .pacer = pacer,
                     .state = ARENA_ARRAY(arena, gint32, interpreter_width(interpreter)),
                     .shown = ARENA_ARRAY(arena, Local, partition->components.len),
                     .agenda = agenda_new(arena, partition->system),
                     .enabled.items =
                         ARENA_ARRAY(arena, const LocalStep *, partition->system->actions.len),
                     .touched = {ARENA_ARRAY(arena, guint, MOST_TOUCHED), 0, MOST_TOUCHED},
                     .next = ARENA_ARRAY(arena, Local, partition->components.len)};
  if (symmetry) {
    tabled->tracer = symmetry_new_tracer(symmetry, arena);
    tabled->sorter = sorter_new(arena, symmetry, tabled->locals);
  }
  interpreter_start(interpreter, tabled->state);
  for (guint i = 0; i < partition->components.len; i++)
    tabled->shown[i] = LOCAL_UNKNOWN;
  return tabled;
}

const gint32 *tabled_show(Tabled *tabled, const Local *configuration) {
  for (guint i = 0; i < tabled->partition->components.len; i++) {
    if (tabled->shown[i] == configuration[i])
      continue;
    tabled->shown[i] = configuration[i];
    locals_load(tabled->locals, i, configuration[i], tabled->interpreter, tabled->state);
  }
  return tabled->state;
}

static Sieve *sieve_for(Tabled *tabled, const Expr *condition) {
  FOR_EACH (Sieved known, tabled->sieves) {
    if (known.condition == condition)
      return known.sieve;
  }
  const Sieved made = {condition, sieve_new(tabled->arena, tabled->partition, condition)};
  LIST_PUSH(tabled->arena, tabled->sieves, made);
  return made.sieve;
}

bool tabled_holds(Tabled *tabled, const Expr *condition, const Local *configuration) {
  Sieve *sieve = sieve_for(tabled, condition);
  if (sieve_rejects(sieve, configuration))
    return false;
  const gint32 *state = tabled_show(tabled, configuration);
  sieve_learn(sieve, configuration, tabled->interpreter, state);
  return interpreter_evaluate(tabled->interpreter, condition, state) != 0;
}

/* ---- Looking up. What cannot be had leaves the expansion stuck. ---- */

static const LocalSteps *steps_of(Tabled *tabled, guint group, const Local *configuration) {
  const LocalSteps *steps = tables_find_steps(tabled->tables, group, configuration);
  if (!steps && tabled->may_learn)
    steps = tables_steps(tabled->tables, group, configuration);
  tabled->is_stuck |= !steps;
  return steps;
}

static bool is_symmetric(Tabled *tabled, guint group, const Local *configuration) {
  tabled->is_stuck |=
      tabled->symmetry && !symmetry_holds(tabled->symmetry, tabled->tracer, group, configuration,
                                          tabled->may_learn, tabled->pacer);
  return !tabled->is_stuck;
}

static inline void touch(Tabled *tabled, guint component, Local local) {
  tabled->next[component] = local;
  if (tabled->touched.len < MOST_TOUCHED)
    tabled->touched.items[tabled->touched.len++] = component;
}

static inline Outcome take(Tabled *tabled, const LocalStep *step) {
  if (step->outcome != OUTCOME_TAKEN)
    return step->outcome;
  for (guint i = 0; i < step->key.len; i++)
    touch(tabled, step->key.items[i], step->next[i]);
  for (guint i = 0; i < step->sends.len; i++) {
    const Send send = step->sends.items[i];
    const Local local = tabled->next[send.receiver];
    Local after = locals_find_appended(tabled->locals, send.receiver, local, send.message);
    if (after == LOCAL_UNKNOWN && tabled->may_learn)
      after = locals_append(tabled->locals, send.receiver, local, send.message);
    tabled->is_stuck |= after == LOCAL_UNKNOWN;
    if (after < 0)
      return OUTCOME_HELD_BACK;
    touch(tabled, send.receiver, after);
  }
  return OUTCOME_TAKEN;
}

/* ---- Eager steps ---- */

static const Action *action_of(const Tabled *tabled, const LocalStep *step) {
  return &tabled->partition->system->actions.items[step->action];
}

static bool is_eager(Tabled *tabled, const LocalStep *step) {
  if (step->eagerness != EAGER_DEPENDS)
    return step->eagerness == EAGER_YES;
  return interpreter_evaluate(tabled->interpreter, action_of(tabled, step)->eager,
                              tabled_show(tabled, tabled->next));
}

static const LocalStep *eager_step(Tabled *tabled, guint process) {
  FOR_EACH (guint group, tabled->partition->components.items[process].groups) {
    const LocalSteps *steps = steps_of(tabled, group, tabled->next);
    for (guint i = 0; steps && i < steps->len; i++) {
      if (is_eager(tabled, &steps->items[i]))
        return is_symmetric(tabled, group, tabled->next) ? &steps->items[i] : NULL;
    }
  }
  return NULL;
}

static void note_step(Tabled *tabled, const LocalStep *step) {
  LIST_PUSH(tabled->arena, tabled->actions, step->action);
  FOR_EACH (guint mark, step->marks) {
    LIST_PUSH(tabled->arena, tabled->marks, mark);
  }
  agenda_wake_after(&tabled->agenda, action_of(tabled, step)->process, step->receivers);
}

/* Those after `first`, or at the start if that is NULL. False if `limit` ends them. */
static bool take_within(Tabled *tabled, const LocalStep *first, guint limit) {
  tabled->actions.len = tabled->marks.len = 0;
  if (first)
    note_step(tabled, first);
  else
    agenda_wake_all(&tabled->agenda);
  for (guint process; (process = agenda_next(&tabled->agenda)) != NO_PROCESS;) {
    const LocalStep *step =
        tabled->actions.len <= limit && !tabled->is_stuck ? eager_step(tabled, process) : NULL;
    if (!step)
      continue;
    const Outcome outcome = take(tabled, step);
    g_assert(outcome == OUTCOME_TAKEN || tabled->is_stuck);
    note_step(tabled, step);
  }
  return tabled->actions.len <= limit;
}

static void take_eager_steps(Tabled *tabled, const LocalStep *first, Successor *successor) {
  const System *system = tabled->partition->system;
  if (first) {
    take_within(tabled, first, EAGER_LIMIT(system));
  } else if (!take_within(tabled, NULL, agenda_opening_limit(system))) {
    tables_start(tabled->tables, tabled->next);
    take_within(tabled, NULL, EAGER_LIMIT(system));
  }
  successor->actions = tabled->actions;
  successor->marks = tabled->marks;
}

/* ---- Successors ---- */

static bool react(Tabled *tabled, IndexList letters, Successor *successor,
                  SuccessorFunction *on_successor, void *data) {
  const Reactions *reactions = tables_find_reactions(tabled->tables, letters, tabled->next);
  tabled->is_stuck |= !reactions && !tabled->may_learn;
  if (!reactions && tabled->may_learn)
    reactions = tables_reactions(tabled->tables, letters, tabled->next, tabled->pacer);
  for (guint i = 0; reactions && i < reactions->len; i++) {
    tabled->next[tabled->partition->observer] = reactions->items[i].next;
    successor->is_recurrent = reactions->items[i].is_recurrent;
    if (!on_successor(successor, data))
      return false;
  }
  return reactions != NULL;
}

/* `step` is NULL at the start. False to go no further. */
static bool follow(Tabled *tabled, const LocalStep *step, SuccessorFunction *on_successor,
                   void *data) {
  guint action = step ? step->action : NO_ACTION;
  Successor successor = {.actions = {&action, step != NULL, 0},
                         .outcome = step ? take(tabled, step) : OUTCOME_TAKEN,
                         .failure = step ? step->failure : NULL};
  if (successor.outcome != OUTCOME_TAKEN)
    return !tabled->is_stuck && on_successor(&successor, data);
  successor.state = tabled->next;
  if (tabled->agenda.is_used)
    take_eager_steps(tabled, step, &successor);
  else if (step)
    successor.marks = step->marks;
  if (tabled->sorter && !tabled->is_stuck)
    tabled->is_stuck = !sorter_represent(tabled->sorter, tabled->next, tabled->may_learn);
  if (tabled->is_stuck)
    return false;
  const guint observer = tabled->partition->observer;
  if (observer != NO_COMPONENT)
    touch(tabled, observer, tabled->next[observer]);
  if (step && !tabled->sorter && tabled->touched.len < MOST_TOUCHED)
    successor.touched = tabled->touched;
  if (observer == NO_COMPONENT)
    return on_successor(&successor, data);
  return react(tabled, step ? step->letters : (IndexList){0}, &successor, on_successor, data);
}

static void find_enabled(Tabled *tabled, const Local *configuration) {
  const LocalStep **enabled = tabled->enabled.items;
  guint count = 0;
  for (guint group = 0;
       group < tabled->partition->groups.len && is_symmetric(tabled, group, configuration);
       group++) {
    const LocalSteps *steps = steps_of(tabled, group, configuration);
    for (guint i = 0; steps && i < steps->len; i++) {
      guint at = count++;
      for (; at > 0 && enabled[at - 1]->action > steps->items[i].action; at--)
        enabled[at] = enabled[at - 1];
      enabled[at] = &steps->items[i];
    }
  }
  tabled->enabled.len = count;
}

bool tabled_expand(Tabled *tabled, const Local *configuration, bool may_learn,
                   SuccessorFunction *on_successor, void *data) {
  tabled->may_learn = may_learn;
  tabled->is_stuck = false;
  if (!configuration) {
    g_assert(may_learn);
    tables_start(tabled->tables, tabled->next);
    follow(tabled, NULL, on_successor, data);
    return !tabled->is_stuck;
  }
  find_enabled(tabled, configuration);
  for (guint i = 0; i < tabled->enabled.len && !tabled->is_stuck; i++) {
    memcpy(tabled->next, configuration, tabled->partition->components.len * sizeof(Local));
    tabled->touched.len = 0;
    if (!follow(tabled, tabled->enabled.items[i], on_successor, data) ||
        (i % QUICK_STEPS == QUICK_STEPS - 1 && pacer_must_stop(tabled->pacer)))
      break;
  }
  return !tabled->is_stuck;
}
