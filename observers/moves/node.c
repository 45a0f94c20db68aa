#include "observers/moves/node.h"

#include "observers/registers/valuation.h"

Node *node_new(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  Node *node = ARENA_NEW(context->arena, Node);
  *node = (Node){.term = term,
                 .span = span_since(context, context->registers.len),
                 .is_final = context->yes,
                 .lasts = context->no,
                 .leave = ARENA_ARRAY(context->arena, GuardedCommand, term->keys.len)};
  for (guint i = 0; i < term->keys.len; i++)
    node->leave[i].test = context->yes;
  return node;
}

void node_add_move(Builder *builder, Node *node, Move move) {
  enum { EFFORT_OF_A_MOVE = 40 };
  if (expr_is_constant(move.guard, 0) || !context_spend(builder->context, EFFORT_OF_A_MOVE))
    return;
  move.awaits = set_common(builder->context->arena, move.awaits, node->term->awaits);
  LIST_PUSH(builder->context->arena, node->moves, move);
}

GuardedCommand node_leave(const Builder *builder, const Node *node, guint key) {
  const guint position = set_find(node->term->keys, key);
  return position == NO_INDEX ? (GuardedCommand){builder->context->yes, NULL}
                              : node->leave[position];
}

static const Stmt *both_statements(ObserverContext *context, const Stmt *first,
                                   const Stmt *second) {
  if (!first || !second)
    return first ? first : second;
  return stmt_then(context->pool, first, second);
}

GuardedCommand command_both(ObserverContext *context, GuardedCommand first, GuardedCommand second) {
  return (GuardedCommand){expr_and(context->pool, first.test, second.test),
                          both_statements(context, first.then, second.then)};
}

GuardedCommand command_then(ObserverContext *context, GuardedCommand first, GuardedCommand second) {
  second.test = value_after(context, first.then, second.test);
  return command_both(context, first, second);
}

Move move_after(ObserverContext *context, GuardedCommand command, Move move) {
  move.guard = expr_and(context->pool, move.guard, command.test);
  move.body = both_statements(context, command.then, move.body);
  return move;
}

Node *node_build(Builder *builder, const Term *term) {
  Node *node = context_spend(builder->context, 1) ? builder->node_of_kind(builder, term)
                                                  : node_new(builder, term);
  node->span = span_since(builder->context, node->span.first);
  return node;
}

Node *node_build_root(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  Node *root = node_build(builder, term);
  for (guint i = 0; i < root->moves.len && context_spend(context, builder->criticals.len); i++) {
    Move *move = &root->moves.items[i];
    for (guint j = 0; j < builder->criticals.len && move->letters.len > 0; j++) {
      const Critical *critical = &builder->criticals.items[j];
      if (!set_has(move->criticals, j) && set_has(critical->lifelines, move->lifelines.items[0]))
        *move = move_after(context, critical->make_way, *move);
    }
  }
  return root;
}
