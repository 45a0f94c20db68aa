#include "observers/registers/durations.h"

/* Whether `event` lies in `fragment`, or is it. */
static bool holds_event(const UmlFragment *fragment, const UmlFragment *event) {
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    FOR_EACH (const UmlFragment *inner, operand->fragments) {
      if (holds_event(inner, event))
        return true;
    }
  }
  return fragment == event;
}

/* Whether a fragment of that kind holds both events. */
static bool share_fragment(const UmlOperand *operand, UmlFragmentKind kind, const UmlFragment *a,
                           const UmlFragment *b) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (fragment->kind == kind && holds_event(fragment, a) && holds_event(fragment, b))
      return true;
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      if (share_fragment(inner, kind, a, b))
        return true;
    }
  }
  return false;
}

static const UmlLifeline *lifeline_of(const UmlFragment *event) {
  return event->covered.len > 0 ? event->covered.items[0] : NULL;
}

static guint add_variable(ObserverContext *context, const char *what, gint32 max) {
  System *system = context->design->system;
  const char *name = arena_printf(system->arena, "duration %u%s", context->timings.len + 1, what);
  return system_add_variable(system,
                             (Variable){.name = name, .process = NO_PROCESS, .range = {0, max}});
}

static guint add_output(ObserverContext *context, guint variable) {
  const guint index = add_register(context, "output", REGISTER_OUTPUT, 1, 0);
  context->registers.items[index].meaning = expr_variable(context->design->system->pool, variable);
  return index;
}

static const Expr *add_test(ObserverContext *context, guint variable, gint32 value) {
  return add_condition(context, expr_holds(context->design->system->pool, variable, value),
                       (IndexSet){0});
}

void add_timing(ObserverContext *context, const UmlInteraction *scenario,
                const UmlDuration *duration) {
  const UmlOperand *body = &scenario->body;
  if (share_fragment(body, UML_NOT, duration->from, duration->from) ||
      share_fragment(body, UML_NOT, duration->to, duration->to))
    context_refuse(context, duration->place, "has a duration with an end inside `not`",
                   "use `neg`, or a forbidden scenario");
  if (!context_allows(context, context->timings.len + 1, MAX_STOPWATCHES, "durations"))
    return;
  Stopwatch stopwatch = {.restarts = add_variable(context, "", 1), .interval = duration->interval};
  stopwatch.runs = add_variable(context, " runs", 1);
  stopwatch.reading = add_variable(context, " reading", READING_LATE);
  const guint runs = add_output(context, stopwatch.runs);
  const guint restarts = add_output(context, stopwatch.restarts);
  Timing timing = {.from = duration->from,
                   .to = duration->to,
                   .may_overlap = lifeline_of(duration->from) != lifeline_of(duration->to) &&
                                  share_fragment(body, UML_LOOP, duration->from, duration->to),
                   .start = stmt_then(context->pool, stmt_set(context->pool, runs, 1),
                                      stmt_set(context->pool, restarts, 1)),
                   .stop = stmt_set(context->pool, runs, 0)};
  timing.is_running = add_test(context, stopwatch.runs, 1);
  timing.is_within = add_test(context, stopwatch.reading, READING_WITHIN);
  timing.is_late = add_test(context, stopwatch.reading, READING_LATE);
  LIST_PUSH(context->arena, context->timings, timing);
  LIST_PUSH(context->design->system->arena, context->stopwatches, stopwatch);
  context->needs_dense_time |= duration->interval.is_min_strict || duration->interval.is_max_strict;
}

/* One stopwatch cannot time two rounds at once, so there the observer gives up. */
static void add_with_starts(ObserverContext *context, Move move, MoveList *moves) {
  ExprPool *pool = context->pool;
  FOR_EACH (const Timing timing, context->timings) {
    if (!move_is_of(&move, timing.from))
      continue;
    if (timing.may_overlap) {
      Move overlap = move;
      overlap.guard = expr_and(pool, move.guard, timing.is_running);
      overlap.overflows = true;
      LIST_PUSH(context->arena, *moves, overlap);
      move.guard = expr_and(pool, move.guard, expr_not(pool, timing.is_running));
    }
    move.body = stmt_then(pool, move.body, timing.start);
  }
  LIST_PUSH(context->arena, *moves, move);
}

MoveList keep_durations(ObserverContext *context, MoveList moves, guint met) {
  ExprPool *pool = context->pool;
  MoveList kept = {0};
  FOR_EACH (Move move, moves) {
    FOR_EACH (const Timing timing, context->timings) {
      if (!move_is_of(&move, timing.to))
        continue;
      move.body = stmt_then(pool, move.body, timing.stop);
      if (met != NO_INDEX) {
        add_with_starts(context, move, &kept);
        move.guard = expr_and(pool, move.guard, timing.is_running);
        move.body = stmt_then(pool, move.body, stmt_set(pool, met, 1));
      }
      move.guard = expr_and(pool, move.guard, timing.is_within);
    }
    add_with_starts(context, move, &kept);
  }
  return kept;
}
