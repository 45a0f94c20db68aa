/* Symbolic execution on a workbench. A store gives registers expressions for
 * values; a register that it does not know stands for itself. */
#ifndef HUGOC_OBSERVERS_STORE_H
#define HUGOC_OBSERVERS_STORE_H

#include "observers/workbench.h"

/* Set the first two fields. */
typedef struct Store {
  Workbench *bench;
  const struct Store *parent; /* may be NULL; it is read where this one knows nothing */
  GHashTable *values;
} Store;

void store_clear(Store *store);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Store, store_clear)

void store_set(Store *store, guint index, const Expr *value);
const Expr *store_get(const Store *store, guint index);
const Expr *store_evaluate(const Store *store, const Expr *expr);
void store_run(Store *store, const Stmt *stmt);
/* `stmt` with the store's values in place of the registers that it reads. */
const Stmt *store_substitute(const Store *store, const Stmt *stmt);

/* What `expr` will be after `stmt`, in terms of the registers before it. */
const Expr *value_after(Workbench *bench, const Stmt *stmt, const Expr *expr);

#endif
