#include "observers/moves/choice.h"

typedef struct {
  Builder *builder;
  const Term *term;
  LIST(const Node *) parts;
  Span all_parts;
  guint undecided;
} Choice;

static GuardedCommand leave_choice(const Choice *choice, guint key) {
  ObserverContext *context = choice->builder->context;
  ExprPool *pool = context->pool;
  ExprList all_can = {0};
  ExprList some_can = {0};
  StmtList prunings = {0};
  FOR_EACH (const Node *part, choice->parts) {
    const GuardedCommand leave = node_leave(choice->builder, part, key);
    LIST_PUSH(context->arena, all_can, leave.test);
    /* Before the choice, an operand that needs the key has it all still to come. */
    if (!set_has(part->term->needs, key) && !choice->term->is_optional)
      LIST_PUSH(context->arena, some_can,
                expr_and(pool, leave.test, expr_not(pool, span_is_clear(context, part->span))));
    if (set_has(part->term->keys, key))
      LIST_PUSH(context->arena, prunings,
                stmt_if(pool, leave.test, leave.then, span_clear(context, part->span)));
  }
  const Expr *is_undecided = register_is_set(context, choice->undecided);
  const Expr *test = expr_all(pool, all_can);
  if (choice->term->is_optional) {
    LIST_PUSH(context->arena, prunings,
              stmt_if(pool, span_is_clear(context, choice->all_parts),
                      stmt_set(pool, choice->undecided, 0), NULL));
    test = expr_or(pool, is_undecided, test);
  } else {
    test = expr_if(pool, is_undecided, expr_any(pool, some_can), test);
  }
  return (GuardedCommand){expr_named(pool, "alt can leave", test),
                          stmt_block(pool, "leave alt", stmt_sequence(pool, prunings))};
}

static const Stmt *choose(const Choice *choice, const Node *part) {
  ObserverContext *context = choice->builder->context;
  const Stmt *drop_others = stmt_then(
      context->pool, span_clear(context, (Span){choice->all_parts.first, part->span.first}),
      span_clear(context, (Span){part->span.end, choice->undecided + 1}));
  return stmt_block(context->pool, "choose", drop_others);
}

/* Knapp and Wuttke, section 4.3, Alternatives. There a move from a new initial state chooses the
 * operand; here the operand's own first move does, which is its guard if it has one. */
Node *node_choice(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  Node *node = node_new(builder, term);
  Choice choice = {.builder = builder, .term = term};
  FOR_EACH (const Term *part, term->parts) {
    const Node *built = node_build(builder, part);
    LIST_PUSH(context->arena, choice.parts, built);
  }
  choice.all_parts = span_since(context, node->span.first);
  choice.undecided = add_register(context, "undecided", REGISTER_PHASE, 1, 1);

  ExprList all_final = {0};
  FOR_EACH (const Node *part, choice.parts) {
    const GuardedCommand decide = {context->yes, choose(&choice, part)};
    FOR_EACH (const Move move, part->moves) {
      node_add_move(builder, node, move.is_later ? move : move_after(context, decide, move));
    }
    LIST_PUSH(context->arena, all_final, part->is_final);
    node->lasts = expr_or(pool, node->lasts, part->lasts);
  }
  const Expr *is_undecided = register_is_set(context, choice.undecided);
  node->is_final = term->is_optional
                       ? expr_or(pool, is_undecided, expr_all(pool, all_final))
                       : expr_and(pool, expr_not(pool, is_undecided), expr_all(pool, all_final));
  for (guint i = 0; i < term->keys.len && !context->has_failed; i++)
    node->leave[i] = leave_choice(&choice, term->keys.items[i]);
  return node;
}
