#include "observers/store.h"

#include "statemachines/rewrite.h"

/* Smaller expressions are evaluated again rather than remembered. */
enum { WORTH_REMEMBERING = 24 };

void store_clear(Store *store) { g_clear_pointer(&store->values, g_hash_table_unref); }

void store_set(Store *store, guint index, const Expr *value) {
  if (!store->values)
    store->values = g_hash_table_new(NULL, NULL);
  g_hash_table_insert(store->values, GUINT_TO_POINTER(index), (gpointer)value);
}

static const Expr *look_up(const Store *store, guint index) {
  for (; store; store = store->parent) {
    const Expr *value =
        store->values ? g_hash_table_lookup(store->values, GUINT_TO_POINTER(index)) : NULL;
    if (value)
      return value;
  }
  return NULL;
}

const Expr *store_get(const Store *store, guint index) {
  const Expr *value = look_up(store, index);
  return value ? value : expr_variable(store->bench->pool, index);
}

static const Expr *evaluate(const Store *store, const Expr *expr, GHashTable *known);

static const Expr *evaluate_operands(const Store *store, const Expr *expr, GHashTable *known) {
  const Expr *few[4];
  g_autofree const Expr **many =
      expr->count > G_N_ELEMENTS(few) ? g_new(const Expr *, expr->count) : NULL;
  const Expr **operands = many ? many : few;
  const bool is_junction = expr_is_operator(expr, OP_AND) || expr_is_operator(expr, OP_OR);
  for (guint i = 0; i < expr->count; i++) {
    operands[i] = evaluate(store, expr->operands[i], known);
    if (is_junction && expr_is_constant(operands[i], expr->op == OP_OR))
      return operands[i];
  }
  return expr_rebuild(store->bench->pool, expr, operands);
}

static const Expr *evaluate(const Store *store, const Expr *expr, GHashTable *known) {
  store->bench->effort++;
  if (expr->count == 0) {
    const Expr *value = expr->kind == EXPR_VARIABLE ? look_up(store, expr->index) : NULL;
    return value ? value : expr;
  }
  if (expr->size < WORTH_REMEMBERING)
    return evaluate_operands(store, expr, known);
  const Expr *result = g_hash_table_lookup(known, expr);
  if (!result) {
    result = evaluate_operands(store, expr, known);
    g_hash_table_insert(known, (gpointer)expr, (gpointer)result);
  }
  return result;
}

const Expr *store_evaluate(const Store *store, const Expr *expr) {
  g_autoptr(GHashTable) known =
      expr->size < WORTH_REMEMBERING ? NULL : g_hash_table_new(NULL, NULL);
  return evaluate(store, expr, known);
}

/* Gives `store` the merged value of each register that `changes` knows. */
static void merge(Store *store, const Store *changes, const Expr *test, const Store branches[2]) {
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
    store->bench->effort += 4;
    store_set(store, index,
              expr_if(store->bench->pool, test, store_get(&branches[0], index),
                      store_get(&branches[1], index)));
  }
}

static void run_branches(Store *store, const Stmt *stmt) {
  const Expr *test = store_evaluate(store, stmt->value);
  if (test->kind == EXPR_CONSTANT) {
    store_run(store, stmt->body.items[test->value ? 0 : 1]);
    return;
  }
  Store branches[2] = {{store->bench, store, NULL}, {store->bench, store, NULL}};
  for (guint i = 0; i < 2; i++)
    store_run(&branches[i], stmt->body.items[i]);
  for (guint i = 0; i < 2; i++)
    merge(store, &branches[i], test, branches);
  for (guint i = 0; i < 2; i++)
    store_clear(&branches[i]);
}

void store_run(Store *store, const Stmt *stmt) {
  if (!stmt || !workbench_spend(store->bench, 2))
    return;
  if (stmt->kind == STMT_ASSIGN) {
    store_set(store, stmt->index, store_evaluate(store, stmt->value));
  } else if (stmt->kind == STMT_IF) {
    run_branches(store, stmt);
  } else {
    FOR_EACH (const Stmt *part, stmt->body) {
      store_run(store, part);
    }
  }
}

static const Expr *substitute(const Expr *expr, void *data) {
  return expr->kind == EXPR_VARIABLE ? store_get(data, expr->index) : expr;
}

const Stmt *store_substitute(const Store *store, const Stmt *stmt) {
  if (!stmt)
    return NULL;
  g_auto(Rewriter)
      rewriter = {.pool = store->bench->pool, .expr = substitute, .data = (void *)store};
  return rewrite_stmt(&rewriter, stmt);
}

const Expr *value_after(Workbench *bench, const Stmt *stmt, const Expr *expr) {
  if (stmt_is_nothing(stmt) || expr->kind == EXPR_CONSTANT)
    return expr;
  g_auto(Store) store = {.bench = bench};
  store_run(&store, stmt);
  return store_evaluate(&store, expr);
}
