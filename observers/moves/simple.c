#include "observers/moves/simple.h"

#include "observers/moves/key_mask.h"

Node *node_atom(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  Node *node = node_new(builder, term);
  const guint pending = add_register(bench, "pending", REGISTER_PHASE, 1, 1);
  node->is_final = register_is_clear(bench, pending);
  for (guint i = 0; i < term->keys.len; i++)
    node->leave[i].test = node->is_final;
  node_add_move(builder, node,
                (Move){.letters = term->letters,
                       .guard = expr_and(bench->pool, register_is_set(bench, pending),
                                         term->condition ? term->condition : bench->yes),
                       .body = stmt_set(bench->pool, pending, 0),
                       .drawn = term->drawn,
                       .lifelines = term->lifelines,
                       .awaits = term->awaits});
  return node;
}

static Gate add_gate(Builder *builder, Node *node) {
  const Gate gate = gate_new(builder->bench, node->term->keys, true);
  for (guint i = 0; i < gate.keys.len; i++)
    node->leave[i].then = gate_close(builder->bench, &gate, gate.keys.items[i]);
  return gate;
}

Node *node_star(Builder *builder, const Term *term) {
  Node *node = node_new(builder, term);
  const Gate gate = add_gate(builder, node);
  node->moves = gate_moves(builder, &gate, term->letters,
                           (Move){.guard = builder->bench->yes,
                                  .name = "ignored",
                                  .is_ignored = true,
                                  .surrounds = term->surrounds});
  return node;
}

Node *node_finite(Builder *builder, const Term *term) {
  Node *node = node_build(builder, term->parts.items[0]);
  node->term = term;
  node->lasts = builder->bench->no;
  return node;
}

Node *node_prefix(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  Node *node = node_new(builder, term);
  const Gate gate = add_gate(builder, node);
  const Node *part = node_build(builder, term->parts.items[0]);
  FOR_EACH (Move move, part->moves) {
    move.guard = expr_and(bench->pool, gate_is_open(bench, &gate, move.lifelines), move.guard);
    node_add_move(builder, node, move);
  }
  return node;
}
