#include "observers/moves/node.h"

#include "observers/registers/valuation.h"

Node *node_new(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  Node *node = ARENA_NEW(bench->arena, Node);
  *node = (Node){.term = term,
                 .span = span_since(bench, bench->registers.len),
                 .is_final = bench->yes,
                 .lasts = bench->no,
                 .leave = ARENA_ARRAY(bench->arena, Demand, term->keys.len)};
  for (guint i = 0; i < term->keys.len; i++)
    node->leave[i].test = bench->yes;
  return node;
}

void node_add_move(Builder *builder, Node *node, Move move) {
  enum { EFFORT_OF_A_MOVE = 40 };
  if (expr_is_constant(move.guard, 0) || !workbench_spend(builder->bench, EFFORT_OF_A_MOVE))
    return;
  move.awaits = set_common(builder->bench->arena, move.awaits, node->term->awaits);
  LIST_PUSH(builder->bench->arena, node->moves, move);
}

Demand node_leave(const Builder *builder, const Node *node, guint key) {
  const guint position = set_find(node->term->keys, key);
  return position == NO_INDEX ? (Demand){builder->bench->yes, NULL} : node->leave[position];
}

static const Stmt *both_statements(Workbench *bench, const Stmt *first, const Stmt *second) {
  if (!first || !second)
    return first ? first : second;
  return stmt_then(bench->pool, first, second);
}

Demand demand_both(Workbench *bench, Demand first, Demand second) {
  return (Demand){expr_and(bench->pool, first.test, second.test),
                  both_statements(bench, first.then, second.then)};
}

Demand demand_then(Workbench *bench, Demand first, Demand second) {
  second.test = value_after(bench, first.then, second.test);
  return demand_both(bench, first, second);
}

Move move_after(Workbench *bench, Demand demand, Move move) {
  move.guard = expr_and(bench->pool, move.guard, demand.test);
  move.body = both_statements(bench, demand.then, move.body);
  return move;
}

Node *node_build(Builder *builder, const Term *term) {
  Node *node = workbench_spend(builder->bench, 1) ? builder->node_of_kind(builder, term)
                                                  : node_new(builder, term);
  node->span = span_since(builder->bench, node->span.first);
  return node;
}

Node *node_build_root(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  Node *root = node_build(builder, term);
  for (guint i = 0; i < root->moves.len && workbench_spend(bench, builder->criticals.len); i++) {
    Move *move = &root->moves.items[i];
    for (guint j = 0; j < builder->criticals.len && move->letters.len > 0; j++) {
      const Critical *critical = &builder->criticals.items[j];
      if (!set_has(move->criticals, j) && set_has(critical->lifelines, move->lifelines.items[0]))
        *move = move_after(bench, critical->make_way, *move);
    }
  }
  return root;
}
