#include "observers/registers/valuation.h"

#include "statemachines/system/rewrite.h"

/* Smaller expressions are evaluated again rather than remembered. */
enum { WORTH_REMEMBERING = 24 };

void valuation_clear(Valuation *valuation) {
  g_clear_pointer(&valuation->values, g_hash_table_unref);
}

void valuation_set(Valuation *valuation, guint index, const Expr *value) {
  if (!valuation->values)
    valuation->values = g_hash_table_new(NULL, NULL);
  g_hash_table_insert(valuation->values, GUINT_TO_POINTER(index), (gpointer)value);
}

static const Expr *look_up(const Valuation *valuation, guint index) {
  for (; valuation; valuation = valuation->parent) {
    const Expr *value =
        valuation->values ? g_hash_table_lookup(valuation->values, GUINT_TO_POINTER(index)) : NULL;
    if (value)
      return value;
  }
  return NULL;
}

const Expr *valuation_get(const Valuation *valuation, guint index) {
  const Expr *value = look_up(valuation, index);
  return value ? value : expr_variable(valuation->context->pool, index);
}

static const Expr *evaluate(const Valuation *valuation, const Expr *expr, GHashTable *known);

static const Expr *evaluate_operands(const Valuation *valuation, const Expr *expr,
                                     GHashTable *known) {
  const Expr *few[4];
  g_autofree const Expr **many =
      expr->count > G_N_ELEMENTS(few) ? g_new(const Expr *, expr->count) : NULL;
  const Expr **operands = many ? many : few;
  const bool is_junction = expr_is_operator(expr, OP_AND) || expr_is_operator(expr, OP_OR);
  for (guint i = 0; i < expr->count; i++) {
    operands[i] = evaluate(valuation, expr->operands[i], known);
    if (is_junction && expr_is_constant(operands[i], expr->op == OP_OR))
      return operands[i];
  }
  return expr_rebuild(valuation->context->pool, expr, operands);
}

static const Expr *evaluate(const Valuation *valuation, const Expr *expr, GHashTable *known) {
  valuation->context->effort++;
  if (expr->count == 0) {
    const Expr *value = expr->kind == EXPR_VARIABLE ? look_up(valuation, expr->index) : NULL;
    return value ? value : expr;
  }
  if (expr->size < WORTH_REMEMBERING)
    return evaluate_operands(valuation, expr, known);
  const Expr *result = g_hash_table_lookup(known, expr);
  if (!result) {
    result = evaluate_operands(valuation, expr, known);
    g_hash_table_insert(known, (gpointer)expr, (gpointer)result);
  }
  return result;
}

const Expr *valuation_evaluate(const Valuation *valuation, const Expr *expr) {
  g_autoptr(GHashTable) known =
      expr->size < WORTH_REMEMBERING ? NULL : g_hash_table_new(NULL, NULL);
  return evaluate(valuation, expr, known);
}

/* Gives `valuation` the merged value of each register that `changes` knows. */
static void merge(Valuation *valuation, const Valuation *changes, const Expr *test,
                  const Valuation branches[2]) {
  if (!changes->values)
    return;
  GHashTableIter each;
  gpointer key = NULL;
  g_hash_table_iter_init(&each, changes->values);
  while (g_hash_table_iter_next(&each, &key, NULL)) {
    const guint index = GPOINTER_TO_UINT(key);
    if (changes == &branches[1] && branches[0].values &&
        g_hash_table_contains(branches[0].values, key))
      continue;
    valuation->context->effort += 4;
    valuation_set(valuation, index,
                  expr_if(valuation->context->pool, test, valuation_get(&branches[0], index),
                          valuation_get(&branches[1], index)));
  }
}

static void run_branches(Valuation *valuation, const Stmt *stmt) {
  const Expr *test = valuation_evaluate(valuation, stmt->value);
  if (test->kind == EXPR_CONSTANT) {
    valuation_run(valuation, stmt->body.items[test->value ? 0 : 1]);
    return;
  }
  Valuation branches[2] = {{valuation->context, valuation, NULL},
                           {valuation->context, valuation, NULL}};
  for (guint i = 0; i < 2; i++)
    valuation_run(&branches[i], stmt->body.items[i]);
  for (guint i = 0; i < 2; i++)
    merge(valuation, &branches[i], test, branches);
  for (guint i = 0; i < 2; i++)
    valuation_clear(&branches[i]);
}

void valuation_run(Valuation *valuation, const Stmt *stmt) {
  if (!stmt || !context_spend(valuation->context, 2))
    return;
  if (stmt->kind == STMT_ASSIGN) {
    valuation_set(valuation, stmt->index, valuation_evaluate(valuation, stmt->value));
  } else if (stmt->kind == STMT_IF) {
    run_branches(valuation, stmt);
  } else {
    FOR_EACH (const Stmt *part, stmt->body) {
      valuation_run(valuation, part);
    }
  }
}

static const Expr *substitute(const Expr *expr, void *data) {
  return expr->kind == EXPR_VARIABLE ? valuation_get(data, expr->index) : expr;
}

const Stmt *valuation_substitute(const Valuation *valuation, const Stmt *stmt) {
  if (!stmt)
    return NULL;
  g_auto(Rewriter)
      rewriter = {.pool = valuation->context->pool, .expr = substitute, .data = (void *)valuation};
  return rewrite_stmt(&rewriter, stmt);
}

const Expr *value_after(ObserverContext *context, const Stmt *stmt, const Expr *expr) {
  if (stmt_is_nothing(stmt) || expr->kind == EXPR_CONSTANT)
    return expr;
  g_auto(Valuation) valuation = {.context = context};
  valuation_run(&valuation, stmt);
  return valuation_evaluate(&valuation, expr);
}
