/* Expressions of the action language, lowered for one object. References and
 * indices become case splits, as in section 3.3 of the steps paper. */
#ifndef HUGOC_STATEMACHINES_LOWER_VALUES_H
#define HUGOC_STATEMACHINES_LOWER_VALUES_H

#include "statemachines/lower/builder.h"

/* A way in which evaluating something fails. */
typedef struct {
  const Expr *condition;
  const char *cause;
  Place place;
} Hazard;

typedef struct {
  Design *design;
  Builder *builder;          /* NULL in a scenario or property */
  const UmlTrigger *trigger; /* set while its message is still the first in the queue */
  const Expr *path;          /* the expression is evaluated only if this holds; NULL for always */
  /* What must precede the use of the values so far. */
  StmtList prelude;
  LIST(Hazard) hazards;
} Evaluation;

const Expr *evaluate_value(Evaluation *evaluation, const ActionExpr *expr);
/* A reference that must not be null. */
const Expr *evaluate_object(Evaluation *evaluation, const ActionExpr *expr);
const Stmt *evaluate_assignment(Evaluation *evaluation, const ActionExpr *target,
                                const Expr *value);

/* Any of the hazards from number `first` on. */
const Expr *evaluation_fails(const Evaluation *evaluation, guint first);
/* The prelude, a check of each hazard, and then `rest`. */
const Stmt *evaluation_then(const Evaluation *evaluation, const Stmt *rest);

/* The objects that `reference`, the value of `written`, may be. */
ObjectLayoutList possible_referents(const Evaluation *evaluation, const Expr *reference,
                                    const ActionExpr *written);

/* The argument, in the first input message, for a parameter of the trigger's signal. */
const Expr *head_argument(const Builder *builder, const UmlTrigger *trigger, guint position);

#endif
