#include "src/engines/symbolic/encoding/encode.h"

#include "src/engines/symbolic/encoding/observer_step.h"
#include "src/engines/symbolic/encoding/step.h"
#include "src/engines/symbolic/encoding/symbolic_state.h"

typedef struct {
  Circuit *circuit;
  Terms *terms;
  Arena *arena;
  const System *system;
  const Cells *cells;
  Valuation now;
  ObserverStep observer_step;
  Step step;
} Encoder;

/* ---- The state ---- */

static const Term *declare_variable(const Encoder *encoder, const Variable *variable) {
  const char *name =
      variable->process == NO_PROCESS
          ? variable->name
          : arena_printf(encoder->arena, "%s %s",
                         encoder->system->processes.items[variable->process].name, variable->name);
  return circuit_add_latch(
      encoder->circuit, name, variable->range,
      (Latch){.initial = variable->initial, .value_names = variable->value_names});
}

static const char *field_name(Arena *arena, guint field) {
  static const char *const names[] = {
      [FIELD_SIGNAL] = "signal", [FIELD_LETTER] = "letter", [FIELD_CALLER] = "caller"};
  return field < FIELD_ARGUMENT ? names[field]
                                : arena_printf(arena, "argument %u", field - FIELD_ARGUMENT + 1);
}

/* Queue(o, k) and QPos(o) of Dubrovin and Junttila, section 3.1, with a latch for each field of
 * a message. */
static Queue declare_queue(const Encoder *encoder, const Process *process, StringList signals) {
  Arena *arena = encoder->arena;
  const Observer *observer = encoder->circuit->query->observer;
  Queue queue = {.capacity = process->capacity, .width = process->fields.len};
  queue.position =
      circuit_add_latch(encoder->circuit, arena_printf(arena, "%s deferred", process->name),
                        (Range){0, process->defers ? (gint32)queue.capacity : 0}, (Latch){0});
  queue.fields = ARENA_ARRAY(arena, const Term *, queue.capacity *queue.width);
  for (guint i = 0; i < queue.capacity * queue.width; i++) {
    const guint field = i % queue.width;
    Latch latch = {0};
    if (field == FIELD_SIGNAL)
      latch.value_names = signals;
    else if (field == FIELD_LETTER && observer)
      latch.value_names = observer->letter_names;
    const char *name = arena_printf(arena, "%s queue %u %s", process->name, i / queue.width + 1,
                                    field_name(arena, field));
    queue.fields[i] =
        circuit_add_latch(encoder->circuit, name, process->fields.items[field], latch);
  }
  return queue;
}

/* Section 3.1 of both papers. They have a bit for each vertex, where the step system has a
 * variable for each region. What belongs to a process lies together, which is a good first order
 * for BDDs. */
static Valuation declare_state(const Encoder *encoder) {
  Arena *arena = encoder->arena;
  const System *system = encoder->system;
  const guint processes = system->processes.len;
  IndexList *owned = ARENA_ARRAY(arena, IndexList, processes + 1);
  for (guint i = 0; i < system->variables.len; i++) {
    if (!system->variables.items[i].is_temporary)
      LIST_PUSH(arena, owned[MIN(system->variables.items[i].process, processes)], i);
  }
  StringList signals = {0};
  LIST_PUSH(arena, signals, "none");
  FOR_EACH (const char *name, system->signal_names) {
    LIST_PUSH(arena, signals, name);
  }
  const Term **variables = ARENA_ARRAY(arena, const Term *, system->variables.len);
  Queue *queues = ARENA_ARRAY(arena, Queue, processes);
  for (guint owner = 0; owner <= processes; owner++) {
    FOR_EACH (guint i, owned[owner]) {
      variables[i] = declare_variable(encoder, &system->variables.items[i]);
    }
    if (circuit_must_stop(encoder->circuit))
      return (Valuation){0};
    if (owner < processes)
      queues[owner] = declare_queue(encoder, &system->processes.items[owner], signals);
  }
  return valuation_new(encoder->terms, encoder->cells, variables, queues);
}

static Valuation state_after_step(const Encoder *encoder) {
  const guint processes = encoder->system->processes.len;
  Queue *queues = ARENA_ARRAY(encoder->arena, Queue, processes);
  for (guint i = 0; i < processes; i++) {
    if (circuit_must_stop(encoder->circuit))
      return (Valuation){0};
    const QueueChange change = cells_queue_change(&encoder->cells->queues[i], encoder->step.cells);
    queues[i] = queue_changed(encoder->terms, &encoder->now.queues[i], &change);
  }
  return valuation_new(encoder->terms, encoder->cells, encoder->step.cells, queues);
}

static void set_next_state(const Encoder *encoder, Valuation next) {
  Circuit *circuit = encoder->circuit;
  for (guint i = 0; i < encoder->system->variables.len; i++)
    circuit_set_next(circuit, encoder->now.cells[i], next.cells[i]);
  for (guint i = 0; i < encoder->system->processes.len && !circuit_must_stop(circuit); i++) {
    const Queue *queue = &encoder->now.queues[i];
    circuit_set_next(circuit, queue->position, next.queues[i].position);
    for (guint field = 0; field < queue->capacity * queue->width; field++)
      circuit_set_next(circuit, queue->fields[field], next.queues[i].fields[field]);
  }
}

/* ---- Targets ---- */

static void add_target(const Encoder *encoder, Target target) {
  if (!target.recurs)
    target.recurs = encoder->terms->no;
  LIST_PUSH(encoder->arena, encoder->circuit->targets, target);
}

/* A step becomes a state, since NuSMV is not to be trusted with invariants over inputs. */
static const Term *remember(const Encoder *encoder, const char *name, const Term *event) {
  return circuit_add_flag(encoder->circuit, arena_printf(encoder->arena, "last step %s", name),
                          event);
}

static void add_violation(const Encoder *encoder, const char *name, ViolationList violations) {
  const Term *any = encoder->terms->no;
  FOR_EACH (Violation violation, violations) {
    any = term_or(encoder->terms, any, violation.happens);
  }
  add_target(
      encoder,
      (Target){.name = name, .reached = remember(encoder, name, any), .violations = violations});
}

static void add_held_back(const Encoder *encoder, const char *name) {
  encoder->circuit->held_back = encoder->circuit->targets.len;
  add_violation(encoder, name, encoder->step.held_back);
}

static void add_marks(const Encoder *encoder, const char *goal) {
  const StringList marks = encoder->system->mark_names;
  for (guint mark = MARK_FIRST_COVERAGE; mark < marks.len; mark++) {
    const char *name = arena_printf(encoder->arena, "%s %s", goal, marks.items[mark]);
    const Term *event = encoder->step.cells[encoder->cells->marks + mark];
    add_target(encoder, (Target){.name = name, .reached = remember(encoder, name, event)});
  }
}

static void add_goal(const Encoder *encoder, const Goal *goal, SymbolicState *now) {
  Terms *terms = encoder->terms;
  Target target = {.name = goal->name};
  switch (goal->kind) {
  case GOAL_STATE:
    target.reached =
        term_and(terms, encoder->observer_step.is_settled,
                 symbolic_read(now, goal->condition, (PathCondition){terms->no, terms->no}));
    add_target(encoder, target);
    break;
  case GOAL_FAILURE:
    add_violation(encoder, goal->name, encoder->step.failures[goal->failure]);
    break;
  case GOAL_HELD_BACK: add_held_back(encoder, goal->name); break;
  case GOAL_DISCARD: add_violation(encoder, goal->name, encoder->step.discards); break;
  case GOAL_COVERAGE: add_marks(encoder, goal->name); break;
  case GOAL_ACCEPT:
    target.reached = observer_step_accepts(&encoder->observer_step, encoder->now);
    target.recurs =
        remember(encoder, "entered recurrent state", encoder->observer_step.enters_recurrent);
    add_target(encoder, target);
    break;
  }
}

static void add_goals(const Encoder *encoder) {
  Circuit *circuit = encoder->circuit;
  const Query *query = circuit->query;
  SymbolicState *now = symbolic_state_new(encoder->terms, encoder->cells, encoder->now, false);
  circuit->goals = ARENA_ARRAY(encoder->arena, TargetSpan, query->goals.len);
  for (guint i = 0; i < query->goals.len; i++) {
    const guint first = circuit->targets.len;
    add_goal(encoder, &query->goals.items[i], now);
    circuit->goals[i] = (TargetSpan){first, circuit->targets.len - first};
  }
}

Circuit *circuit_encode(Arena *arena, const Query *query, StepSemantics steps, bool seeks_held_back,
                        const Budget *budget) {
  Pacer *pacer = ARENA_NEW(arena, Pacer);
  pacer->budget = budget;
  Terms *terms = terms_new(arena);
  Circuit *circuit = ARENA_NEW(arena, Circuit);
  *circuit = (Circuit){.query = query,
                       .steps = steps,
                       .pacer = pacer,
                       .terms = terms,
                       .is_allowed = terms->yes,
                       .held_back = NO_TARGET};
  Encoder encoder = {.circuit = circuit,
                     .terms = terms,
                     .arena = arena,
                     .system = query->system,
                     .cells = cells_lay_out(arena, query->system),
                     .observer_step = {.is_settled = terms->yes, .moves = terms->no}};
  encoder.now = declare_state(&encoder);
  if (pacer->stopped)
    return NULL;
  if (query->observer)
    encoder.observer_step = observer_step_begin(circuit, encoder.cells);

  encoder.step = step_encode(circuit, encoder.cells, encoder.now, encoder.observer_step.is_settled,
                             encoder.observer_step.is_observed);
  Valuation next = state_after_step(&encoder);
  if (pacer->stopped)
    return NULL;
  if (query->observer)
    next = observer_step_encode(&encoder.observer_step, next,
                                cells_outbox(&encoder.cells->letters, encoder.step.cells));
  set_next_state(&encoder, next);
  circuit->is_busy = term_or(terms, encoder.step.is_tried, encoder.observer_step.moves);
  circuit->is_pure = term_and(terms, circuit->is_busy, term_not(terms, encoder.step.is_aborted));

  add_goals(&encoder);
  if (seeks_held_back && circuit->held_back == NO_TARGET)
    add_held_back(&encoder, "held back");
  return pacer->stopped ? NULL : circuit;
}
