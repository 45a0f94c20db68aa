#include "observers/moves/strict_loop.h"

#include "observers/moves/rounds.h"

Node *node_sloop(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  Node *node = node_new(builder, term);
  const Tally tally = tally_new(builder, term);
  const Round round = round_new(builder, &tally);
  node->moves = round.node->moves;
  const MoveList beginnings = round_beginnings(builder, &tally, &tally.gap, &round);
  FOR_EACH (Move move, beginnings) {
    move.guard = expr_and(pool, move.guard, round.node->is_final);
    move.body =
        stmt_then(pool, move.body, stmt_then(pool, tally_progress(bench, &tally), tally.count));
    node_add_move(builder, node, move);
  }
  node->is_final = expr_and(pool, expr_not(pool, tally.must_begin), round.node->is_final);
  node->lasts = expr_or(pool, tally.lasts, round.node->lasts);
  for (guint i = 0; i < term->keys.len && !bench->has_failed; i++)
    node->leave[i] = demand_both(bench, tally_leave(builder, &tally, &round, term->keys.items[i]),
                                 round.node->leave[i]);
  return node;
}
