#include "observers/moves/choice.h"

typedef struct {
  Builder *builder;
  const Term *term;
  LIST(const Node *) parts;
  Span all_parts;
  guint undecided;
} Choice;

static Demand leave_choice(const Choice *choice, guint key) {
  Workbench *bench = choice->builder->bench;
  ExprPool *pool = bench->pool;
  ExprList all_can = {0};
  ExprList some_can = {0};
  StmtList prunings = {0};
  FOR_EACH (const Node *part, choice->parts) {
    const Demand leave = node_leave(choice->builder, part, key);
    LIST_PUSH(bench->arena, all_can, leave.test);
    /* Before the choice, an operand that needs the key has it all still to come. */
    if (!set_has(part->term->needs, key) && !choice->term->is_optional)
      LIST_PUSH(bench->arena, some_can,
                expr_and(pool, leave.test, expr_not(pool, span_is_clear(bench, part->span))));
    if (set_has(part->term->keys, key))
      LIST_PUSH(bench->arena, prunings,
                stmt_if(pool, leave.test, leave.then, span_clear(bench, part->span)));
  }
  const Expr *is_undecided = register_is_set(bench, choice->undecided);
  const Expr *test = expr_all(pool, all_can);
  if (choice->term->is_optional) {
    LIST_PUSH(bench->arena, prunings,
              stmt_if(pool, span_is_clear(bench, choice->all_parts),
                      stmt_set(pool, choice->undecided, 0), NULL));
    test = expr_or(pool, is_undecided, test);
  } else {
    test = expr_if(pool, is_undecided, expr_any(pool, some_can), test);
  }
  return (Demand){expr_named(pool, "alt can leave", test),
                  stmt_block(pool, "leave alt", stmt_sequence(pool, prunings))};
}

static const Stmt *choose(const Choice *choice, const Node *part) {
  Workbench *bench = choice->builder->bench;
  const Stmt *drop_others =
      stmt_then(bench->pool, span_clear(bench, (Span){choice->all_parts.first, part->span.first}),
                span_clear(bench, (Span){part->span.end, choice->undecided + 1}));
  return stmt_block(bench->pool, "choose", drop_others);
}

Node *node_choice(Builder *builder, const Term *term) {
  Workbench *bench = builder->bench;
  ExprPool *pool = bench->pool;
  Node *node = node_new(builder, term);
  Choice choice = {.builder = builder, .term = term};
  FOR_EACH (const Term *part, term->parts) {
    const Node *built = node_build(builder, part);
    LIST_PUSH(bench->arena, choice.parts, built);
  }
  choice.all_parts = span_since(bench, node->span.first);
  choice.undecided = add_register(bench, "undecided", REGISTER_PHASE, 1, 1);

  ExprList all_final = {0};
  FOR_EACH (const Node *part, choice.parts) {
    const Demand decide = {bench->yes, choose(&choice, part)};
    FOR_EACH (const Move move, part->moves) {
      node_add_move(builder, node, move.is_later ? move : move_after(bench, decide, move));
    }
    LIST_PUSH(bench->arena, all_final, part->is_final);
    node->lasts = expr_or(pool, node->lasts, part->lasts);
  }
  const Expr *is_undecided = register_is_set(bench, choice.undecided);
  node->is_final = term->is_optional
                       ? expr_or(pool, is_undecided, expr_all(pool, all_final))
                       : expr_and(pool, expr_not(pool, is_undecided), expr_all(pool, all_final));
  for (guint i = 0; i < term->keys.len && !bench->has_failed; i++)
    node->leave[i] = leave_choice(&choice, term->keys.items[i]);
  return node;
}
