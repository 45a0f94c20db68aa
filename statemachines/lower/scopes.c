#include "statemachines/lower/scopes.h"

#include "statemachines/system/rewrite.h"

/* Scope 0 has the parameters themselves, and scope n is builder->scopes.items[n - 1]. */

const Stmt *enter_scope(Builder *builder, const Compound *compound, const UmlTrigger *trigger) {
  if (builder->scope == NO_VARIABLE)
    builder->scope = builder_temporary(builder, "scope", (Range){0});
  /* A region fires one transition at most, so its triggers for one signal can share a scope. */
  const Scope wanted = {compound_source(compound)->region,
                        trigger->kind == UML_TRIGGER_MESSAGE ? trigger->message.signal : NULL};
  guint number = 0;
  while (number < builder->scopes.len && (builder->scopes.items[number].region != wanted.region ||
                                          builder->scopes.items[number].signal != wanted.signal))
    number++;
  if (number == builder->scopes.len)
    LIST_PUSH(builder->arena, builder->scopes, wanted);
  /* Until its range is widened the variable is a constant, and this is folded away. */
  return stmt_set(builder->pool, builder->scope, (gint32)number + 1);
}

/* The message may have parameters that the trigger lacks, or a behaviour assigns one. */
static bool can_be_told_apart(const Builder *builder, const UmlSignal *signal) {
  if (!signal)
    return true;
  const Survey *survey = builder->design->survey;
  FOR_EACH (const UmlSignal *special, survey->specials[signal->index]) {
    if (special->parameters.len > signal->parameters.len)
      return true;
  }
  FOR_EACH (const UmlAttribute *parameter, signal->parameters) {
    if (parameter->name && g_hash_table_contains(survey->assigned_names, parameter->name))
      return true;
  }
  return false;
}

typedef struct {
  Builder *builder;
  guint variable_count; /* before any was added here */
  IndexList *copies;    /* by variable: of a parameter, one for each scope */
  guint *saved;         /* by variable of a continuation: the variable that has its scope; else 0 */
  GHashTable *pauses;   /* the tests `variable == value` of the continuations */
  const Expr *scope;    /* where the code in hand finds it */
} Separation;

static guint add_forgettable(Builder *builder, guint original, const char *suffix, Range range) {
  System *system = builder->design->system;
  const guint variable = layout_add_variable(
      builder->design, builder->layout,
      arena_printf(builder->arena, "%s %s", system->variables.items[original].name, suffix));
  system->variables.items[variable].range = range;
  LIST_PUSH(builder->arena, builder->parameter_variables, variable);
  return variable;
}

/* False if the signal has no parameter to copy. */
static bool copy_parameters(const Separation *separation, const UmlSignal *signal) {
  Builder *builder = separation->builder;
  bool has_any = false;
  FOR_EACH (const UmlAttribute *parameter, signal->parameters) {
    if (!parameter->name || parameter->type.kind == UML_TYPE_OPAQUE)
      continue;
    has_any = true;
    const guint original = builder_parameter(builder, parameter->name, parameter->type);
    IndexList *copies = &separation->copies[original];
    while (copies->len < builder->scopes.len) {
      const guint copy = add_forgettable(
          builder, original, arena_printf(builder->arena, "in scope %u", copies->len + 1),
          builder->design->system->variables.items[original].range);
      LIST_PUSH(builder->arena, *copies, copy);
    }
  }
  return has_any;
}

static const Expr *read_copy(const Expr *expr, void *data) {
  const Separation *separation = data;
  ExprPool *pool = separation->builder->pool;
  if (expr->kind != EXPR_VARIABLE || expr->index >= separation->variable_count)
    return expr;
  const IndexList copies = separation->copies[expr->index];
  for (guint i = 0; i < copies.len; i++)
    expr = expr_if(pool, expr_is(pool, separation->scope, (gint32)i + 1),
                   expr_variable(pool, copies.items[i]), expr);
  return expr;
}

/* An assignment goes to the scope's copy, and a pause saves the scope. */
static const Stmt *write_copy(const Stmt *stmt, void *data) {
  const Separation *separation = data;
  Builder *builder = separation->builder;
  ExprPool *pool = builder->pool;
  if (stmt->kind != STMT_ASSIGN)
    return stmt;
  if (stmt->value->kind == EXPR_CONSTANT &&
      g_hash_table_contains(separation->pauses, expr_holds(pool, stmt->index, stmt->value->value)))
    return stmt_then(pool, stmt,
                     stmt_assign(pool, separation->saved[stmt->index], separation->scope));
  if (separation->copies[stmt->index].len == 0)
    return stmt;
  StmtCaseList cases = {0};
  LIST_PUSH(builder->arena, cases, ((StmtCase){0, stmt}));
  FOR_EACH (guint copy, separation->copies[stmt->index]) {
    const StmtCase own = {(gint32)cases.len, stmt_assign(pool, copy, stmt->value)};
    LIST_PUSH(builder->arena, cases, own);
  }
  return stmt_switch(pool, separation->scope, cases);
}

/* A step that goes on from a pause takes up the scope that was saved there. */
static void resume_scope(Separation separation, Continuation continuation) {
  const Builder *builder = separation.builder;
  ExprPool *pool = builder->pool;
  Action *action = &builder->actions.items[continuation.action];
  separation.scope = expr_variable(pool, separation.saved[continuation.variable]);
  g_auto(Rewriter) rewriter = {.pool = pool, .expr = read_copy, .data = &separation};
  action->guard = rewrite_expr(&rewriter, action->guard);
  const Stmt *resume = stmt_if(pool, expr_holds(pool, continuation.variable, continuation.value),
                               stmt_assign(pool, builder->scope, separation.scope), NULL);
  action->body = stmt_then(pool, resume, action->body);
}

static void rewrite_for_scopes(Separation *separation) {
  Builder *builder = separation->builder;
  const Range scopes = {0, (gint32)builder->scopes.len};
  builder->design->system->variables.items[builder->scope].range = scopes;
  separation->scope = expr_variable(builder->pool, builder->scope);
  FOR_EACH (Continuation continuation, builder->continuations) {
    g_hash_table_add(separation->pauses, (gpointer)expr_holds(builder->pool, continuation.variable,
                                                              continuation.value));
    if (separation->saved[continuation.variable] == 0)
      separation->saved[continuation.variable] =
          add_forgettable(builder, continuation.variable, "scope", scopes);
  }
  g_auto(Rewriter)
      rewriter = {.pool = builder->pool, .expr = read_copy, .stmt = write_copy, .data = separation};
  for (guint i = 0; i < builder->actions.len; i++)
    builder->actions.items[i].body = rewrite_stmt(&rewriter, builder->actions.items[i].body);
  FOR_EACH (Continuation continuation, builder->continuations) {
    resume_scope(*separation, continuation);
  }
}

void separate_scopes(Builder *builder) {
  bool is_needed = false;
  FOR_EACH (Scope scope, builder->scopes) {
    is_needed |= can_be_told_apart(builder, scope.signal);
  }
  if (!is_needed)
    return;
  const guint count = builder->design->system->variables.len;
  g_autofree IndexList *copies = g_new0(IndexList, count);
  g_autofree guint *saved = g_new0(guint, count);
  g_autoptr(GHashTable) pauses = g_hash_table_new(NULL, NULL);
  Separation separation = {builder, count, copies, saved, pauses, NULL};
  bool has_copies = false;
  FOR_EACH (Scope scope, builder->scopes) {
    has_copies |= scope.signal && copy_parameters(&separation, scope.signal);
  }
  if (has_copies)
    rewrite_for_scopes(&separation);
}
