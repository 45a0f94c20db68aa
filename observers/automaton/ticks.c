#include "observers/automaton/ticks.h"

#include "base/index_set.h"
#include "statemachines/system/rewrite.h"
#include "statemachines/system/ticks.h"
#include "uml/duration.h"

typedef struct {
  System *system;
  ExprPool *pool;
  const Observer *timed;
  Observer *observer;
  gint32 length;
  guint has_ticked; /* a variable; only if some state recurs */
  guint *twins;     /* by state: one with the same moves that does not recur; often itself */
} Ticker;

/* ---- Stopwatches. The variable `restarts` of each becomes its counter. ---- */

static const Expr *compare(const Ticker *ticker, const Stopwatch *stopwatch, Operator op,
                           gint32 time) {
  return expr_binary(ticker->pool, op, expr_variable(ticker->pool, stopwatch->restarts),
                     expr_constant(ticker->pool, time / ticker->length));
}

static const Expr *read_counter(const Expr *expr, void *data) {
  const Ticker *ticker = data;
  ExprPool *pool = ticker->pool;
  FOR_EACH (const Stopwatch stopwatch, ticker->timed->stopwatches) {
    if (expr->kind != EXPR_VARIABLE || expr->index != stopwatch.reading)
      continue;
    const UmlInterval interval = stopwatch.interval;
    const Expr *is_early =
        compare(ticker, &stopwatch, interval.is_min_strict ? OP_LE : OP_LT, interval.min);
    const Expr *is_late =
        interval.is_unbounded
            ? expr_constant(pool, 0)
            : compare(ticker, &stopwatch, interval.is_max_strict ? OP_GE : OP_GT, interval.max);
    const Expr *within = expr_constant(pool, READING_WITHIN);
    return expr_if(pool, expr_holds(pool, stopwatch.runs, 0), within,
                   expr_if(pool, is_early, expr_constant(pool, READING_EARLY),
                           expr_if(pool, is_late, expr_constant(pool, READING_LATE), within)));
  }
  return expr;
}

/* A counter is also 0 while its stopwatch does not run. */
static const Stmt *clear_counter(const Stmt *stmt, void *data) {
  const Ticker *ticker = data;
  FOR_EACH (const Stopwatch stopwatch, ticker->timed->stopwatches) {
    if (stmt->kind == STMT_ASSIGN && stmt->index == stopwatch.restarts)
      return stmt_nothing(ticker->pool);
    if (stmt->kind == STMT_ASSIGN && stmt->index == stopwatch.runs)
      return stmt_then(ticker->pool, stmt, stmt_set(ticker->pool, stopwatch.restarts, 0));
  }
  return stmt;
}

static const Stmt *count_tick(const Ticker *ticker) {
  ExprPool *pool = ticker->pool;
  const Stmt *all = stmt_nothing(pool);
  FOR_EACH (const Stopwatch stopwatch, ticker->timed->stopwatches) {
    const gint32 last = MAX(stopwatch.interval.min, stopwatch.interval.max);
    ticker->system->variables.items[stopwatch.restarts].range.max = last / ticker->length + 1;
    ticker->system->variables.items[stopwatch.reading].range = (Range){0};
    const Expr *next =
        expr_binary(pool, OP_ADD, expr_variable(pool, stopwatch.restarts), expr_constant(pool, 1));
    const Expr *counts = expr_and(pool, expr_holds(pool, stopwatch.runs, 1),
                                  compare(ticker, &stopwatch, OP_LE, last));
    all = stmt_then(pool, all,
                    stmt_if(pool, counts, stmt_assign(pool, stopwatch.restarts, next), NULL));
  }
  return all;
}

/* ---- States and moves ---- */

static void add_states(Ticker *ticker) {
  Arena *arena = ticker->system->arena;
  Observer *observer = ticker->observer;
  observer->states.len = observer->states.capacity = 0;
  FOR_EACH (const ObserverState state, ticker->timed->states) {
    LIST_PUSH(arena, observer->states, state);
  }
  ticker->twins = ARENA_ARRAY(arena, guint, observer->states.len);
  for (guint i = 0; i < ticker->timed->states.len; i++) {
    const ObserverState state = ticker->timed->states.items[i];
    ticker->twins[i] = state.is_recurrent ? observer->states.len : i;
    if (state.is_recurrent)
      LIST_PUSH(arena, observer->states,
                (ObserverState){.name = arena_printf(arena, "%s, awaiting a tick", state.name)});
  }
  Variable *variable = &ticker->system->variables.items[observer->state_variable];
  variable->range.max = (gint32)observer->states.len - 1;
  variable->value_names = (StringList){0};
  FOR_EACH (const ObserverState state, observer->states) {
    LIST_PUSH(arena, variable->value_names, state.name);
  }
}

static void add_from_both(const Ticker *ticker, ObserverMove move) {
  LIST_PUSH(ticker->system->arena, ticker->observer->moves, move);
  if (ticker->twins[move.from] == move.from)
    return;
  move.from = ticker->twins[move.from];
  LIST_PUSH(ticker->system->arena, ticker->observer->moves, move);
}

static void add_move(const Ticker *ticker, ObserverMove move) {
  ExprPool *pool = ticker->pool;
  if (ticker->twins[move.to] != move.to) {
    ObserverMove too_soon = move;
    too_soon.to = ticker->twins[move.to];
    too_soon.guard = expr_and(pool, move.guard, expr_holds(pool, ticker->has_ticked, 0));
    add_from_both(ticker, too_soon);
    move.guard = expr_and(pool, move.guard, expr_holds(pool, ticker->has_ticked, 1));
    move.body = stmt_then(pool, move.body, stmt_set(pool, ticker->has_ticked, 0));
  }
  add_from_both(ticker, move);
}

static void add_tick_moves(const Ticker *ticker, const Stmt *body) {
  System *system = ticker->system;
  StringList *names = &ticker->observer->letter_names;
  *names = (StringList){0};
  FOR_EACH (const char *name, ticker->timed->letter_names) {
    LIST_PUSH(system->arena, *names, name);
  }
  const guint letter = names->len;
  LIST_PUSH(system->arena, *names, "a tick");
  Action *tick = &system->actions.items[system->wait];
  const Stmt emit = {.kind = STMT_EMIT, .value = expr_constant(ticker->pool, (gint32)letter)};
  tick->body = stmt_then(ticker->pool, tick->body, stmt_new(ticker->pool, emit));
  system->max_letters = MAX(system->max_letters, 1);
  for (guint i = 0; i < ticker->timed->states.len; i++) {
    const ObserverState *state = &ticker->timed->states.items[i];
    const bool is_last = state->is_accepting || state->gives_up;
    add_from_both(ticker, (ObserverMove){.from = i,
                                         .to = ticker->twins[i],
                                         .letters = set_of(system->arena, letter),
                                         .guard = expr_constant(ticker->pool, 1),
                                         .body = is_last ? stmt_nothing(ticker->pool) : body,
                                         .name = "a tick"});
  }
}

static void translate_observer(Ticker *ticker) {
  Observer *observer = ticker->observer = ARENA_NEW(ticker->system->arena, Observer);
  *observer = *ticker->timed;
  observer->stopwatches = (StopwatchList){0};
  observer->moves.len = observer->moves.capacity = 0;
  add_states(ticker);
  const Stmt *on_tick = count_tick(ticker);
  if (observer_recurs(observer)) {
    ticker->has_ticked = system_add_variable(
        ticker->system, (Variable){.name = "has ticked", .process = NO_PROCESS, .range = {0, 1}});
    on_tick = stmt_then(ticker->pool, on_tick, stmt_set(ticker->pool, ticker->has_ticked, 1));
  }
  g_auto(Rewriter) rewriter = {
      .pool = ticker->pool, .expr = read_counter, .stmt = clear_counter, .data = ticker};
  FOR_EACH (ObserverMove move, ticker->timed->moves) {
    move.guard = rewrite_expr(&rewriter, move.guard);
    move.body = rewrite_stmt(&rewriter, move.body);
    add_move(ticker, move);
  }
  add_tick_moves(ticker, on_tick);
}

void observer_in_ticks(const System **system, const Observer **observer) {
  const Observer *timed = *observer;
  const bool sees_ticks = timed && (timed->stopwatches.len > 0 || observer_recurs(timed));
  gint64 divisor = 0;
  for (guint i = 0; timed && i < timed->stopwatches.len; i++) {
    const UmlInterval interval = timed->stopwatches.items[i].interval;
    divisor = uml_common_divisor(divisor, uml_common_divisor(interval.min, interval.max));
  }
  const gint32 length = system_tick_length(*system, (gint32)divisor);
  Ticker ticker = {.system = system_in_ticks(*system, length, sees_ticks),
                   .pool = (*system)->pool,
                   .timed = timed,
                   .length = length};
  *system = ticker.system;
  if (sees_ticks) {
    translate_observer(&ticker);
    *observer = ticker.observer;
  }
}
