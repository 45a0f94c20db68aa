/* What a step will do, as conditions on the state before it. */
#ifndef HUGOC_STATEMACHINES_SYSTEM_PREDICTION_H
#define HUGOC_STATEMACHINES_SYSTEM_PREDICTION_H

#include "statemachines/system/system.h"

typedef struct {
  const Expr *fails;
  const Expr *overflows; /* unless it fails, it is held back */
  const Expr *is_flagged;
} Prediction;

/* When this statement, if it is reached, is to be flagged: a condition on the
 * state at that point, or NULL for never. For an `if` it is about the test. */
typedef const Expr *FlagFunction(const Stmt *stmt, void *data);

typedef struct Predictor Predictor;

/* `flag` may be NULL. */
Predictor *predictor_new(const System *system, FlagFunction *flag, void *data);
void predictor_free(Predictor *predictor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Predictor, predictor_free)

/* Takes time in proportion to the body written out as a tree, unless it can
 * neither fail nor send and there is no `flag`. */
Prediction predict(Predictor *predictor, const Stmt *body);

/* False if no step can be held back in any state: each sends at most one message, and
 * only while the receiver's queue is empty. */
bool system_may_hold_back(const System *system);

#endif
