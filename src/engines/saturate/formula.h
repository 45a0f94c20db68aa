/* Expressions over the levels of a diagram, made to be evaluated from the top level down: what is
 * left of one below a level is again a formula, and equal ones have the same number. Long sums,
 * conjunctions and disjunctions are sorted by level, so that a level changes only their start. */
#ifndef HUGOC_ENGINES_SATURATE_FORMULA_H
#define HUGOC_ENGINES_SATURATE_FORMULA_H

#include "src/engines/saturate/levels.h"

typedef guint Formula;

enum { FORMULA_FALSE, FORMULA_TRUE };

typedef struct Formulas Formulas;

/* They live in the room's arena. */
Formulas *formulas_new(Room *room, const Levels *levels);

Formula formula_constant(Formulas *formulas, gint32 value);
/* `what` is as for level_read(). */
Formula formula_read(Formulas *formulas, guint level, guint what);
/* `b` is 0 for an operator with one operand. */
Formula formula_apply(Formulas *formulas, Operator op, Formula a, Formula b);
Formula formula_if(Formulas *formulas, Formula test, Formula then, Formula otherwise);
Formula formula_of_variable(Formulas *formulas, guint number);

/* The highest level that it reads; 0 for a constant. */
guint formula_level(const Formulas *formulas, Formula formula);
/* Of a constant. */
gint32 formula_value(const Formulas *formulas, Formula formula);
bool formula_is_boolean(const Formulas *formulas, Formula formula);
/* One of the reads of a formula that is not constant. */
Formula formula_some_read(const Formulas *formulas, Formula formula);

/* What is left once `level`, above which it reads none, is in the state `local`. */
Formula formula_below(Formulas *formulas, Formula formula, guint level, guint local);

/* Gives the formula for a variable, a head or a length. */
typedef Formula LeafFunction(const Expr *leaf, void *data);

/* Results are remembered until formulas_forget(), which is due whenever `leaf` changes its mind. */
Formula formula_translate(Formulas *formulas, const Expr *expr, LeafFunction *leaf, void *data);
void formulas_forget(Formulas *formulas);

/* Equal to `condition` wherever each level is in a local state that has been reached by now. */
Formula formula_of_condition(Formulas *formulas, const Expr *condition);

#endif
