#include "statemachines/system/prediction.h"

#include "statemachines/system/rewrite.h"

struct Predictor {
  const System *system;
  FlagFunction *flag;
  void *data;
  GHashTable *risks; /* for stmt_heaviest_path() */
  /* Variable or queue length -> its value so far, in terms of the state before the step. */
  GHashTable *values;
  Prediction prediction;
};

Predictor *predictor_new(const System *system, FlagFunction *flag, void *data) {
  Predictor *predictor = g_new0(Predictor, 1);
  *predictor = (Predictor){.system = system,
                           .flag = flag,
                           .data = data,
                           .risks = g_hash_table_new(NULL, NULL),
                           .values = g_hash_table_new(NULL, NULL)};
  return predictor;
}

void predictor_free(Predictor *predictor) {
  g_hash_table_unref(predictor->risks);
  g_hash_table_unref(predictor->values);
  g_free(predictor);
}

/* No body reads the first message after taking or deferring it, so heads stand as they are. */
static const Expr *current_leaf(const Expr *expr, void *data) {
  const Predictor *predictor = data;
  const Expr *value = expr->count == 0 ? g_hash_table_lookup(predictor->values, expr) : NULL;
  if (value)
    return value;
  if (expr->kind == EXPR_VARIABLE && predictor->system->variables.items[expr->index].is_temporary)
    return expr_constant(predictor->system->pool, 0);
  return expr;
}

static const Expr *current(Predictor *predictor, const Expr *expr) {
  g_auto(Rewriter)
      rewriter = {.pool = predictor->system->pool, .expr = current_leaf, .data = predictor};
  return rewrite_expr(&rewriter, expr);
}

static void update(Predictor *predictor, const Expr *leaf, const Expr *path, const Expr *value) {
  g_hash_table_insert(
      predictor->values, (gpointer)leaf,
      (gpointer)expr_if(predictor->system->pool, path, value, current_leaf(leaf, predictor)));
}

static void gather(ExprPool *pool, const Expr **any, const Expr *path, const Expr *condition) {
  *any = expr_or(pool, *any, expr_and(pool, path, condition));
}

static void change_length(Predictor *predictor, const Stmt *stmt, const Expr *path) {
  ExprPool *pool = predictor->system->pool;
  const Expr *leaf = expr_length(pool, stmt->index);
  const Expr *length = current_leaf(leaf, predictor);
  const bool sends = stmt->kind == STMT_SEND;
  if (sends) {
    const guint capacity = predictor->system->processes.items[stmt->index].capacity;
    gather(pool, &predictor->prediction.overflows, path,
           expr_binary(pool, OP_GE, length, expr_constant(pool, (gint32)capacity)));
  }
  update(predictor, leaf, path,
         expr_binary(pool, sends ? OP_ADD : OP_SUBTRACT, length, expr_constant(pool, 1)));
}

static void follow(Predictor *predictor, const Stmt *stmt, const Expr *path) {
  ExprPool *pool = predictor->system->pool;
  if (expr_is_constant(path, 0))
    return;
  const Expr *flagged = predictor->flag ? predictor->flag(stmt, predictor->data) : NULL;
  if (flagged)
    gather(pool, &predictor->prediction.is_flagged, path, current(predictor, flagged));
  switch (stmt->kind) {
  case STMT_IF: {
    const Expr *test = current(predictor, stmt->value);
    follow(predictor, stmt->body.items[0], expr_and(pool, path, test));
    follow(predictor, stmt->body.items[1], expr_and(pool, path, expr_not(pool, test)));
    break;
  }
  case STMT_ASSIGN:
    update(predictor, expr_variable(pool, stmt->index), path, current(predictor, stmt->value));
    break;
  case STMT_SEND:
  case STMT_TAKE: change_length(predictor, stmt, path); break;
  case STMT_FAIL:
    predictor->prediction.fails = expr_or(pool, predictor->prediction.fails, path);
    break;
  default:
    for (guint i = 0; i < stmt->body.len; i++)
      follow(predictor, stmt->body.items[i], path);
  }
}

static guint is_risky(const Stmt *stmt, void *data) {
  (void)data;
  return stmt->kind == STMT_FAIL || stmt->kind == STMT_SEND;
}

Prediction predict(Predictor *predictor, const Stmt *body) {
  ExprPool *pool = predictor->system->pool;
  const Expr *never = expr_constant(pool, 0);
  predictor->prediction = (Prediction){never, never, never};
  g_hash_table_remove_all(predictor->values);
  if (predictor->flag || stmt_heaviest_path(body, is_risky, NULL, false, predictor->risks) > 0)
    follow(predictor, body, expr_constant(pool, 1));
  return predictor->prediction;
}

static bool requires_no_input(const Expr *guard, guint process) {
  if (expr_is_operator(guard, OP_EQ))
    return guard->operands[0]->kind == EXPR_HEAD && guard->operands[0]->index == process &&
           guard->operands[0]->value == FIELD_SIGNAL && expr_is_constant(guard->operands[1], 0);
  for (guint i = 0; expr_is_operator(guard, OP_AND) && i < guard->count; i++) {
    if (requires_no_input(guard->operands[i], process))
      return true;
  }
  return false;
}

static guint is_send(const Stmt *stmt, void *data) {
  const Stmt **send = data;
  if (stmt->kind == STMT_SEND)
    *send = stmt;
  return stmt->kind == STMT_SEND;
}

bool system_may_hold_back(const System *system) {
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  FOR_EACH (Action action, system->actions) {
    const Stmt *send = NULL;
    const guint sends = stmt_heaviest_path(action.body, is_send, &send, false, known);
    if (sends > 1 || (sends == 1 && (!send || action.body->size > 2 ||
                                     system->processes.items[send->index].defers ||
                                     !requires_no_input(action.guard, send->index))))
      return true;
  }
  return false;
}
