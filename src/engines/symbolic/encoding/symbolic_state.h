/* A worksheet of the cells while one turn is encoded: what they hold, how expressions read them
 * and what plain statements do to them. It also finds where the turn reads what
 * an earlier turn of the same ∃-step wrote. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_SYMBOLIC_STATE_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_SYMBOLIC_STATE_H

#include "src/engines/symbolic/encoding/cells.h"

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
} Sheet;

Sheet *sheet_new(Terms *terms, const Cells *cells, Valuation start, bool is_static);
/* Back to `start`, for the next turn. */
void sheet_reset(Sheet *sheet);

/* The value of `expr`, which is read on the given occasion. */
const Term *sheet_read(Sheet *sheet, const Expr *expr, Occasion when);

/* Drafts a statement that has no body. `path` is the occasion on which the whole
 * draft runs, and `guard` says when this statement does, given that. */
void sheet_draft(Sheet *sheet, const Stmt *stmt, Occasion path, const Term *guard);
/* Undoes the draft, and returns what it changed. */
UpdateList sheet_lift_draft(Sheet *sheet);
/* Makes a lifted draft take effect where `when` is true. */
void sheet_commit(Sheet *sheet, UpdateList updates, const Term *when);

/* The half of an occasion by which steps are kept apart. */
static inline const Term *sheet_judge(const Sheet *sheet, Occasion when) {
  return sheet->is_static ? when.possibly : when.exactly;
}

#endif
