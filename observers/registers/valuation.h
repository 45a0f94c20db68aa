/* Symbolic execution on registers. A valuation gives them expressions for
 * values; a register that it does not know stands for itself. */
#ifndef HUGOC_OBSERVERS_REGISTERS_VALUATION_H
#define HUGOC_OBSERVERS_REGISTERS_VALUATION_H

#include "observers/registers/context.h"

/* Set the first two fields. */
typedef struct Valuation {
  ObserverContext *context;
  const struct Valuation *parent; /* may be NULL; it is read where this one knows nothing */
  GHashTable *values;
} Valuation;

void valuation_clear(Valuation *valuation);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Valuation, valuation_clear)

void valuation_set(Valuation *valuation, guint index, const Expr *value);
const Expr *valuation_get(const Valuation *valuation, guint index);
const Expr *valuation_evaluate(const Valuation *valuation, const Expr *expr);
void valuation_run(Valuation *valuation, const Stmt *stmt);
/* `stmt` with the valuation's values in place of the registers that it reads. */
const Stmt *valuation_substitute(const Valuation *valuation, const Stmt *stmt);

/* What `expr` will be after `stmt`, in terms of the registers before it. */
const Expr *value_after(ObserverContext *context, const Stmt *stmt, const Expr *expr);

#endif
