#include "statemachines/system/expr.h"

#include <string.h>

/* Longer conjunctions and disjunctions are neither flattened nor searched for
 * repeats, which keeps building them linear. */
enum { SHORT_JUNCTION = 16 };

/* Constants and variables below these are found by their number. */
enum { SMALL_CONSTANTS = 1 << 10, FEW_VARIABLES = 1 << 20, FIRST_SLOTS = 64 };

/* With its hash beside it, an expression is only read where it is the one that is sought. */
typedef struct {
  guint hash;
  const Expr *expr;
} Slot;

struct ExprPool {
  Arena *arena;
  const ExprPool *base; /* may be NULL */
  Slot *slots;          /* a power of two of them, at most half used */
  guint mask, used;
  ExprList variables, constants; /* by index, and by value; NULL where none is made yet */
  guint size;
  guint statements;
  const struct Stmt *nothing;
};

static guint hash_expr(const Expr *expr) {
  const guint64 odd = 0x9E3779B97F4A7C15U;
  guint64 hash =
      (((guint64)expr->index << 32 | (guint32)expr->value) * odd) ^ (expr->kind * 64U + expr->op);
  for (guint i = 0; i < expr->count; i++)
    hash = (hash * odd >> 32 | hash * odd << 32) + expr->operands[i]->id;
  return (guint)(hash * odd >> 32);
}

static bool same_expr(const Expr *a, const Expr *b) {
  return a->kind == b->kind && a->op == b->op && a->index == b->index && a->value == b->value &&
         a->count == b->count && g_strcmp0(a->name, b->name) == 0 &&
         (a->count == 0 || memcmp(a->operands, b->operands, a->count * sizeof(Expr *)) == 0);
}

static void free_slots(gpointer pool) { g_free(((ExprPool *)pool)->slots); }

ExprPool *expr_pool_new(Arena *arena) {
  ExprPool *pool = ARENA_NEW(arena, ExprPool);
  *pool = (ExprPool){.arena = arena, .slots = g_new0(Slot, FIRST_SLOTS), .mask = FIRST_SLOTS - 1};
  return arena_adopt(arena, pool, free_slots);
}

ExprPool *expr_pool_extend(Arena *arena, const ExprPool *base) {
  ExprPool *pool = expr_pool_new(arena);
  pool->base = base;
  pool->size = base->size;
  pool->statements = base->statements;
  pool->nothing = base->nothing;
  return pool;
}

Arena *expr_pool_arena(const ExprPool *pool) { return pool->arena; }
guint expr_pool_size(const ExprPool *pool) { return pool->size; }
guint expr_pool_statement_count(const ExprPool *pool) { return pool->statements; }
const struct Stmt **expr_pool_empty_statement(ExprPool *pool) { return &pool->nothing; }
guint expr_pool_next_statement(ExprPool *pool) { return pool->statements++; }

/* The slot that has the shape, or else the free one where it belongs. */
static Slot *slot_of(const ExprPool *pool, const Expr *shape, guint hash) {
  for (guint at = hash;; at++) {
    Slot *slot = &pool->slots[at & pool->mask];
    if (!slot->expr || (slot->hash == hash && same_expr(slot->expr, shape)))
      return slot;
  }
}

static void grow_slots(ExprPool *pool) {
  g_autofree Slot *old = pool->slots;
  const guint count = pool->mask + 1;
  pool->slots = g_new0(Slot, 2 * (gsize)count);
  pool->mask = 2 * count - 1;
  for (guint i = 0; i < count; i++) {
    if (old[i].expr)
      *slot_of(pool, old[i].expr, old[i].hash) = old[i];
  }
}

static const Expr *make(ExprPool *pool, Expr shape) {
  Expr *expr = ARENA_NEW(pool->arena, Expr);
  *expr = shape;
  expr->id = pool->size++;
  expr->name = arena_strdup(pool->arena, shape.name);
  expr->size = 1;
  if (shape.count > 0) {
    const Expr **operands = ARENA_ARRAY(pool->arena, const Expr *, shape.count);
    for (guint i = 0; i < shape.count; i++) {
      operands[i] = shape.operands[i];
      expr->size = MIN(expr->size + operands[i]->size, (guint)EXPR_SIZE_LIMIT);
    }
    expr->operands = operands;
  }
  return expr;
}

/* An expression is younger than its operands, so an older pool cannot have it. */
static const Expr *intern(ExprPool *pool, Expr shape) {
  const guint hash = hash_expr(&shape);
  guint youngest = 0;
  for (guint i = 0; i < shape.count; i++)
    youngest = MAX(youngest, shape.operands[i]->id);
  for (const ExprPool *base = pool->base; base && youngest < base->size; base = base->base) {
    const Expr *known = slot_of(base, &shape, hash)->expr;
    if (known)
      return known;
  }
  Slot *slot = slot_of(pool, &shape, hash);
  if (slot->expr)
    return slot->expr;
  const Expr *expr = make(pool, shape);
  *slot = (Slot){hash, expr};
  if (++pool->used > pool->mask / 2)
    grow_slots(pool);
  return expr;
}

/* `known` spares the hash table the leaves, which most look-ups are for. */
static const Expr *intern_leaf(ExprPool *pool, ExprList *known, guint position, Expr shape) {
  while (known->len <= position)
    LIST_PUSH(pool->arena, *known, NULL);
  if (!known->items[position])
    known->items[position] = intern(pool, shape);
  return known->items[position];
}

static const Expr *apply(ExprPool *pool, Operator op, guint count, const Expr *const *operands) {
  return intern(pool,
                (Expr){.kind = EXPR_OPERATOR, .op = op, .count = count, .operands = operands});
}

const Expr *expr_constant(ExprPool *pool, gint32 value) {
  const Expr shape = {.kind = EXPR_CONSTANT, .value = value};
  return (guint)value < SMALL_CONSTANTS ? intern_leaf(pool, &pool->constants, (guint)value, shape)
                                        : intern(pool, shape);
}

const Expr *expr_variable(ExprPool *pool, guint variable) {
  const Expr shape = {.kind = EXPR_VARIABLE, .index = variable};
  return variable < FEW_VARIABLES ? intern_leaf(pool, &pool->variables, variable, shape)
                                  : intern(pool, shape);
}

const Expr *expr_head(ExprPool *pool, guint process, guint field) {
  return intern(pool, (Expr){.kind = EXPR_HEAD, .index = process, .value = (gint32)field});
}

const Expr *expr_length(ExprPool *pool, guint process) {
  return intern(pool, (Expr){.kind = EXPR_LENGTH, .index = process});
}

const Expr *expr_named(ExprPool *pool, const char *name, const Expr *operand) {
  if (operand->size <= 3 || operand->kind == EXPR_NAMED)
    return operand;
  return intern(pool, (Expr){.kind = EXPR_NAMED, .name = name, .count = 1, .operands = &operand});
}

const Expr *expr_not(ExprPool *pool, const Expr *operand) {
  if (operand->kind == EXPR_CONSTANT)
    return expr_constant(pool, !operand->value);
  if (operand->kind == EXPR_OPERATOR) {
    switch (operand->op) {
    case OP_NOT: return operand->operands[0];
    case OP_EQ: return apply(pool, OP_NE, 2, operand->operands);
    case OP_NE: return apply(pool, OP_EQ, 2, operand->operands);
    case OP_LT: return apply(pool, OP_GE, 2, operand->operands);
    case OP_GE: return apply(pool, OP_LT, 2, operand->operands);
    case OP_GT: return apply(pool, OP_LE, 2, operand->operands);
    case OP_LE: return apply(pool, OP_GT, 2, operand->operands);
    default: break;
    }
  }
  return apply(pool, OP_NOT, 1, &operand);
}

const Expr *expr_unary(ExprPool *pool, Operator op, const Expr *operand) {
  if (op == OP_NOT)
    return expr_not(pool, operand);
  if (operand->kind == EXPR_CONSTANT)
    return expr_constant(pool, operator_apply(op, operand->value, 0));
  return apply(pool, op, 1, &operand);
}

static void add_junct(ExprList *juncts, const Expr *junct) {
  for (guint i = 0; juncts->len <= SHORT_JUNCTION && i < juncts->len; i++) {
    if (juncts->items[i] == junct)
      return;
  }
  juncts->items[juncts->len++] = junct;
}

static bool is_flattened(const Expr *operand, Operator op) {
  return expr_is_operator(operand, op) && operand->count <= SHORT_JUNCTION;
}

static const Expr *junction(ExprPool *pool, Operator op, guint count, const Expr *const *operands) {
  const gint32 decisive = op == OP_OR;
  guint most = 0;
  for (guint i = 0; i < count; i++) {
    if (operands[i]->kind == EXPR_CONSTANT && (operands[i]->value != 0) == decisive)
      return expr_constant(pool, decisive);
    most += is_flattened(operands[i], op) ? operands[i]->count : 1;
  }
  const Expr *few[2 * SHORT_JUNCTION];
  g_autofree const Expr **many = most > G_N_ELEMENTS(few) ? g_new(const Expr *, most) : NULL;
  ExprList juncts = {.items = many ? many : few};
  for (guint i = 0; i < count; i++) {
    const Expr *operand = operands[i];
    for (guint j = 0; is_flattened(operand, op) && j < operand->count; j++)
      add_junct(&juncts, operand->operands[j]);
    if (!is_flattened(operand, op) && operand->kind != EXPR_CONSTANT)
      add_junct(&juncts, operand);
  }
  if (juncts.len == 0)
    return expr_constant(pool, !decisive);
  return juncts.len == 1 ? juncts.items[0] : apply(pool, op, juncts.len, juncts.items);
}

const Expr *expr_all(ExprPool *pool, ExprList operands) {
  return junction(pool, OP_AND, operands.len, operands.items);
}

const Expr *expr_any(ExprPool *pool, ExprList operands) {
  return junction(pool, OP_OR, operands.len, operands.items);
}

const Expr *expr_and(ExprPool *pool, const Expr *left, const Expr *right) {
  return junction(pool, OP_AND, 2, (const Expr *[]){left, right});
}

const Expr *expr_or(ExprPool *pool, const Expr *left, const Expr *right) {
  return junction(pool, OP_OR, 2, (const Expr *[]){left, right});
}

const Expr *expr_binary(ExprPool *pool, Operator op, const Expr *left, const Expr *right) {
  const Expr *operands[] = {left, right};
  if (op == OP_AND || op == OP_OR)
    return junction(pool, op, 2, operands);
  if (left->kind == EXPR_CONSTANT && right->kind == EXPR_CONSTANT)
    return expr_constant(pool, operator_apply(op, left->value, right->value));
  if ((op == OP_EQ || op == OP_NE) && left == right)
    return expr_constant(pool, op == OP_EQ);
  if ((op == OP_EQ || op == OP_NE) && left->kind == EXPR_CONSTANT)
    return apply(pool, op, 2, (const Expr *[]){right, left});
  if ((op == OP_ADD || op == OP_SUBTRACT) && expr_is_constant(right, 0))
    return left;
  if (op == OP_ADD && expr_is_constant(left, 0))
    return right;
  return apply(pool, op, 2, operands);
}

const Expr *expr_if(ExprPool *pool, const Expr *test, const Expr *then, const Expr *otherwise) {
  if (test->kind == EXPR_CONSTANT)
    return test->value ? then : otherwise;
  if (then == otherwise)
    return then;
  if (expr_is_constant(then, 1) && expr_is_constant(otherwise, 0))
    return test;
  if (expr_is_constant(then, 0) && expr_is_constant(otherwise, 1))
    return expr_not(pool, test);
  return apply(pool, OP_CONDITIONAL, 3, (const Expr *[]){test, then, otherwise});
}

const Expr *expr_is(ExprPool *pool, const Expr *operand, gint32 value) {
  return expr_binary(pool, OP_EQ, operand, expr_constant(pool, value));
}

const Expr *expr_holds(ExprPool *pool, guint variable, gint32 value) {
  return expr_is(pool, expr_variable(pool, variable), value);
}

const Expr *expr_rebuild(ExprPool *pool, const Expr *expr, const Expr *const *operands) {
  if (expr->count == 0 || memcmp(operands, expr->operands, expr->count * sizeof(Expr *)) == 0)
    return expr;
  if (expr->kind == EXPR_NAMED)
    return expr_named(pool, expr->name, operands[0]);
  if (expr->op == OP_AND || expr->op == OP_OR)
    return junction(pool, expr->op, expr->count, operands);
  if (expr->count == 1)
    return expr_unary(pool, expr->op, operands[0]);
  if (expr->count == 2)
    return expr_binary(pool, expr->op, operands[0], operands[1]);
  return expr_if(pool, operands[0], operands[1], operands[2]);
}
