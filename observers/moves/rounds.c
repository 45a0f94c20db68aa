#include "observers/moves/rounds.h"

#include "observers/registers/valuation.h"

static Gap finish_gap(ObserverContext *context, const Term *loop, guint first, bool is_open) {
  const Term *body = loop->parts.items[0];
  const KeyMask mask =
      key_mask_new(context, set_minus(context->arena, body->keys, body->needs), is_open);
  return (Gap){span_since(context, first), mask};
}

Gap gap_new(Builder *builder, const Term *loop) {
  ObserverContext *context = builder->context;
  return finish_gap(context, loop, add_register(context, "gap", REGISTER_PHASE, 1, 0), false);
}

static guint add_seen(Builder *builder, RoundCounter *counter) {
  ObserverContext *context = builder->context;
  const guint seen = add_register(context, "seen", REGISTER_COUNTER, 1, 0);
  LIST_PUSH(context->arena, builder->seen, seen);
  counter->lasts = expr_and(context->pool, counter->lasts, register_is_set(context, seen));
  return seen;
}

/* The counter runs down: from the upper bound to 0, or without one from one
 * above the lower bound to 1. */
RoundCounter counter_new(Builder *builder, const Term *loop) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  const bool is_bounded = loop->max != UML_UNBOUNDED;
  const gint32 owed = loop->min == UML_UNBOUNDED ? 0 : (gint32)loop->min;
  const gint32 start = is_bounded ? (gint32)loop->max : owed + 1;
  const guint left =
      add_register(context, "rounds", start > 1 ? REGISTER_COUNTER : REGISTER_PHASE, start, start);
  RoundCounter counter = {.loop = loop,
                          .may_begin = register_is_set(context, left),
                          .is_owed = owed > 0 ? register_compare(context, left, OP_GT, start - owed)
                                              : context->no,
                          .seen_round = NO_INDEX,
                          .seen_event = NO_INDEX,
                          .lasts = loop->is_endless ? context->yes : context->no};
  counter.must_begin = loop->min == UML_UNBOUNDED ? counter.may_begin : counter.is_owed;
  if (loop->is_endless)
    counter.seen_round = add_seen(builder, &counter);
  if (loop->is_endless && loop->parts.items[0]->can_be_silent)
    counter.seen_event = add_seen(builder, &counter);
  counter.gap = finish_gap(context, loop, left, true);
  counter.count = is_bounded
                      ? stmt_then(pool, register_add(context, left, -1),
                                  stmt_if(pool, register_is_clear(context, left),
                                          span_clear(context, counter.gap.mask.span), NULL))
                      : stmt_if(pool, counter.is_owed, register_add(context, left, -1), NULL);
  return counter;
}

const Stmt *counter_progress(ObserverContext *context, const RoundCounter *counter) {
  return counter->seen_round == NO_INDEX ? NULL : stmt_set(context->pool, counter->seen_round, 1);
}

Move counter_mark(const RoundCounter *counter, Move move) {
  move.criticals = (IndexSet){0};
  move.is_checkpoint |= counter->loop->is_endless;
  move.is_finite =
      !counter->loop->is_endless && (move.is_finite || counter->loop->max == UML_UNBOUNDED);
  return move;
}

static const Stmt *note_event(ObserverContext *context, const RoundCounter *counter,
                              const Move *move) {
  if (counter->seen_event == NO_INDEX || move->letters.len == 0 || move->is_ignored)
    return NULL;
  return stmt_if(context->pool, counter->may_begin, stmt_set(context->pool, counter->seen_event, 1),
                 NULL);
}

/* ---- A round under way ---- */

/* That `stmt` does not end the round while it is idle. */
static const Expr *stays_of_use(ObserverContext *context, const Round *round, const Stmt *stmt) {
  if (round->idle == NO_INDEX || stmt_is_nothing(stmt))
    return context->yes;
  const Expr *ends = value_after(context, stmt, span_is_clear(context, round->body->span));
  return expr_or(context->pool, register_is_clear(context, round->idle),
                 expr_not(context->pool, ends));
}

static const gint32 *take_initial_values(ObserverContext *context, Span span) {
  gint32 *values = ARENA_ARRAY(context->arena, gint32, span.end - span.first);
  for (guint i = span.first; i < span.end; i++) {
    values[i - span.first] = context->registers.items[i].initial;
    context->registers.items[i].initial = 0;
  }
  return values;
}

Round round_new(Builder *builder, const RoundCounter *counter) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  const Term *term = counter->loop->parts.items[0];
  Node *node = node_new(builder, term);
  const Node *body = node_build(builder, term);
  Round round = {node, body, take_initial_values(context, body->span), NO_INDEX};
  node->is_final = body->is_final;
  node->lasts = body->lasts;
  if (term->can_be_silent && term->has_condition) {
    round.idle = add_register(context, "idle", REGISTER_PHASE, 1, 0);
    node->is_final = expr_and(pool, register_is_clear(context, round.idle), body->is_final);
  }
  node->span = span_since(context, node->span.first);
  for (guint i = 0; i < term->keys.len; i++) {
    const GuardedCommand leave = body->leave[i];
    node->leave[i] = (GuardedCommand){
        expr_and(pool, leave.test, stays_of_use(context, &round, leave.then)), leave.then};
  }
  FOR_EACH (Move move, body->moves) {
    if (move.letters.len == 0)
      move.guard = expr_and(pool, move.guard, stays_of_use(context, &round, move.body));
    else if (round.idle != NO_INDEX)
      move.body = stmt_then(pool, move.body, stmt_set(pool, round.idle, 0));
    move.body = stmt_then(pool, move.body, note_event(context, counter, &move));
    move.is_later = true;
    move.is_finite &= !counter->loop->is_endless;
    node_add_move(builder, node, move);
  }
  return round;
}

/* ---- Beginning a round ---- */

/* Fills `valuation` with a fresh round that has left the keys which `gap` has closed.
 * Returns whether such a round exists, and is not empty. */
static const Expr *freshen(ObserverContext *context, const Gap *gap, const Round *round,
                           Valuation *valuation) {
  ExprPool *pool = context->pool;
  const Node *body = round->body;
  for (guint i = body->span.first; i < body->span.end; i++)
    valuation_set(valuation, i, expr_constant(pool, round->fresh[i - body->span.first]));
  const Expr *exists = context->yes;
  for (guint i = 0; i < gap->mask.keys.len; i++) {
    const GuardedCommand leave = body->leave[set_find(body->term->keys, gap->mask.keys.items[i])];
    const Expr *is_open = register_is_set(context, gap->mask.span.first + i);
    exists =
        expr_and(pool, exists, expr_or(pool, is_open, valuation_evaluate(valuation, leave.test)));
    valuation_run(valuation, stmt_if(pool, is_open, NULL, leave.then));
  }
  return expr_and(
      pool, exists,
      expr_not(pool, valuation_evaluate(valuation, span_is_clear(context, body->span))));
}

static Move beginning(ObserverContext *context, const RoundCounter *counter, const Round *round,
                      const Valuation *fresh, Move move) {
  ExprPool *pool = context->pool;
  const Span span = round->body->span;
  g_auto(Valuation) after = {context, fresh, NULL};
  valuation_run(&after, move.body);
  StmtList body = {0};
  for (guint i = span.first; i < span.end && context_spend(context, 4); i++)
    LIST_PUSH(context->arena, body, stmt_assign(pool, i, valuation_get(&after, i)));
  if (round->idle != NO_INDEX) {
    const Expr *is_idle = move.letters.len == 0 ? expr_not(pool, counter->is_owed) : context->no;
    const Expr *ends = valuation_evaluate(&after, span_is_clear(context, span));
    move.guard = expr_and(pool, move.guard, expr_not(pool, expr_and(pool, is_idle, ends)));
    LIST_PUSH(
        context->arena, body,
        stmt_if(pool, is_idle, stmt_set(pool, round->idle, 1), stmt_set(pool, round->idle, 0)));
  }
  LIST_PUSH(context->arena, body, note_event(context, counter, &move));
  move.body = stmt_sequence(pool, body);
  return counter_mark(counter, move);
}

MoveList round_beginnings(Builder *builder, const RoundCounter *counter, const Gap *gap,
                          const Round *round) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  g_auto(Valuation) fresh = {.context = context};
  const Expr *is_possible =
      expr_and(pool, expr_and(pool, counter->may_begin, register_is_set(context, gap->span.first)),
               freshen(context, gap, round, &fresh));
  MoveList moves = {0};
  FOR_EACH (Move move, round->body->moves) {
    if (move.is_later || move.overflows)
      continue;
    move.guard = expr_and(pool, is_possible, valuation_evaluate(&fresh, move.guard));
    if (!expr_is_constant(move.guard, 0))
      LIST_PUSH(context->arena, moves, beginning(context, counter, round, &fresh, move));
  }
  return moves;
}

/* ---- Leaving ---- */

static const Expr *has_round(ObserverContext *context, const Gap *gap, const Round *round) {
  g_auto(Valuation) fresh = {.context = context};
  return expr_named(context->pool, "a round fits", freshen(context, gap, round, &fresh));
}

const Stmt *gap_leave(Builder *builder, const Gap *gap, const Round *round, guint key) {
  ObserverContext *context = builder->context;
  const Stmt *close_key = key_mask_close(context, &gap->mask, key);
  const Stmt *close_all = span_clear(context, gap->span);
  if (!close_key)
    return close_all;
  return stmt_then(context->pool, close_key,
                   stmt_if(context->pool, has_round(context, gap, round), NULL, close_all));
}

GuardedCommand counter_leave(Builder *builder, const RoundCounter *counter, const Round *round,
                             guint key) {
  ObserverContext *context = builder->context;
  const Stmt *close_key = key_mask_close(context, &counter->gap.mask, key);
  const Expr *test = expr_not(context->pool, counter->must_begin);
  if (close_key && !expr_is_constant(test, 1))
    test = expr_or(context->pool, test,
                   value_after(context, close_key, has_round(context, &counter->gap, round)));
  return (GuardedCommand){test, gap_leave(builder, &counter->gap, round, key)};
}
