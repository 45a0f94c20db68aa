#include "src/play/session/condition.h"

static const Expr *copy(ExprPool *pool, const Expr *expr, GHashTable *copies) {
  switch (expr->kind) {
  case EXPR_CONSTANT: return expr_constant(pool, expr->value);
  case EXPR_VARIABLE: return expr_variable(pool, expr->index);
  case EXPR_HEAD: return expr_head(pool, expr->index, (guint)expr->value);
  case EXPR_LENGTH: return expr_length(pool, expr->index);
  case EXPR_NAMED: return copy(pool, expr->operands[0], copies);
  case EXPR_OPERATOR: break;
  }
  const Expr *known = g_hash_table_lookup(copies, expr);
  if (known)
    return known;
  g_autofree const Expr **operands = g_new(const Expr *, expr->count);
  bool is_changed = false;
  for (guint i = 0; i < expr->count; i++) {
    operands[i] = copy(pool, expr->operands[i], copies);
    is_changed |= operands[i] != expr->operands[i];
  }
  g_assert(is_changed); /* or rebuilding would return the other pool's node */
  known = expr_rebuild(pool, expr, operands);
  g_hash_table_insert(copies, (gpointer)expr, (gpointer)known);
  return known;
}

static bool have_same_variables(const Design *a, const Design *b) {
  bool are_same = a->variable_count == b->variable_count && a->objects.len == b->objects.len;
  for (guint i = 0; are_same && i < a->variable_count; i++) {
    const Variable *first = &a->system->variables.items[i];
    const Variable *second = &b->system->variables.items[i];
    are_same = first->process == second->process && g_strcmp0(first->name, second->name) == 0;
  }
  return are_same;
}

const Expr *import_condition(Design *design, const UmlModel *twin, Diagnostics *diagnostics) {
  const UmlProperty *property = LIST_LAST(twin->properties);
  if (!property->formula.expr || property->kind == UML_PROPERTY_LTL) {
    diagnose_error(diagnostics, (Place){0}, "'until' takes a condition on one configuration");
    return NULL;
  }
  DesignOptions options = design->options;
  options.scenario = NULL;
  FOR_EACH (const UmlInteraction *scenario, twin->interactions) {
    if (design->options.scenario && g_str_equal(scenario->name, design->options.scenario->name))
      options.scenario = scenario;
  }
  g_autoptr(Arena) arena = arena_new();
  Design *other = design_lower(arena, twin, &options, diagnostics);
  if (!other)
    return NULL;
  if (!have_same_variables(design, other)) {
    diagnose_error(diagnostics, (Place){0}, "the model's files have changed since hugoc started");
    return NULL;
  }
  return copy(design->system->pool, design_condition(other, property->formula.expr),
              arena_table(arena));
}
