#include "statemachines/lower/parameters.h"

#include "statemachines/lower/values.h"

/* ---- Receiving ---- */

const Stmt *bind_arguments(Builder *builder, const UmlTrigger *trigger) {
  StmtList all = {0};
  for (guint i = 0;
       trigger->kind == UML_TRIGGER_MESSAGE && i < trigger->message.signal->parameters.len; i++) {
    const UmlAttribute *parameter = trigger->message.signal->parameters.items[i];
    if (!parameter->name || parameter->type.kind == UML_TYPE_OPAQUE)
      continue;
    const guint variable = builder_parameter(builder, parameter->name, parameter->type);
    LIST_PUSH(builder->arena, all,
              stmt_assign(builder->pool, variable, head_argument(builder, trigger, i)));
  }
  return stmt_sequence(builder->pool, all);
}

static const Expr *argument_at(Builder *builder, const UmlTrigger *trigger, guint position,
                               ArgumentPlace place) {
  const UmlSignal *signal = trigger->message.signal;
  if (place == ARGUMENT_QUEUED)
    return head_argument(builder, trigger, position);
  if (place == ARGUMENT_KEPT) {
    const char *name = arena_printf(builder->arena, "%u of signal %u", position, signal->index);
    return expr_variable(
        builder->pool, builder_parameter(builder, name, signal->parameters.items[position]->type));
  }
  const AttributeLayout *attribute =
      g_hash_table_lookup(builder->layout->attribute_layouts, trigger->assigns.items[position]);
  return attribute->elements.items[0];
}

const Stmt *move_arguments(Builder *builder, const UmlTrigger *trigger, ArgumentPlace from,
                           ArgumentPlace to) {
  StmtList all = {0};
  for (guint i = 0; i < trigger->assigns.len; i++) {
    if (!g_hash_table_contains(builder->layout->attribute_layouts, trigger->assigns.items[i]))
      continue;
    const guint variable = argument_at(builder, trigger, i, to)->index;
    LIST_PUSH(builder->arena, all,
              stmt_assign(builder->pool, variable, argument_at(builder, trigger, i, from)));
  }
  return stmt_sequence(builder->pool, all);
}

/* ---- Forgetting ---- */

typedef struct {
  ExprPool *pool;
  const Expr *parameter;
  GHashTable *live; /* tests `variable == value` for the continuations that need the parameter */
  GHashTable *known;
} Liveness;

static bool reads(Liveness *liveness, const Expr *expr) {
  if (!expr || expr->count == 0)
    return expr == liveness->parameter;
  gpointer known = NULL;
  if (g_hash_table_lookup_extended(liveness->known, expr, NULL, &known))
    return known != NULL;
  bool result = false;
  for (guint i = 0; i < expr->count && !result; i++)
    result = reads(liveness, expr->operands[i]);
  g_hash_table_insert(liveness->known, (gpointer)expr, GUINT_TO_POINTER(result));
  return result;
}

/* It reads the parameter, or leads to a continuation that needs it. */
static bool needs(Liveness *liveness, const Stmt *stmt) {
  gpointer known = NULL;
  if (g_hash_table_lookup_extended(liveness->known, stmt, NULL, &known))
    return known != NULL;
  bool result = reads(liveness, stmt->value);
  if (stmt->kind == STMT_ASSIGN && stmt->value->kind == EXPR_CONSTANT)
    result = g_hash_table_contains(liveness->live,
                                   expr_holds(liveness->pool, stmt->index, stmt->value->value));
  FOR_EACH (const Expr *field, stmt->event ? stmt->event->arguments : stmt->fields) {
    result |= reads(liveness, field);
  }
  FOR_EACH (const Stmt *part, stmt->body) {
    result = result || needs(liveness, part);
  }
  g_hash_table_insert(liveness->known, (gpointer)stmt, GUINT_TO_POINTER(result));
  return result;
}

static const Expr *is_live(const Builder *builder, guint parameter) {
  g_autoptr(GHashTable) live = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  Liveness liveness = {builder->pool, expr_variable(builder->pool, parameter), live, known};
  ExprList any = {0};
  for (guint before = G_MAXUINT; before != any.len;) {
    before = any.len;
    g_hash_table_remove_all(known);
    FOR_EACH (Continuation continuation, builder->continuations) {
      const Action *action = &builder->actions.items[continuation.action];
      const Expr *is_due = expr_holds(builder->pool, continuation.variable, continuation.value);
      if (!g_hash_table_contains(live, is_due) &&
          (reads(&liveness, action->guard) || needs(&liveness, action->body))) {
        g_hash_table_add(live, (gpointer)is_due);
        LIST_PUSH(builder->arena, any, is_due);
      }
    }
  }
  return expr_any(builder->pool, any);
}

const Stmt *forget_parameters(Builder *builder) {
  StmtList all = {0};
  FOR_EACH (guint parameter, builder->parameter_variables) {
    const Expr *live = is_live(builder, parameter);
    if (expr_is_constant(live, 0))
      builder->design->system->variables.items[parameter].is_temporary = true;
    else
      LIST_PUSH(builder->arena, all,
                stmt_if(builder->pool, live, NULL, stmt_set(builder->pool, parameter, 0)));
  }
  return stmt_sequence(builder->pool, all);
}
