/* The only file that calls CaDiCaL. */
#include "src/engines/symbolic/sat/solver.h"

#include <ccadical.h>
#include <stdlib.h>

/* CaDiCaL shares the process, so what it holds can only be estimated. These allow
 * for watch lists, learnt clauses and the copy that garbage collection makes. */
enum { BYTES_PER_VARIABLE = 400, BYTES_PER_CLAUSE = 200, BYTES_PER_LITERAL = 12 };
enum { CADICAL_SATISFIABLE = 10, CADICAL_UNSATISFIABLE = 20 };
enum {
  MEGABYTE = 1024 * 1024,
  REPORT_INTERVAL = G_USEC_PER_SEC / 4,
  CLAUSES_BETWEEN_CHECKS = 1024
};

struct Solver {
  CCaDiCaL *cadical;
  Effort *effort;
  int variables;
  guint clauses;
  bool has_given_up;
};

const char *effort_exhausted(Effort *effort) {
  effort->progress.memory_mb = effort->bytes / MEGABYTE;
  const gint64 now = g_get_monotonic_time();
  if (now >= effort->next_report) {
    effort->next_report = now + REPORT_INTERVAL;
    budget_report(effort->budget, effort->progress);
  }
  const guint64 limit = effort->budget->memory_mb;
  if (limit != 0 && effort->progress.memory_mb >= limit)
    return "the memory limit was reached";
  return budget_exhausted(effort->budget);
}

static int must_stop(void *effort) { return effort_is_spent(effort) || effort_exhausted(effort); }

/* NOLINTNEXTLINE(readability-non-const-parameter): CaDiCaL's type */
static void count_conflict(void *effort, G_GNUC_UNUSED int *clause) {
  ((Effort *)effort)->conflicts++;
}

Solver *solver_new(Arena *arena, Effort *effort) {
  Solver *solver = ARENA_NEW(arena, Solver);
  solver->effort = effort;
  solver->cadical = arena_adopt(arena, ccadical_init(), (GDestroyNotify)ccadical_release);
  ccadical_set_option(solver->cadical, "quiet", 1);
  /* Each costs time on every call, and there are many. */
  ccadical_set_option(solver->cadical, "profile", 0);
  ccadical_set_option(solver->cadical, "lucky", 0);
  /* It makes variables of its own, so version 3 aborts at one that was not declared. Versions
   * that lack an option ignore it. */
  ccadical_set_option(solver->cadical, "factor", 0);
  ccadical_set_terminate(solver->cadical, effort, must_stop);
  ccadical_set_learn(solver->cadical, effort, G_MAXINT, count_conflict);
  solver_assert(solver, solver_variable(solver));
  return solver;
}

bool solver_has_given_up(const Solver *solver) { return solver->has_given_up; }

static void add_literal(const Solver *solver, int literal) {
  if (!solver->has_given_up)
    ccadical_add(solver->cadical, literal);
}

int solver_variable(Solver *solver) {
  solver->effort->bytes += BYTES_PER_VARIABLE;
  return ++solver->variables;
}

void solver_add(Solver *solver, const int *literals, guint count) {
  for (guint i = 0; i < count; i++)
    add_literal(solver, literals[i]);
  add_literal(solver, 0);
  solver->effort->bytes += BYTES_PER_CLAUSE + (guint64)count * BYTES_PER_LITERAL;
  if (++solver->clauses % CLAUSES_BETWEEN_CHECKS == 0 && effort_exhausted(solver->effort))
    solver->has_given_up = true;
}

void solver_assert(Solver *solver, int literal) { solver_add(solver, &literal, 1); }

int solver_and(Solver *solver, int *literals, guint count) {
  guint kept = 0;
  for (guint i = 0; i < count; i++) {
    if (literals[i] == SAT_FALSE)
      return SAT_FALSE;
    if (literals[i] != SAT_TRUE)
      literals[kept++] = literals[i];
  }
  if (kept <= 1)
    return kept == 0 ? SAT_TRUE : literals[0];
  const int gate = solver_variable(solver);
  for (guint i = 0; i < kept; i++)
    solver_add(solver, (int[]){-gate, literals[i]}, 2);
  for (guint i = 0; i < kept; i++)
    add_literal(solver, -literals[i]);
  solver_add(solver, &gate, 1);
  return gate;
}

int solver_if(Solver *solver, int test, int then, int otherwise) {
  if (abs(test) == SAT_TRUE || then == otherwise)
    return test == SAT_TRUE ? then : otherwise;
  if (abs(then) == SAT_TRUE)
    return -then * solver_and(solver, (int[]){-test, -then * otherwise}, 2);
  if (abs(otherwise) == SAT_TRUE)
    return solver_if(solver, -test, otherwise, then);
  const int gate = solver_variable(solver);
  for (int sign = -1; sign <= 1; sign += 2) {
    solver_add(solver, (int[]){-test, -sign * then, sign * gate}, 3);
    solver_add(solver, (int[]){test, -sign * otherwise, sign * gate}, 3);
    /* Redundant, but it carries a value through a step before the step is chosen. */
    if (then != -otherwise)
      solver_add(solver, (int[]){-sign * then, -sign * otherwise, sign * gate}, 3);
  }
  return gate;
}

void solver_assume(Solver *solver, int literal) {
  if (!solver->has_given_up)
    ccadical_assume(solver->cadical, literal);
}

void solver_assume_any(Solver *solver, SatList literals) {
  const int switch_on = solver_variable(solver);
  add_literal(solver, -switch_on);
  solver_add(solver, literals.items, literals.len);
  solver_assume(solver, switch_on);
}

SolverResult solver_solve(Solver *solver, guint conflicts) {
  if (solver->has_given_up)
    return SOLVER_STOPPED;
  ccadical_limit(solver->cadical, "conflicts", conflicts == 0 ? -1 : (int)conflicts);
  switch (ccadical_solve(solver->cadical)) {
  case CADICAL_SATISFIABLE: return SOLVER_SATISFIED;
  case CADICAL_UNSATISFIABLE: return SOLVER_REFUTED;
  default: return SOLVER_STOPPED;
  }
}

/* Versions differ on what they say of a negative literal. */
bool solver_value(Solver *solver, int literal) {
  return (ccadical_val(solver->cadical, abs(literal)) > 0) == (literal > 0);
}
