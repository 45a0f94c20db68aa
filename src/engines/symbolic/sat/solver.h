/* CaDiCaL, within a budget. Its literals are ints, as in DIMACS. */
#ifndef HUGOC_ENGINES_SYMBOLIC_SAT_SOLVER_H
#define HUGOC_ENGINES_SYMBOLIC_SAT_SOLVER_H

#include "base/arena.h"
#include "base/budget.h"

#include <stdbool.h>

enum { SAT_TRUE = 1, SAT_FALSE = -1 };
typedef LIST(int) SatList;

/* What the solvers of one search spend together. */
typedef struct {
  const Budget *budget;
  Progress progress;
  guint64 conflicts, most_conflicts; /* 0 for no limit */
  guint64 bytes;                     /* an estimate */
  gint64 next_report;
} Effort;

/* Why the budget says that the search must stop, or NULL. */
const char *effort_exhausted(Effort *effort);

static inline bool effort_is_spent(const Effort *effort) {
  return effort->most_conflicts != 0 && effort->conflicts >= effort->most_conflicts;
}

typedef struct Solver Solver;
typedef enum { SOLVER_STOPPED, SOLVER_SATISFIED, SOLVER_REFUTED } SolverResult;

/* Lives in `arena`. */
Solver *solver_new(Arena *arena, Effort *effort);
/* The effort was exhausted while clauses were added. It now ignores all that it is told, and
 * answers SOLVER_STOPPED. */
bool solver_has_given_up(const Solver *solver);
int solver_variable(Solver *solver);
void solver_add(Solver *solver, const int *literals, guint count);
void solver_assert(Solver *solver, int literal);

/* Gates, which fold constants. solver_and() reorders `literals`. */
int solver_and(Solver *solver, int *literals, guint count);
int solver_if(Solver *solver, int test, int then, int otherwise);

/* These hold for the next solver_solve() only. */
void solver_assume(Solver *solver, int literal);
void solver_assume_any(Solver *solver, SatList literals);

/* It stops after `conflicts`, unless that is 0, or when the effort is exhausted or spent. */
SolverResult solver_solve(Solver *solver, guint conflicts);
/* After SOLVER_SATISFIED, and before anything is added. */
bool solver_value(Solver *solver, int literal);

#endif
