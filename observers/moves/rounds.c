#include "observers/moves/rounds.h"

#include "observers/registers/valuation.h"

static Gap finish_gap(Workbench *bench, const Term *loop, guint first, bool is_open) {
  const Term *body = loop->parts.items[0];
  const Gate gate = gate_new(bench, set_minus(bench->arena, body->keys, body->needs), is_open);
  return (Gap){span_since(bench, first), gate};
}

Gap gap_new(Builder *builder, const Term *loop) {
  Workbench *bench = builder->bench;
  return finish_gap(bench, loop, add_register(bench, "gap", REGISTER_PHASE, 1, 0), false);
}

static guint add_seen(Builder *builder, Tally *tally) {
  Workbench *bench = builder->bench;
  const guint seen = add_register(bench, "seen", REGISTER_COUNTER, 1, 0);
  LIST_PUSH(bench->arena, builder->seen, seen);
  tally->lasts = expr_and(bench->pool, tally->lasts, register_is_set(bench, seen));
  return seen;
}

/* The counter runs down: from the upper bound to 0, or without one from one
 * above the lower bound to 1. */
Tally tally_new(Builder *builder, const Term *loop) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  const bool is_bounded = loop->max != UML_UNBOUNDED;
  const gint32 owed = loop->min == UML_UNBOUNDED ? 0 : (gint32)loop->min;
  const gint32 start = is_bounded ? (gint32)loop->max : owed + 1;
  const guint left =
      add_register(bench, "rounds", start > 1 ? REGISTER_COUNTER : REGISTER_PHASE, start, start);
  Tally tally = {.loop = loop,
                 .may_begin = register_is_set(bench, left),
                 .is_owed =
                     owed > 0 ? register_compare(bench, left, OP_GT, start - owed) : bench->no,
                 .seen_round = NO_INDEX,
                 .seen_event = NO_INDEX,
                 .lasts = loop->is_endless ? bench->yes : bench->no};
  tally.must_begin = loop->min == UML_UNBOUNDED ? tally.may_begin : tally.is_owed;
  if (loop->is_endless)
    tally.seen_round = add_seen(builder, &tally);
  if (loop->is_endless && loop->parts.items[0]->can_be_silent)
    tally.seen_event = add_seen(builder, &tally);
  tally.gap = finish_gap(bench, loop, left, true);
  tally.count = is_bounded ? stmt_then(pool, register_add(bench, left, -1),
                                       stmt_if(pool, register_is_clear(bench, left),
                                               span_clear(bench, tally.gap.gate.span), NULL))
                           : stmt_if(pool, tally.is_owed, register_add(bench, left, -1), NULL);
  return tally;
}

const Stmt *tally_progress(Workbench *bench, const Tally *tally) {
  return tally->seen_round == NO_INDEX ? NULL : stmt_set(bench->pool, tally->seen_round, 1);
}

Move tally_mark(const Tally *tally, Move move) {
  move.criticals = (IndexSet){0};
  move.is_checkpoint |= tally->loop->is_endless;
  move.is_finite =
      !tally->loop->is_endless && (move.is_finite || tally->loop->max == UML_UNBOUNDED);
  return move;
}

static const Stmt *note_event(Workbench *bench, const Tally *tally, const Move *move) {
  if (tally->seen_event == NO_INDEX || move->letters.len == 0 || move->is_ignored)
    return NULL;
  return stmt_if(bench->pool, tally->may_begin, stmt_set(bench->pool, tally->seen_event, 1), NULL);
}

/* ---- A round under way ---- */

/* That `stmt` does not end the round while it is idle. */
static const Expr *stays_of_use(Workbench *bench, const Round *round, const Stmt *stmt) {
  if (round->idle == NO_INDEX || stmt_is_nothing(stmt))
    return bench->yes;
  const Expr *ends = value_after(bench, stmt, span_is_clear(bench, round->body->span));
  return expr_or(bench->pool, register_is_clear(bench, round->idle), expr_not(bench->pool, ends));
}

static const gint32 *take_initial_values(Workbench *bench, Span span) {
  gint32 *values = ARENA_ARRAY(bench->arena, gint32, span.end - span.first);
  for (guint i = span.first; i < span.end; i++) {
    values[i - span.first] = bench->registers.items[i].initial;
    bench->registers.items[i].initial = 0;
  }
  return values;
}

Round round_new(Builder *builder, const Tally *tally) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  const Term *term = tally->loop->parts.items[0];
  Node *node = node_new(builder, term);
  const Node *body = node_build(builder, term);
  Round round = {node, body, take_initial_values(bench, body->span), NO_INDEX};
  node->is_final = body->is_final;
  node->lasts = body->lasts;
  if (term->can_be_silent && term->has_condition) {
    round.idle = add_register(bench, "idle", REGISTER_PHASE, 1, 0);
    node->is_final = expr_and(pool, register_is_clear(bench, round.idle), body->is_final);
  }
  node->span = span_since(bench, node->span.first);
  for (guint i = 0; i < term->keys.len; i++) {
    const Demand leave = body->leave[i];
    node->leave[i] =
        (Demand){expr_and(pool, leave.test, stays_of_use(bench, &round, leave.then)), leave.then};
  }
  FOR_EACH (Move move, body->moves) {
    if (move.letters.len == 0)
      move.guard = expr_and(pool, move.guard, stays_of_use(bench, &round, move.body));
    else if (round.idle != NO_INDEX)
      move.body = stmt_then(pool, move.body, stmt_set(pool, round.idle, 0));
    move.body = stmt_then(pool, move.body, note_event(bench, tally, &move));
    move.is_later = true;
    move.is_finite &= !tally->loop->is_endless;
    node_add_move(builder, node, move);
  }
  return round;
}

/* ---- Beginning a round ---- */

/* Fills `valuation` with a fresh round that has left the keys which `gap` has closed.
 * Returns whether such a round exists, and is not empty. */
static const Expr *freshen(Workbench *bench, const Gap *gap, const Round *round,
                           Valuation *valuation) {
  ExprPool *pool = bench->pool;
  const Node *body = round->body;
  for (guint i = body->span.first; i < body->span.end; i++)
    valuation_set(valuation, i, expr_constant(pool, round->fresh[i - body->span.first]));
  const Expr *exists = bench->yes;
  for (guint i = 0; i < gap->gate.keys.len; i++) {
    const Demand leave = body->leave[set_find(body->term->keys, gap->gate.keys.items[i])];
    const Expr *is_open = register_is_set(bench, gap->gate.span.first + i);
    exists =
        expr_and(pool, exists, expr_or(pool, is_open, valuation_evaluate(valuation, leave.test)));
    valuation_run(valuation, stmt_if(pool, is_open, NULL, leave.then));
  }
  return expr_and(pool, exists,
                  expr_not(pool, valuation_evaluate(valuation, span_is_clear(bench, body->span))));
}

static Move beginning(Workbench *bench, const Tally *tally, const Round *round,
                      const Valuation *fresh, Move move) {
  ExprPool *pool = bench->pool;
  const Span span = round->body->span;
  g_auto(Valuation) after = {bench, fresh, NULL};
  valuation_run(&after, move.body);
  StmtList body = {0};
  for (guint i = span.first; i < span.end && workbench_spend(bench, 4); i++)
    LIST_PUSH(bench->arena, body, stmt_assign(pool, i, valuation_get(&after, i)));
  if (round->idle != NO_INDEX) {
    const Expr *is_idle = move.letters.len == 0 ? expr_not(pool, tally->is_owed) : bench->no;
    const Expr *ends = valuation_evaluate(&after, span_is_clear(bench, span));
    move.guard = expr_and(pool, move.guard, expr_not(pool, expr_and(pool, is_idle, ends)));
    LIST_PUSH(
        bench->arena, body,
        stmt_if(pool, is_idle, stmt_set(pool, round->idle, 1), stmt_set(pool, round->idle, 0)));
  }
  LIST_PUSH(bench->arena, body, note_event(bench, tally, &move));
  move.body = stmt_sequence(pool, body);
  return tally_mark(tally, move);
}

MoveList round_beginnings(Builder *builder, const Tally *tally, const Gap *gap,
                          const Round *round) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  g_auto(Valuation) fresh = {.bench = bench};
  const Expr *is_possible =
      expr_and(pool, expr_and(pool, tally->may_begin, register_is_set(bench, gap->span.first)),
               freshen(bench, gap, round, &fresh));
  MoveList moves = {0};
  FOR_EACH (Move move, round->body->moves) {
    if (move.is_later || move.overflows)
      continue;
    move.guard = expr_and(pool, is_possible, valuation_evaluate(&fresh, move.guard));
    if (!expr_is_constant(move.guard, 0))
      LIST_PUSH(bench->arena, moves, beginning(bench, tally, round, &fresh, move));
  }
  return moves;
}

/* ---- Leaving ---- */

static const Expr *has_round(Workbench *bench, const Gap *gap, const Round *round) {
  g_auto(Valuation) fresh = {.bench = bench};
  return expr_named(bench->pool, "a round fits", freshen(bench, gap, round, &fresh));
}

const Stmt *gap_leave(Builder *builder, const Gap *gap, const Round *round, guint key) {
  Workbench *bench = builder->bench;
  const Stmt *close_key = gate_close(bench, &gap->gate, key);
  const Stmt *close_all = span_clear(bench, gap->span);
  if (!close_key)
    return close_all;
  return stmt_then(bench->pool, close_key,
                   stmt_if(bench->pool, has_round(bench, gap, round), NULL, close_all));
}

Demand tally_leave(Builder *builder, const Tally *tally, const Round *round, guint key) {
  Workbench *bench = builder->bench;
  const Stmt *close_key = gate_close(bench, &tally->gap.gate, key);
  const Expr *test = expr_not(bench->pool, tally->must_begin);
  if (close_key && !expr_is_constant(test, 1))
    test = expr_or(bench->pool, test,
                   value_after(bench, close_key, has_round(bench, &tally->gap, round)));
  return (Demand){test, gap_leave(builder, &tally->gap, round, key)};
}
