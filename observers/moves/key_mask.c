#include "observers/moves/key_mask.h"

Gate gate_new(Workbench *bench, IndexSet keys, bool is_open) {
  const guint first = bench->registers.len;
  for (guint i = 0; i < keys.len; i++)
    add_register(bench, "open", REGISTER_PHASE, 1, is_open);
  return (Gate){keys, span_since(bench, first)};
}

const Expr *gate_is_open(Workbench *bench, const Gate *gate, IndexSet keys) {
  const Expr *is_open = bench->yes;
  FOR_EACH (const guint key, keys) {
    const guint position = set_find(gate->keys, key);
    if (position != NO_INDEX)
      is_open = expr_and(bench->pool, is_open, register_is_set(bench, gate->span.first + position));
  }
  return is_open;
}

const Stmt *gate_close(Workbench *bench, const Gate *gate, guint key) {
  const guint position = set_find(gate->keys, key);
  return position == NO_INDEX ? NULL : stmt_set(bench->pool, gate->span.first + position, 0);
}

MoveList gate_moves(const Builder *builder, const Gate *gate, IndexSet letters, Move shape) {
  Workbench *bench = builder->bench;
  IndexSet *shares = ARENA_ARRAY(bench->arena, IndexSet, gate->keys.len);
  FOR_EACH (const guint letter, letters) {
    const guint position = set_find(gate->keys, alphabet_lifeline_of(builder->alphabet, letter));
    LIST_PUSH(bench->arena, shares[position], letter);
  }
  MoveList moves = {0};
  for (guint i = 0; i < gate->keys.len; i++) {
    Move move = shape;
    move.letters = shares[i];
    move.lifelines = set_of(bench->arena, gate->keys.items[i]);
    move.guard = expr_and(bench->pool, gate_is_open(bench, gate, move.lifelines), shape.guard);
    if (move.letters.len > 0)
      LIST_PUSH(bench->arena, moves, move);
  }
  return moves;
}
