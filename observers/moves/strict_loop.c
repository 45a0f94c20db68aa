#include "observers/moves/strict_loop.h"

#include "observers/moves/rounds.h"

/* Knapp and Wuttke, section 4.2, Strict Sequencing: a round begins only where the last one can
 * end. Unlike there, a loop with no upper bound goes on for ever only with --endless or an
 * infinite lower bound. */
Node *node_sloop(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  Node *node = node_new(builder, term);
  const RoundCounter counter = counter_new(builder, term);
  const Round round = round_new(builder, &counter);
  node->moves = round.node->moves;
  const MoveList beginnings = round_beginnings(builder, &counter, &counter.gap, &round);
  FOR_EACH (Move move, beginnings) {
    move.guard = expr_and(pool, move.guard, round.node->is_final);
    move.body = stmt_then(pool, move.body,
                          stmt_then(pool, counter_progress(context, &counter), counter.count));
    node_add_move(builder, node, move);
  }
  node->is_final = expr_and(pool, expr_not(pool, counter.must_begin), round.node->is_final);
  node->lasts = expr_or(pool, counter.lasts, round.node->lasts);
  for (guint i = 0; i < term->keys.len && !context->has_failed; i++)
    node->leave[i] =
        command_both(context, counter_leave(builder, &counter, &round, term->keys.items[i]),
                     round.node->leave[i]);
  return node;
}
