#include "observers/moves/simple.h"

#include "observers/moves/key_mask.h"
#include "observers/moves/scope.h"

/* Knapp and Wuttke, section 5.1: an event is a bit of the bit-array, which here is set until it
 * has happened. A state invariant is one move under its condition, as in section 4.1. */
Node *node_atom(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  Node *node = node_new(builder, term);
  const guint pending = add_register(context, "pending", REGISTER_PHASE, 1, 1);
  node->is_final = register_is_clear(context, pending);
  for (guint i = 0; i < term->keys.len; i++)
    node->leave[i].test = node->is_final;
  const Move move = {.letters = term->letters,
                     .guard = expr_and(context->pool, register_is_set(context, pending),
                                       term->condition ? term->condition : context->yes),
                     .body = stmt_set(context->pool, pending, 0),
                     .drawn = term->drawn,
                     .lifelines = term->lifelines,
                     .awaits = term->awaits};
  node_add_move(builder, node, term->has_variable ? scope_match(builder, term, move) : move);
  return node;
}

static KeyMask add_mask(Builder *builder, Node *node) {
  const KeyMask mask = key_mask_new(builder->context, node->term->keys, true);
  for (guint i = 0; i < mask.keys.len; i++)
    node->leave[i].then = key_mask_close(builder->context, &mask, mask.keys.items[i]);
  return mask;
}

/* Knapp and Wuttke, section 4.3, adds a self-loop to every state for `ignore`. Here those moves
 * are a node beside the operand, and count as no progress of an endless run. */
Node *node_star(Builder *builder, const Term *term) {
  Node *node = node_new(builder, term);
  const KeyMask mask = add_mask(builder, node);
  node->moves = key_mask_moves(builder, &mask, term->letters,
                               (Move){.guard = builder->context->yes,
                                      .name = "ignored",
                                      .is_ignored = true,
                                      .surrounds = term->surrounds});
  return node;
}

Node *node_finite(Builder *builder, const Term *term) {
  Node *node = node_build(builder, term->parts.items[0]);
  node->term = term;
  node->lasts = builder->context->no;
  return node;
}

Node *node_prefix(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  Node *node = node_new(builder, term);
  const KeyMask mask = add_mask(builder, node);
  const Node *part = node_build(builder, term->parts.items[0]);
  FOR_EACH (Move move, part->moves) {
    move.guard =
        expr_and(context->pool, key_mask_is_open(context, &mask, move.lifelines), move.guard);
    node_add_move(builder, node, move);
  }
  return node;
}
