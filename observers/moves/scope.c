#include "observers/moves/scope.h"

#include "observers/registers/valuation.h"
#include "observers/registers/values.h"

Node *node_scope(Builder *builder, const Term *term) {
  ObserverContext *context = builder->context;
  Node *node = node_new(builder, term);
  if (builder->is_explicit) {
    context_refuse(context, context->place,
                   arena_printf(context->arena, "cannot give '%s' a value inside `assert` or `not`",
                                term->variables.items[0]->name),
                   "move the `ref` out of that fragment");
    return node;
  }
  Binding *bindings = ARENA_ARRAY(context->arena, Binding, term->variables.len);
  for (guint i = 0; i < term->variables.len; i++) {
    bindings[i].is_bound = add_register(context, "bound", REGISTER_COUNTER, 1, 0);
    bindings[i].value =
        add_value_register(context, "value", REGISTER_COUNTER, term->variables.items[i]->type);
    context->registers.items[bindings[i].value].type = &term->variables.items[i]->type;
  }
  const Span own = span_since(context, node->span.first);
  for (guint i = own.first; i < own.end; i++)
    context->registers.items[i].is_binding = true;
  const Scope scope = {term->variables, bindings, builder->scope};
  builder->scope = &scope;
  const Node *part = node_build(builder, term->parts.items[0]);
  builder->scope = scope.outer;

  /* A round leaves its window only when all its registers are clear. */
  const Stmt *release = builder->windows > 0
                            ? stmt_if(context->pool, span_is_clear(context, part->span),
                                      span_clear(context, own), NULL)
                            : NULL;
  FOR_EACH (Move move, part->moves) {
    move.body = stmt_then(context->pool, move.body, release);
    node_add_move(builder, node, move);
  }
  for (guint i = 0; i < term->keys.len; i++) {
    node->leave[i] = part->leave[i];
    if (part->leave[i].then)
      node->leave[i].then = stmt_then(context->pool, part->leave[i].then, release);
  }
  node->is_final = part->is_final;
  node->lasts = part->lasts;
  return node;
}

/* The innermost of that number, since a `ref` numbers its own anew. NULL if there is none. */
static const Binding *binding_of(const Builder *builder, guint number) {
  for (const Scope *scope = builder->scope; scope; scope = scope->outer) {
    for (guint i = 0; i < scope->variables.len; i++) {
      if (scope->variables.items[i]->number == number)
        return &scope->bindings[i];
    }
  }
  return NULL;
}

const Expr *scope_condition(const Builder *builder, guint condition) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  const Expr *formula = context->registers.items[condition].formula;
  if (!formula)
    return expr_variable(pool, condition);
  g_auto(Valuation) actual = {.context = context};
  for (guint number = 0; number < context->stand_ins.len; number++) {
    const Binding stand_in = context->stand_ins.items[number];
    const Binding *binding = binding_of(builder, number);
    valuation_set(&actual, stand_in.is_bound,
                  binding ? expr_variable(pool, binding->is_bound) : context->no);
    valuation_set(&actual, stand_in.value,
                  binding ? expr_variable(pool, binding->value) : context->no);
  }
  return expr_and(pool, expr_variable(pool, condition), valuation_evaluate(&actual, formula));
}

static GuardedCommand match_argument(const Builder *builder, guint position,
                                     const UmlVariable *variable) {
  ObserverContext *context = builder->context;
  ExprPool *pool = context->pool;
  const Binding *binding = binding_of(builder, variable->number);
  g_assert(binding);
  const Expr *argument = expr_variable(pool, context->arguments.items[position].value);
  const Expr *is_equal =
      expr_or(pool, context->all_fit,
              expr_binary(pool, OP_EQ, expr_variable(pool, binding->value), argument));
  if (builder->is_explicit && !variable->is_asserted)
    return (GuardedCommand){expr_and(pool, register_is_set(context, binding->is_bound), is_equal),
                            NULL};
  return (GuardedCommand){expr_or(pool, register_is_clear(context, binding->is_bound), is_equal),
                          stmt_then(pool, stmt_set(pool, binding->is_bound, 1),
                                    stmt_assign(pool, binding->value, argument))};
}

const Stmt *scope_bind(const Builder *builder, guint position, const UmlVariable *variable) {
  ObserverContext *context = builder->context;
  return stmt_if(context->pool,
                 register_is_clear(context, binding_of(builder, variable->number)->is_bound),
                 match_argument(builder, position, variable).then, NULL);
}

Move scope_match(const Builder *builder, const Term *atom, Move move) {
  ObserverContext *context = builder->context;
  if (atom->condition) {
    if (!builder->is_explicit)
      move.guard =
          expr_and(context->pool, move.guard, scope_condition(builder, atom->condition->index));
    return move;
  }
  const UmlMessage *message = atom->drawn->message;
  GuardedCommand command = {context->yes, NULL};
  for (guint i = 0; i < message->patterns.len; i++) {
    const UmlVariable *variable = message->patterns.items[i].variable;
    if (variable)
      command = command_then(context, command, match_argument(builder, i, variable));
  }
  if (!builder->is_explicit)
    return move_after(context, command, move);
  move.compares = command.test;
  return move;
}
