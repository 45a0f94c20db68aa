#include "observers/moves/key_mask.h"

KeyMask key_mask_new(ObserverContext *context, IndexSet keys, bool is_open) {
  const guint first = context->registers.len;
  for (guint i = 0; i < keys.len; i++)
    add_register(context, "open", REGISTER_PHASE, 1, is_open);
  return (KeyMask){keys, span_since(context, first)};
}

const Expr *key_mask_is_open(ObserverContext *context, const KeyMask *mask, IndexSet keys) {
  const Expr *is_open = context->yes;
  FOR_EACH (const guint key, keys) {
    const guint position = set_find(mask->keys, key);
    if (position != NO_INDEX)
      is_open =
          expr_and(context->pool, is_open, register_is_set(context, mask->span.first + position));
  }
  return is_open;
}

const Stmt *key_mask_close(ObserverContext *context, const KeyMask *mask, guint key) {
  const guint position = set_find(mask->keys, key);
  return position == NO_INDEX ? NULL : stmt_set(context->pool, mask->span.first + position, 0);
}

MoveList key_mask_moves(const Builder *builder, const KeyMask *mask, IndexSet letters, Move shape) {
  ObserverContext *context = builder->context;
  IndexSet *shares = ARENA_ARRAY(context->arena, IndexSet, mask->keys.len);
  FOR_EACH (const guint letter, letters) {
    const guint position = set_find(mask->keys, alphabet_lifeline_of(builder->alphabet, letter));
    LIST_PUSH(context->arena, shares[position], letter);
  }
  MoveList moves = {0};
  for (guint i = 0; i < mask->keys.len; i++) {
    Move move = shape;
    move.letters = shares[i];
    move.lifelines = set_of(context->arena, mask->keys.items[i]);
    move.guard =
        expr_and(context->pool, key_mask_is_open(context, mask, move.lifelines), shape.guard);
    if (move.letters.len > 0)
      LIST_PUSH(context->arena, moves, move);
  }
  return moves;
}
