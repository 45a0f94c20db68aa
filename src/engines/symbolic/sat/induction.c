/* The inductive step, on paths that start anywhere. */
#include "src/engines/symbolic/sat/induction.h"

enum { MOST_CONFLICTS = 1000 };

/* Whether a path that avoids all `candidates` can then reach one. */
static SolverResult find_escape(const Unrolling *path, IndexList candidates) {
  SatList at_end = {0};
  FOR_EACH (guint target, candidates) {
    for (guint i = 0; i + 1 < path->frames.len; i++)
      solver_assume(path->solver, -path->frames.items[i].targets.items[target]);
    LIST_PUSH(path->arena, at_end, LIST_LAST(path->frames).targets.items[target]);
  }
  solver_assume_any(path->solver, at_end);
  return solver_solve(path->solver, MOST_CONFLICTS);
}

void induction_try(const Netlist *netlist, Effort *effort, StatusTable *statuses, guint bound) {
  const guint64 bytes = effort->bytes;
  g_autoptr(Arena) arena = arena_new();
  Unrolling path = unrolling_new(arena, netlist, effort, true);
  while (path.frames.len <= bound + 1 && !effort_exhausted(effort))
    unrolling_extend(&path);
  const bool is_whole = path.frames.len > bound + 1;
  IndexList candidates = {0};
  for (guint target = 0; is_whole && target < statuses->circuit->targets.len; target++) {
    if (status_is_open(statuses, target))
      LIST_PUSH(arena, candidates, target);
  }
  SolverResult result = SOLVER_STOPPED;
  while (candidates.len > 0 && (result = find_escape(&path, candidates)) == SOLVER_SATISFIED) {
    guint kept = 0;
    FOR_EACH (guint target, candidates) {
      if (!solver_value(path.solver, LIST_LAST(path.frames).targets.items[target]))
        candidates.items[kept++] = target;
    }
    candidates.len = kept;
  }
  for (guint i = 0; result == SOLVER_REFUTED && i < candidates.len; i++)
    status_prove(statuses, candidates.items[i], bound);
  effort->bytes = bytes;
}
