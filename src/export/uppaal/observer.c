#include "src/export/uppaal/observer.h"

#include "src/export/uppaal/unfold.h"

static const Stmt *queue_letter(const Stmt *stmt, void *data) {
  const Network *network = data;
  ExprPool *pool = network->system->pool;
  if (stmt->kind != STMT_EMIT)
    return stmt;
  Stmt send = {.kind = STMT_SEND, .index = network->letters};
  for (guint i = 0; i < FIELD_ARGUMENT; i++)
    LIST_PUSH(network->arena, send.fields,
              i == FIELD_LETTER ? stmt->value : expr_constant(pool, 0));
  return stmt_if(pool, expr_not(pool, expr_is(pool, stmt->value, 0)), stmt_new(pool, send), NULL);
}

const Stmt *with_letters_queued(const Network *network, const Stmt *body) {
  g_auto(Rewriter)
      rewriter = {.pool = network->system->pool, .stmt = queue_letter, .data = (void *)network};
  return network->letters == NO_PROCESS ? body : rewrite_stmt(&rewriter, body);
}

const Expr *all_letters_are_read(const Network *network) {
  ExprPool *pool = network->system->pool;
  return network->letters == NO_PROCESS ? expr_constant(pool, 1)
                                        : expr_is(pool, expr_length(pool, network->letters), 0);
}

static void add_letter_queue(Network *network, const Observer *observer) {
  System *system = network->system;
  Process queue = {.name = "unread", .capacity = MAX(system->max_letters, 1)};
  const Range letters = {0, (gint32)MAX(observer->letter_names.len, 2) - 1};
  for (guint i = 0; i < FIELD_ARGUMENT; i++)
    LIST_PUSH(network->arena, queue.fields, i == FIELD_LETTER ? letters : (Range){0});
  network->letters = system->processes.len;
  network->letter_names = observer->letter_names;
  LIST_PUSH(network->arena, system->processes, queue);
}

typedef struct {
  Network *network;
  const Observer *observer;
  /* A silent move reads the state after a step, so it must not come before the step's first
   * letter. This variable is true between two of its letters. */
  guint is_reading;
} Reader;

static Step step_of(const Reader *reader, const ObserverMove *move) {
  const Network *network = reader->network;
  ExprPool *pool = network->system->pool;
  const guint state = reader->observer->state_variable;
  Step step = {.name = move->name,
               .place = move->place,
               .guard = expr_or(pool, all_letters_are_read(network),
                                expr_variable(pool, reader->is_reading)),
               .body = stmt_then(pool, move->body, stmt_set(pool, state, (gint32)move->to))};
  if (move->letters.len > 0) {
    ExprList any = {0};
    FOR_EACH (const guint letter, move->letters) {
      LIST_PUSH(network->arena, any,
                expr_is(pool, expr_head(pool, network->letters, FIELD_LETTER), (gint32)letter));
    }
    step.guard = any.len + 1 == reader->observer->letter_names.len && any.len > 1
                     ? expr_not(pool, all_letters_are_read(network))
                     : expr_any(pool, any);
    const Expr *has_more =
        expr_binary(pool, OP_GT, expr_length(pool, network->letters), expr_constant(pool, 1));
    const Stmt *take = stmt_new(pool, (Stmt){.kind = STMT_TAKE, .index = network->letters});
    step.body = stmt_then(pool, stmt_assign(pool, reader->is_reading, has_more),
                          stmt_then(pool, take, step.body));
  }
  step.guard = expr_and(pool, expr_holds(pool, state, (gint32)move->from), step.guard);
  if (move->guard)
    step.guard = expr_and(pool, step.guard, move->guard);
  return step;
}

/* ---- Stopwatches ---- */

/* Their clocks follow those of the design. */
static void add_clocks(const Network *network, const Observer *observer) {
  System *system = network->system;
  system->clocks.capacity = system->clocks.len; /* the list is shared, so make it move */
  FOR_EACH (const Stopwatch stopwatch, observer->stopwatches) {
    const Clock clock = {system->variables.items[stopwatch.restarts].name, stopwatch.restarts};
    LIST_PUSH(network->arena, system->clocks, clock);
  }
}

/* False if the clock cannot stand so. */
static bool add_bounds(Arena *arena, BoundList *bounds, guint clock, UmlInterval interval,
                       WatchReading reading) {
  const bool can_be_early = interval.min > 0 || interval.is_min_strict;
  const Operator early = interval.is_min_strict ? OP_LE : OP_LT;
  const Operator not_early = interval.is_min_strict ? OP_GT : OP_GE;
  const Operator late = interval.is_max_strict ? OP_GE : OP_GT;
  const Operator not_late = interval.is_max_strict ? OP_LT : OP_LE;
  bounds->capacity = bounds->len; /* other steps share the list */
  if (can_be_early && reading != READING_LATE)
    LIST_PUSH(arena, *bounds,
              ((Bound){clock, reading == READING_EARLY ? early : not_early, interval.min, NULL}));
  if (!interval.is_unbounded && reading != READING_EARLY)
    LIST_PUSH(arena, *bounds,
              ((Bound){clock, reading == READING_LATE ? late : not_late, interval.max, NULL}));
  return reading == READING_WITHIN ||
         (reading == READING_EARLY ? can_be_early : !interval.is_unbounded);
}

static const Expr *guard_on(const System *system, const Expr *guard, const Stopwatch *stopwatch,
                            bool runs, WatchReading reading) {
  const Expr *status = expr_holds(system->pool, stopwatch->runs, runs);
  g_autoptr(Facts) facts = facts_new(system);
  facts_assume(facts, status);
  facts_assume(facts, expr_holds(system->pool, stopwatch->reading, (gint32)reading));
  return expr_and(system->pool, facts_simplify(facts, guard), status);
}

static void note_variable(const Expr *expr, void *variables) {
  if (expr->kind == EXPR_VARIABLE)
    g_hash_table_add(variables, GUINT_TO_POINTER(expr->index));
}

static bool reads(const Expr *expr, guint variable) {
  g_autoptr(GHashTable) variables = g_hash_table_new(NULL, NULL);
  g_auto(Visitor) visitor = {.expr = note_variable, .data = variables};
  visit_expr(&visitor, expr);
  return g_hash_table_contains(variables, GUINT_TO_POINTER(variable));
}

/* Adds a step for each way in which the stopwatches that it reads, from `first` on, can stand. */
static void add_readings(const Reader *reader, Step step, guint first, StepList *steps) {
  const System *system = reader->network->system;
  const StopwatchList stopwatches = reader->observer->stopwatches;
  if (expr_is_constant(step.guard, 0))
    return;
  while (first < stopwatches.len && !reads(step.guard, stopwatches.items[first].reading))
    first++;
  if (first == stopwatches.len) {
    LIST_PUSH(system->arena, *steps, step);
    return;
  }
  const Stopwatch *stopwatch = &stopwatches.items[first];
  const guint clock = system->clocks.len - stopwatches.len + first;
  for (WatchReading reading = READING_WITHIN; reading <= READING_LATE; reading++) {
    Step timed = step;
    timed.guard = guard_on(system, step.guard, stopwatch, true, reading);
    if (add_bounds(system->arena, &timed.bounds, clock, stopwatch->interval, reading))
      add_readings(reader, timed, first + 1, steps);
  }
  step.guard = guard_on(system, step.guard, stopwatch, false, READING_WITHIN);
  add_readings(reader, step, first + 1, steps);
}

Template *observer_template(Network *network, const Observer *observer, const bool *lingering) {
  System *system = network->system;
  ExprPool *pool = system->pool;
  add_letter_queue(network, observer);
  add_clocks(network, observer);
  const Variable is_reading = {
      .name = "between letters", .process = NO_PROCESS, .range = {0, system->max_letters > 1}};
  const Reader reader = {network, observer, system_add_variable(system, is_reading)};
  const guint state = observer->state_variable;
  const gint32 dropped = (gint32)observer->states.len;
  system->variables.items[state].range = (Range){0, dropped};
  StepList steps = {0};
  for (guint i = 0; i < observer->moves.len; i++)
    add_readings(&reader, step_of(&reader, &observer->moves.items[i]), 0, &steps);
  FOR_EACH (const Stopwatch stopwatch, observer->stopwatches) {
    system->variables.items[stopwatch.reading].range = (Range){0};
  }
  for (guint i = 0; i < observer->states.len; i++) {
    const Step drop = {.name = "no move need fit",
                       .guard = expr_and(pool, expr_holds(pool, state, (gint32)i),
                                         expr_not(pool, all_letters_are_read(network))),
                       .body = stmt_set(pool, state, dropped)};
    if (lingering[i])
      LIST_PUSH(network->arena, steps, drop);
  }
  IndexList control = {0};
  LIST_PUSH(network->arena, control, state);
  Template *template = unfold(network, "Observer", control, steps, G_MAXUINT);
  for (guint i = 0; i < template->locations.len; i++) {
    Location *location = &template->locations.items[i];
    location->name = location->values[0] == dropped
                         ? "dropped out"
                         : observer->states.items[location->values[0]].name;
  }
  return template;
}

const bool *observer_lingering_states(Arena *arena, const Observer *observer) {
  bool *lingering = ARENA_ARRAY(arena, bool, observer->states.len + 1);
  for (guint i = 0; i < observer->states.len; i++)
    lingering[i] =
        observer->states.items[i].is_recurrent && !observer->states.items[i].is_accepting;
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    FOR_EACH (const ObserverMove move, observer->moves) {
      const ObserverState *target = &observer->states.items[move.to];
      if (lingering[move.from] && !lingering[move.to] && !target->is_accepting && !target->gives_up)
        has_grown = lingering[move.to] = true;
    }
  }
  return lingering;
}
