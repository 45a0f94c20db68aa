#include "observers/registers/context.h"

/* Effort is counted in steps of some tens of nanoseconds. */
enum { EFFORT_LIMIT = 40000000, BRIEF_EFFORT_LIMIT = 2000000, PART_LIMIT = 2000000 };

ObserverContext *observer_context_new(Design *design, const char *kind, const char *name,
                                      Place place, Diagnostics *diagnostics) {
  Arena *arena = arena_new();
  ExprPool *pool = expr_pool_new(arena);
  ObserverContext *context = ARENA_NEW(arena, ObserverContext);
  *context = (ObserverContext){.arena = arena,
                               .pool = pool,
                               .yes = expr_constant(pool, 1),
                               .no = expr_constant(pool, 0),
                               .design = design,
                               .diagnostics = diagnostics,
                               .kind = kind,
                               .name = name,
                               .place = place,
                               .effort_limit = EFFORT_LIMIT};
  return context;
}

void context_be_brief(ObserverContext *context) { context->effort_limit = BRIEF_EFFORT_LIMIT; }

void observer_context_free(ObserverContext *context) {
  if (context)
    arena_free(context->arena);
}

void context_refuse(ObserverContext *context, Place place, const char *cause, const char *hint) {
  if (!context->has_failed)
    diagnose_error(context->diagnostics, place, "%s '%s' %s", context->kind, context->name, cause)
        ->hint = hint;
  context->has_failed = true;
}

bool context_allows(ObserverContext *context, guint64 count, guint limit, const char *things) {
  if (count > limit && !context->has_failed)
    context_refuse(
        context, context->place,
        arena_printf(context->arena, "is too large: its observer takes more than %u %s", limit,
                     things),
        "split it; what grows fastest is --phases, `not`, `assert`, and loops within loops");
  return !context->has_failed;
}

bool context_spend(ObserverContext *context, guint effort) {
  context->effort += effort;
  return context_allows(context, context->effort, context->effort_limit, "steps to build") &&
         context_allows(context,
                        expr_pool_size(context->pool) + expr_pool_statement_count(context->pool),
                        PART_LIMIT, "expressions and statements");
}

guint add_register(ObserverContext *context, const char *name, RegisterRole role, gint32 max,
                   gint32 initial) {
  const Register added = {.name = name, .role = role, .max = max, .initial = initial};
  LIST_PUSH(context->arena, context->registers, added);
  return context->registers.len - 1;
}

const Expr *add_condition(ObserverContext *context, const Expr *meaning, IndexSet lifelines) {
  const guint index = add_register(context, "condition", REGISTER_CONDITION, 1, 0);
  context->registers.items[index].meaning = meaning;
  context->registers.items[index].lifelines = lifelines;
  return expr_variable(context->pool, index);
}

Span span_since(const ObserverContext *context, guint first) {
  return (Span){first, context->registers.len};
}

const Expr *register_is_set(ObserverContext *context, guint index) {
  return register_compare(context, index, OP_NE, 0);
}

const Expr *register_is_clear(ObserverContext *context, guint index) {
  return register_compare(context, index, OP_EQ, 0);
}

const Expr *register_compare(ObserverContext *context, guint index, Operator op, gint32 value) {
  return expr_binary(context->pool, op, expr_variable(context->pool, index),
                     expr_constant(context->pool, value));
}

const Stmt *register_add(ObserverContext *context, guint index, gint32 amount) {
  ExprPool *pool = context->pool;
  return stmt_assign(pool, index,
                     expr_binary(pool, amount < 0 ? OP_SUBTRACT : OP_ADD,
                                 expr_variable(pool, index), expr_constant(pool, ABS(amount))));
}

const Expr *span_is_clear(ObserverContext *context, Span span) {
  ExprList tests = {0};
  for (guint i = span.first; i < span.end && context_spend(context, 4); i++)
    LIST_PUSH(context->arena, tests, register_is_clear(context, i));
  return expr_named(context->pool, "is over", expr_all(context->pool, tests));
}

const Stmt *span_clear(ObserverContext *context, Span span) {
  StmtList body = {0};
  for (guint i = span.first; i < span.end && context_spend(context, 4); i++)
    LIST_PUSH(context->arena, body, stmt_set(context->pool, i, 0));
  return stmt_block(context->pool, "drop", stmt_sequence(context->pool, body));
}

const Stmt *span_copy(ObserverContext *context, Span span, guint first) {
  StmtList body = {0};
  for (guint i = span.first; i < span.end && context_spend(context, 4); i++)
    LIST_PUSH(context->arena, body,
              stmt_assign(context->pool, first + i - span.first, expr_variable(context->pool, i)));
  return stmt_block(context->pool, "copy", stmt_sequence(context->pool, body));
}
