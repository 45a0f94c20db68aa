#include "statemachines/system/ticks.h"

#include "statemachines/system/rewrite.h"
#include "uml/duration.h"

gint32 system_tick_length(const System *system, gint32 multiple) {
  gint64 length = multiple;
  FOR_EACH (const Action action, system->actions) {
    length = uml_common_divisor(length, action.delay);
  }
  FOR_EACH (const Timer timer, system->timers) {
    length = uml_common_divisor(length, timer.limit == NO_LIMIT ? 0 : timer.limit);
  }
  length /= length % 2 == 0 && system_has_strict_bounds(system) ? 2 : 1;
  return (gint32)MAX(length, 1);
}

bool system_has_strict_bounds(const System *system) {
  bool has_one = false;
  FOR_EACH (const Action action, system->actions) {
    has_one |= action.is_delay_strict;
  }
  FOR_EACH (const Timer timer, system->timers) {
    has_one |= timer.is_limit_strict;
  }
  return has_one;
}

/* Moves each strict bound to the nearest tick that it allows. */
static void close_bounds(System *system, gint32 length) {
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    action->delay += action->is_delay_strict ? length : 0;
    action->is_delay_strict = false;
  }
  for (guint i = 0; i < system->timers.len; i++) {
    Timer *timer = &system->timers.items[i];
    timer->limit -= timer->is_limit_strict ? length : 0;
    timer->is_limit_strict = false;
  }
}

typedef struct {
  System *system;
  gint32 length;
  bool *is_clock; /* by variable */
} Ticker;

static const Expr *compare(const Ticker *ticker, guint clock, Operator op, gint32 time) {
  ExprPool *pool = ticker->system->pool;
  if (time == 0 && (op == OP_GE || op == OP_LT))
    return expr_constant(pool, op == OP_GE);
  return expr_binary(pool, op, expr_variable(pool, ticker->system->clocks.items[clock].variable),
                     expr_constant(pool, time / ticker->length));
}

static const Stmt *restart_counter(const Stmt *stmt, void *data) {
  const Ticker *ticker = data;
  return stmt->kind == STMT_ASSIGN && ticker->is_clock[stmt->index]
             ? stmt_set(ticker->system->pool, stmt->index, 0)
             : stmt;
}

/* What the timers of one clock ask of a tick. */
typedef struct {
  ExprList runs, grows;
  gint32 most;
} Counter;

/* A counter stops where no running timer could tell more, and is 0 while none runs. */
static void define_tick(const Ticker *ticker, bool ticks_for_ever) {
  System *system = ticker->system;
  Arena *arena = system->arena;
  ExprPool *pool = system->pool;
  Action *tick = &system->actions.items[system->wait];
  const gint32 *delays = system_longest_delays(arena, system);
  Counter *counters = ARENA_ARRAY(arena, Counter, system->clocks.len);
  ExprList allowed = {0};
  LIST_PUSH(arena, allowed, tick->guard);
  for (guint i = 0; i < system->timers.len; i++) {
    const Timer timer = system->timers.items[i];
    const gint32 most = timer.limit == NO_LIMIT ? delays[i] : timer.limit;
    const Expr *is_below = compare(ticker, timer.clock, OP_LT, most);
    Counter *counter = &counters[timer.clock];
    counter->most = MAX(counter->most, most);
    LIST_PUSH(arena, counter->runs, timer.runs);
    LIST_PUSH(arena, counter->grows, expr_and(pool, timer.runs, is_below));
    if (timer.limit != NO_LIMIT)
      LIST_PUSH(arena, allowed, expr_or(pool, expr_not(pool, timer.runs), is_below));
  }
  StmtList body = {0};
  ExprList changes = {0};
  for (guint i = 0; i < system->clocks.len; i++) {
    const guint variable = system->clocks.items[i].variable;
    const Expr *next =
        expr_binary(pool, OP_ADD, expr_variable(pool, variable), expr_constant(pool, 1));
    const Stmt *rest =
        stmt_if(pool, expr_any(pool, counters[i].runs), NULL, stmt_set(pool, variable, 0));
    system->variables.items[variable].range = (Range){0, counters[i].most / ticker->length};
    LIST_PUSH(arena, changes, expr_any(pool, counters[i].grows));
    LIST_PUSH(arena, body,
              stmt_if(pool, LIST_LAST(changes), stmt_assign(pool, variable, next), rest));
  }
  if (!ticks_for_ever)
    LIST_PUSH(arena, allowed, expr_any(pool, changes));
  tick->guard = expr_all(pool, allowed);
  tick->body = stmt_sequence(pool, body);
}

System *system_in_ticks(const System *system, gint32 length, bool ticks_for_ever) {
  System *ticked = system_copy(system);
  Ticker ticker = {ticked, length, ARENA_ARRAY(system->arena, bool, system->variables.len)};
  FOR_EACH (const Clock clock, system->clocks) {
    ticker.is_clock[clock.variable] = true;
  }
  g_auto(Rewriter) rewriter = {.pool = system->pool, .stmt = restart_counter, .data = &ticker};
  rewrite_actions(&rewriter, ticked);
  close_bounds(ticked, length);
  define_tick(&ticker, ticks_for_ever);
  for (guint i = 0; i < ticked->actions.len; i++) {
    Action *action = &ticked->actions.items[i];
    if (action->timer != 0)
      action->guard = expr_and(
          system->pool, action->guard,
          compare(&ticker, system->timers.items[action->timer - 1].clock, OP_GE, action->delay));
    action->timer = 0;
  }
  ticked->is_timed = false;
  ticked->clocks.len = ticked->timers.len = 0;
  system_fold_constants(ticked);
  return ticked;
}
