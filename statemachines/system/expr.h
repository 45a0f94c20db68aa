/* Expressions of the step system. They are total and pure, over 32-bit
 * integers; a boolean is 0 or 1. Equal expressions of one pool are the same
 * pointer, so they form a DAG: walk it with a table indexed by `id`. */
#ifndef HUGOC_STATEMACHINES_SYSTEM_EXPR_H
#define HUGOC_STATEMACHINES_SYSTEM_EXPR_H

#include "base/arena.h"
#include "uml/operator.h"

#include <stdbool.h>

typedef enum {
  EXPR_CONSTANT, /* `value` */
  EXPR_VARIABLE, /* variable number `index` */
  EXPR_HEAD,     /* field `value` of the first input message of process `index`; 0 if none */
  EXPR_LENGTH,   /* input plus deferred messages of process `index` */
  EXPR_NAMED,    /* operands[0], shared under `name`, which may be any text and may recur */
  /* As operator_apply(). OP_AND and OP_OR take two or more operands; theirs, that
   * of OP_NOT and the first of OP_CONDITIONAL are booleans. */
  EXPR_OPERATOR,
} ExprKind;

enum { EXPR_SIZE_LIMIT = 1 << 20 };

typedef struct Expr {
  ExprKind kind;
  Operator op;
  guint id; /* below expr_pool_size(), and above those of its operands */
  guint index;
  gint32 value;
  const char *name;
  guint size; /* nodes when written out as a tree, up to EXPR_SIZE_LIMIT */
  guint count;
  const struct Expr *const *operands;
} Expr;

typedef LIST(const Expr *) ExprList;

/* Owns expressions and statements. Making one is not thread-safe. */
typedef struct ExprPool ExprPool;

ExprPool *expr_pool_new(Arena *arena);
/* A pool that has all of `base`, which must not grow from now on. Several threads can each extend
 * the same one. */
ExprPool *expr_pool_extend(Arena *arena, const ExprPool *base);
Arena *expr_pool_arena(const ExprPool *pool);
guint expr_pool_size(const ExprPool *pool);
/* Statements are numbered apart from expressions. */
guint expr_pool_statement_count(const ExprPool *pool);
/* For stmt.c. */
guint expr_pool_next_statement(ExprPool *pool);
const struct Stmt **expr_pool_empty_statement(ExprPool *pool);

/* These fold constants and simplify. */
const Expr *expr_constant(ExprPool *pool, gint32 value);
const Expr *expr_variable(ExprPool *pool, guint variable);
const Expr *expr_head(ExprPool *pool, guint process, guint field);
const Expr *expr_length(ExprPool *pool, guint process);
const Expr *expr_named(ExprPool *pool, const char *name, const Expr *operand);
const Expr *expr_unary(ExprPool *pool, Operator op, const Expr *operand);
const Expr *expr_binary(ExprPool *pool, Operator op, const Expr *left, const Expr *right);
const Expr *expr_if(ExprPool *pool, const Expr *test, const Expr *then, const Expr *otherwise);
const Expr *expr_not(ExprPool *pool, const Expr *operand);
const Expr *expr_and(ExprPool *pool, const Expr *left, const Expr *right);
const Expr *expr_or(ExprPool *pool, const Expr *left, const Expr *right);
const Expr *expr_all(ExprPool *pool, ExprList operands);
const Expr *expr_any(ExprPool *pool, ExprList operands);
/* operand == value */
const Expr *expr_is(ExprPool *pool, const Expr *operand, gint32 value);
/* variable == value */
const Expr *expr_holds(ExprPool *pool, guint variable, gint32 value);
/* `expr` with other operands. */
const Expr *expr_rebuild(ExprPool *pool, const Expr *expr, const Expr *const *operands);

static inline bool expr_is_constant(const Expr *expr, gint32 value) {
  return expr->kind == EXPR_CONSTANT && expr->value == value;
}

static inline bool expr_is_operator(const Expr *expr, Operator op) {
  return expr->kind == EXPR_OPERATOR && expr->op == op;
}

#endif
