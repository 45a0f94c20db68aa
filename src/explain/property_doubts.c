#include "src/explain/property_doubts.h"

static bool is_operator(const ActionExpr *expr, Operator op) {
  return expr->kind == ACTION_OPERATOR && expr->op == op;
}

/* Looks at each implication `!premise || ...` that the formula asserts. */
static void examine_formula(const Probe *probe, const char *name, const ActionExpr *formula,
                            Diagnostics *diagnostics) {
  const ActionExpr *first = formula->operands[0];
  if (is_operator(formula, OP_OR) && is_operator(first, OP_NOT) && !formula_is_temporal(first) &&
      probe_condition(probe, first->operands[0]) == FINDING_ABSENT) {
    diagnose_warning(diagnostics, first->operands[0]->place,
                     "an implication in property '%s' holds only because its premise is never true",
                     name);
    return;
  }
  const bool asserts_operands = is_operator(formula, OP_AND) || is_operator(formula, OP_OR) ||
                                formula->kind == ACTION_ALWAYS ||
                                formula->kind == ACTION_EVENTUALLY || formula->kind == ACTION_UNTIL;
  for (guint i = 0; asserts_operands && i < 2 && formula->operands[i]; i++)
    examine_formula(probe, name, formula->operands[i], diagnostics);
}

void doubt_property(const Inquiry *inquiry) {
  const UmlProperty *property = inquiry->check.property;
  if (property && property->kind != UML_PROPERTY_REACHABLE)
    examine_formula(&inquiry->probe, property->name, property->formula.expr, inquiry->diagnostics);
}
