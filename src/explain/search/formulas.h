/* Takes resolved formulas apart, builds others from them, and spells them. What is built lives in
 * `arena`. */
#ifndef HUGOC_EXPLAIN_SEARCH_FORMULAS_H
#define HUGOC_EXPLAIN_SEARCH_FORMULAS_H

#include "uml/action.h"

typedef LIST(const ActionExpr *) FormulaList;

static inline bool formula_is(const ActionExpr *formula, Operator op) {
  return formula->kind == ACTION_OPERATOR && formula->op == op;
}

const ActionExpr *formula_not(Arena *arena, const ActionExpr *operand);
/* With a NULL `first`, it is `second`. */
const ActionExpr *formula_join(Arena *arena, Operator op, const ActionExpr *first,
                               const ActionExpr *second);
const ActionExpr *formula_always(Arena *arena, const ActionExpr *operand);
const ActionExpr *formula_until(Arena *arena, const ActionExpr *first, const ActionExpr *second);
/* `state` is a vertex of that object's machine. */
const ActionExpr *formula_in_state(Arena *arena, const UmlObject *object, const UmlVertex *state);

/* Appends the tests of states in `formula`, which may be NULL; if `only_positive`, just those
 * that lie under an even number of negations. */
void formula_list_state_tests(Arena *arena, const ActionExpr *formula, bool only_positive,
                              FormulaList *tests);

/* "G (a.in(Busy) && a.n > 0)"; a long one ends in "...". */
const char *formula_spell(Arena *arena, const UmlModel *model, const ActionExpr *formula);

#endif
