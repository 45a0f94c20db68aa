/* The cells while one turn is encoded: what they hold, how expressions read them
 * and what plain statements do to them. It also finds where the turn reads what
 * an earlier turn of the same ∃-step wrote. */
#ifndef HUGOC_ENGINES_SYMBOLIC_STORE_H
#define HUGOC_ENGINES_SYMBOLIC_STORE_H

#include "src/engines/symbolic/cells.h"

/* When something happens. */
typedef struct {
  const Term *exactly;
  const Term *possibly; /* an action that contains it runs: all that static steps know */
} Occasion;

typedef struct {
  const Term *value;
  const Term *is_stale; /* it depends on a cell that an earlier turn wrote */
} Reading;

/* A cell, and the value that a stretch of statements left in it. */
typedef struct {
  guint cell;
  const Term *value;
} Update;
typedef LIST(Update) UpdateList;

typedef struct Remembered Remembered;

typedef struct {
  Terms *terms;
  const Cells *cells;
  Valuation start;
  bool is_static;
  const Term **is_dirty; /* by cell: an earlier turn wrote it. The caller sets these. */

  /* What the turn has done so far */
  const Term **values; /* by cell */
  Occasion *writes;    /* by cell */
  IndexList written;
  const Term *clashes; /* it reads something stale */

  /* Private */
  UpdateList undo;
  bool *is_drafted;
  Remembered *readings;
  guint64 epoch;
} Store;

Store *store_new(Terms *terms, const Cells *cells, Valuation start, bool is_static);
/* Back to `start`, for the next turn. */
void store_reset(Store *store);

/* The value of `expr`, which is read on the given occasion. */
const Term *store_read(Store *store, const Expr *expr, Occasion when);

/* Drafts a statement that has no body. `path` is the occasion on which the whole
 * draft runs, and `guard` says when this statement does, given that. */
void store_draft(Store *store, const Stmt *stmt, Occasion path, const Term *guard);
/* Undoes the draft, and returns what it changed. */
UpdateList store_lift_draft(Store *store);
/* Makes a lifted draft take effect where `when` is true. */
void store_commit(Store *store, UpdateList updates, const Term *when);

/* The half of an occasion by which steps are kept apart. */
static inline const Term *store_judge(const Store *store, Occasion when) {
  return store->is_static ? when.possibly : when.exactly;
}

#endif
