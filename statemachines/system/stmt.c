#include "statemachines/system/stmt.h"

/* Longer sequences are not flattened, which keeps building them linear. */
enum { SHORT_SEQUENCE = 16 };
/* Longer switches are split in halves, which keeps them shallow. */
enum { SHORT_SWITCH = 8 };

const Stmt *stmt_new(ExprPool *pool, Stmt shape) {
  Stmt *stmt = ARENA_NEW(expr_pool_arena(pool), Stmt);
  *stmt = shape;
  stmt->id = expr_pool_next_statement(pool);
  stmt->size = shape.kind != STMT_SEQUENCE;
  FOR_EACH (const Stmt *part, shape.body) {
    stmt->size = MIN(stmt->size + part->size, (guint)EXPR_SIZE_LIMIT);
  }
  return stmt;
}

const Stmt *stmt_nothing(ExprPool *pool) {
  const Stmt **nothing = expr_pool_empty_statement(pool);
  if (!*nothing)
    *nothing = stmt_new(pool, (Stmt){.kind = STMT_SEQUENCE});
  return *nothing;
}

/* What a part adds to a sequence. */
static StmtList flatten(const Stmt **part) {
  if (*part && (*part)->kind == STMT_SEQUENCE && (*part)->body.len <= SHORT_SEQUENCE)
    return (*part)->body;
  return (StmtList){.items = part, .len = *part != NULL};
}

const Stmt *stmt_sequence(ExprPool *pool, StmtList body) {
  guint parts = 0;
  guint length = 0;
  const Stmt *last = NULL;
  for (; parts < body.len && !(last && last->kind == STMT_FAIL); parts++) {
    const StmtList added = flatten(&body.items[parts]);
    length += added.len;
    last = added.len > 0 ? LIST_LAST(added) : last;
  }
  if (length <= 1)
    return last ? last : stmt_nothing(pool);
  StmtList flat = {ARENA_ARRAY(expr_pool_arena(pool), const Stmt *, length), 0, length};
  for (guint i = 0; i < parts; i++) {
    const StmtList added = flatten(&body.items[i]);
    FOR_EACH (const Stmt *stmt, added) {
      flat.items[flat.len++] = stmt;
    }
  }
  return stmt_new(pool, (Stmt){.kind = STMT_SEQUENCE, .body = flat});
}

const Stmt *stmt_then(ExprPool *pool, const Stmt *first, const Stmt *second) {
  if (stmt_is_nothing(first) && second)
    return second;
  if (stmt_is_nothing(second) && first)
    return first;
  return stmt_sequence(pool, (StmtList){.items = (const Stmt *[]){first, second}, .len = 2});
}

const Stmt *stmt_block(ExprPool *pool, const char *name, const Stmt *body) {
  if (!body)
    return stmt_nothing(pool);
  if (body->size <= 3 || body->kind == STMT_BLOCK)
    return body;
  Arena *arena = expr_pool_arena(pool);
  Stmt block = {.kind = STMT_BLOCK, .text = arena_strdup(arena, name)};
  LIST_PUSH(arena, block.body, body);
  return stmt_new(pool, block);
}

const Stmt *stmt_if(ExprPool *pool, const Expr *test, const Stmt *then, const Stmt *otherwise) {
  if (test->kind == EXPR_CONSTANT || then == otherwise)
    return stmt_then(pool, expr_is_constant(test, 0) ? otherwise : then, NULL);
  if (stmt_is_nothing(then) && stmt_is_nothing(otherwise))
    return stmt_then(pool, then, NULL);
  if (stmt_is_nothing(then))
    return stmt_if(pool, expr_not(pool, test), otherwise, then);
  Arena *arena = expr_pool_arena(pool);
  Stmt branch = {.kind = STMT_IF, .value = test};
  LIST_PUSH(arena, branch.body, then);
  LIST_PUSH(arena, branch.body, otherwise ? otherwise : stmt_nothing(pool));
  return stmt_new(pool, branch);
}

const Stmt *stmt_assign(ExprPool *pool, guint variable, const Expr *value) {
  return stmt_new(pool, (Stmt){.kind = STMT_ASSIGN, .index = variable, .value = value});
}

const Stmt *stmt_set(ExprPool *pool, guint variable, gint32 value) {
  return stmt_assign(pool, variable, expr_constant(pool, value));
}

static const Stmt *switch_among(ExprPool *pool, const Expr *subject, const StmtCase *cases,
                                guint count) {
  if (count == 0)
    return stmt_nothing(pool);
  if (count <= SHORT_SWITCH)
    return stmt_if(pool, expr_is(pool, subject, cases->value), cases->body,
                   switch_among(pool, subject, cases + 1, count - 1));
  const guint half = count / 2;
  const Stmt *lower = switch_among(pool, subject, cases, half);
  const Stmt *upper = switch_among(pool, subject, cases + half, count - half);
  return stmt_if(pool, expr_binary(pool, OP_LT, subject, expr_constant(pool, cases[half].value)),
                 lower, upper);
}

const Stmt *stmt_switch(ExprPool *pool, const Expr *subject, StmtCaseList cases) {
  return switch_among(pool, subject, cases.items, cases.len);
}
