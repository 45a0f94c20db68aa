/* Symbolic execution of one turn: what the cells hold, how expressions read them and what plain
 * statements do to them. It also finds where the turn reads what an earlier turn of the same
 * ∃-step wrote. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_SYMBOLIC_STATE_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_SYMBOLIC_STATE_H

#include "src/engines/symbolic/encoding/cells.h"

/* When something happens. */
typedef struct {
  const Term *exactly;
  const Term *possibly; /* an action that contains it runs: all that static steps know */
} PathCondition;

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

typedef struct CachedReading CachedReading;

typedef struct {
  Terms *terms;
  const Cells *cells;
  Valuation start;
  bool is_static;
  const Term **is_dirty; /* by cell: an earlier turn wrote it. The caller sets these. */

  /* What the turn has done so far */
  const Term **values;   /* by cell */
  PathCondition *writes; /* by cell */
  IndexList written;
  const Term *clashes; /* it reads something stale */

  /* Private */
  UpdateList undo;
  bool *is_tentative;
  CachedReading *readings;
  guint64 epoch;
} SymbolicState;

SymbolicState *symbolic_state_new(Terms *terms, const Cells *cells, Valuation start,
                                  bool is_static);
/* Back to `start`, for the next turn. */
void symbolic_state_reset(SymbolicState *state);

/* The value of `expr`, which is read under the condition `when`. */
const Term *symbolic_read(SymbolicState *state, const Expr *expr, PathCondition when);

/* Executes a statement that has no body. Its writes are tentative, and assume `path`; `guard`
 * says when it runs, given that. */
void symbolic_execute(SymbolicState *state, const Stmt *stmt, PathCondition path,
                      const Term *guard);
/* Undoes the tentative writes, and returns what they changed. */
UpdateList symbolic_take_updates(SymbolicState *state);
/* Makes those updates take effect where `when` is true. */
void symbolic_commit(SymbolicState *state, UpdateList updates, const Term *when);

/* When a read or write counts for keeping turns apart. Dubrovin, Junttila and Heljanko, section
 * 3.4: exactly in dynamic steps, and in static ones whenever its action runs. Their static steps
 * take a reference to reach every object of its class; here it reaches the cases into which the
 * lowering has split it. */
static inline const Term *symbolic_access_condition(const SymbolicState *state,
                                                    PathCondition when) {
  return state->is_static ? when.possibly : when.exactly;
}

#endif
