#include "observers/moves/critical.h"

/* UML 2.5.1, 17.6.3, Critical Region: no other event on the lifelines that it covers comes
 * between its own. Knapp and Wuttke leave it out. */
Node *node_critical(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  Node *node = node_new(builder, term);
  const Node *part = node_build(builder, term->parts.items[0]);
  const guint begun = add_register(context, "begun", REGISTER_PHASE, 1, 0);
  const Stmt *end_if_over =
      stmt_if(pool, span_is_clear(context, part->span), stmt_set(pool, begun, 0), NULL);
  node->is_final = part->is_final;
  node->lasts = part->lasts;
  for (guint i = 0; i < term->keys.len; i++) {
    node->leave[i] = part->leave[i];
    if (!stmt_is_nothing(part->leave[i].then))
      node->leave[i].then = stmt_then(pool, part->leave[i].then, end_if_over);
  }
  const IndexSet self = set_of(context->arena, builder->criticals.len);
  FOR_EACH (Move move, part->moves) {
    if (move.letters.len > 0 || move.drawn)
      move.body = stmt_then(pool, move.body, stmt_set(pool, begun, 1));
    move.body = stmt_then(pool, move.body, end_if_over);
    move.criticals = set_union(context->arena, move.criticals, self);
    node_add_move(builder, node, move);
  }
  const GuardedCommand make_way = {
      expr_or(pool, register_is_clear(context, begun), part->is_final),
      stmt_if(pool, register_is_set(context, begun),
              span_clear(context, span_since(context, node->span.first)), NULL)};
  LIST_PUSH(context->arena, builder->criticals, ((Critical){term->covered, make_way}));
  return node;
}
