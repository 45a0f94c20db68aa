#include "observers/registers/context.h"

/* Effort is counted in steps of some tens of nanoseconds. */
enum { EFFORT_LIMIT = 40000000, BRIEF_EFFORT_LIMIT = 2000000, PART_LIMIT = 2000000 };

Workbench *workbench_new(Design *design, const char *kind, const char *name, Place place,
                         Diagnostics *diagnostics) {
  Arena *arena = arena_new();
  ExprPool *pool = expr_pool_new(arena);
  Workbench *bench = ARENA_NEW(arena, Workbench);
  *bench = (Workbench){.arena = arena,
                       .pool = pool,
                       .yes = expr_constant(pool, 1),
                       .no = expr_constant(pool, 0),
                       .design = design,
                       .diagnostics = diagnostics,
                       .kind = kind,
                       .name = name,
                       .place = place,
                       .effort_limit = EFFORT_LIMIT};
  return bench;
}

void workbench_be_brief(Workbench *bench) { bench->effort_limit = BRIEF_EFFORT_LIMIT; }

void workbench_free(Workbench *bench) {
  if (bench)
    arena_free(bench->arena);
}

void workbench_refuse(Workbench *bench, Place place, const char *cause, const char *hint) {
  if (!bench->has_failed)
    diagnose_error(bench->diagnostics, place, "%s '%s' %s", bench->kind, bench->name, cause)->hint =
        hint;
  bench->has_failed = true;
}

bool workbench_allows(Workbench *bench, guint64 count, guint limit, const char *things) {
  if (count > limit && !bench->has_failed)
    workbench_refuse(
        bench, bench->place,
        arena_printf(bench->arena, "is too large: its observer takes more than %u %s", limit,
                     things),
        "split it; what grows fastest is --phases, `not`, `assert`, and loops within loops");
  return !bench->has_failed;
}

bool workbench_spend(Workbench *bench, guint effort) {
  bench->effort += effort;
  return workbench_allows(bench, bench->effort, bench->effort_limit, "steps to build") &&
         workbench_allows(bench,
                          expr_pool_size(bench->pool) + expr_pool_statement_count(bench->pool),
                          PART_LIMIT, "expressions and statements");
}

guint add_register(Workbench *bench, const char *name, RegisterRole role, gint32 max,
                   gint32 initial) {
  const Register added = {.name = name, .role = role, .max = max, .initial = initial};
  LIST_PUSH(bench->arena, bench->registers, added);
  return bench->registers.len - 1;
}

const Expr *add_condition(Workbench *bench, const Expr *meaning, IndexSet lifelines) {
  const guint index = add_register(bench, "condition", REGISTER_CONDITION, 1, 0);
  bench->registers.items[index].meaning = meaning;
  bench->registers.items[index].lifelines = lifelines;
  return expr_variable(bench->pool, index);
}

Span span_since(const Workbench *bench, guint first) { return (Span){first, bench->registers.len}; }

const Expr *register_is_set(Workbench *bench, guint index) {
  return register_compare(bench, index, OP_NE, 0);
}

const Expr *register_is_clear(Workbench *bench, guint index) {
  return register_compare(bench, index, OP_EQ, 0);
}

const Expr *register_compare(Workbench *bench, guint index, Operator op, gint32 value) {
  return expr_binary(bench->pool, op, expr_variable(bench->pool, index),
                     expr_constant(bench->pool, value));
}

const Stmt *register_add(Workbench *bench, guint index, gint32 amount) {
  ExprPool *pool = bench->pool;
  return stmt_assign(pool, index,
                     expr_binary(pool, amount < 0 ? OP_SUBTRACT : OP_ADD,
                                 expr_variable(pool, index), expr_constant(pool, ABS(amount))));
}

const Expr *span_is_clear(Workbench *bench, Span span) {
  ExprList tests = {0};
  for (guint i = span.first; i < span.end && workbench_spend(bench, 4); i++)
    LIST_PUSH(bench->arena, tests, register_is_clear(bench, i));
  return expr_named(bench->pool, "is over", expr_all(bench->pool, tests));
}

const Stmt *span_clear(Workbench *bench, Span span) {
  StmtList body = {0};
  for (guint i = span.first; i < span.end && workbench_spend(bench, 4); i++)
    LIST_PUSH(bench->arena, body, stmt_set(bench->pool, i, 0));
  return stmt_block(bench->pool, "drop", stmt_sequence(bench->pool, body));
}

const Stmt *span_copy(Workbench *bench, Span span, guint first) {
  StmtList body = {0};
  for (guint i = span.first; i < span.end && workbench_spend(bench, 4); i++)
    LIST_PUSH(bench->arena, body,
              stmt_assign(bench->pool, first + i - span.first, expr_variable(bench->pool, i)));
  return stmt_block(bench->pool, "copy", stmt_sequence(bench->pool, body));
}
