/* Two proofs. Induction serves a property that the last few steps explain,
 * however many states there are. The other serves any property of a small
 * design: once another step reaches no new state, no longer run can matter. */
#include "src/engines/symbolic/proof.h"

enum { DEEPEST_INDUCTION = 8, INDUCTION_CONFLICTS = 1000 };
enum { MOST_STATES = 10000, STATES_PER_SQUARED_STEP = 4 };

/* Finds the distance of the farthest state, breadth first. */
typedef struct {
  Unrolling step;      /* from any state to one that is not in `states` */
  LIST(bool *) states; /* in the order in which they were found */
  guint expanded;      /* states whose successors are all known */
  guint depth;         /* of the last state */
  guint deepest_from;  /* the first state at that depth */
} Census;

struct Prover {
  Arena *arena;
  const Netlist *netlist;
  Effort *effort;
  Unrolling induction;
  Census census;
};

Prover *prover_new(Arena *arena, const Netlist *netlist, Effort *effort) {
  Prover *prover = ARENA_NEW(arena, Prover);
  *prover = (Prover){.arena = arena, .netlist = netlist, .effort = effort};
  return prover;
}

/* ---- k-induction ---- */

/* Whether a run that avoids all `candidates` can then reach one. */
static SolverResult find_escape(Prover *prover, IndexList candidates) {
  const Unrolling *path = &prover->induction;
  SatList at_end = {0};
  FOR_EACH (guint target, candidates) {
    for (guint i = 0; i + 1 < path->frames.len; i++)
      solver_assume(path->solver, -path->frames.items[i].targets.items[target]);
    LIST_PUSH(prover->arena, at_end, LIST_LAST(path->frames).targets.items[target]);
  }
  solver_assume_any(path->solver, at_end);
  return solver_solve(path->solver, INDUCTION_CONFLICTS);
}

/* Proves the largest set of open targets that keep one another out of reach. */
static void try_induction(Prover *prover, Ledger *ledger, guint bound) {
  Unrolling *path = &prover->induction;
  if (!path->solver)
    *path = unrolling_new(prover->arena, prover->netlist, prover->effort, true);
  while (path->frames.len <= MIN(bound + 1, (guint)DEEPEST_INDUCTION))
    unrolling_extend(path);
  IndexList candidates = {0};
  for (guint target = 0; target < ledger->circuit->targets.len; target++) {
    if (ledger_is_open(ledger, target))
      LIST_PUSH(prover->arena, candidates, target);
  }
  SolverResult result = SOLVER_STOPPED;
  while (candidates.len > 0 && (result = find_escape(prover, candidates)) == SOLVER_SATISFIED) {
    guint kept = 0;
    FOR_EACH (guint target, candidates) {
      if (!solver_value(path->solver, LIST_LAST(path->frames).targets.items[target]))
        candidates.items[kept++] = target;
    }
    candidates.len = kept;
  }
  for (guint i = 0; result == SOLVER_REFUTED && i < candidates.len; i++)
    ledger_prove(ledger, candidates.items[i], bound);
}

/* ---- The completeness threshold ---- */

static void note_state(Prover *prover, bool *state) {
  Census *census = &prover->census;
  const SatList next = census->step.frames.items[0].next_state;
  g_autofree int *differs = g_new(int, next.len);
  for (guint i = 0; i < next.len; i++)
    differs[i] = state[i] ? -next.items[i] : next.items[i];
  solver_add(census->step.solver, differs, next.len);
  LIST_PUSH(prover->arena, census->states, state);
}

static void begin_census(Prover *prover) {
  Unrolling *step = &prover->census.step;
  *step = unrolling_new(prover->arena, prover->netlist, prover->effort, true);
  const Frame *frame = &step->frames.items[0];
  solver_assert(step->solver, frame->is_allowed);
  solver_assert(step->solver, frame->is_pure);
  note_state(prover, ARENA_ARRAY(prover->arena, bool, frame->state.len));
}

/* Finds one new state, or that the state in hand leads to none. False if it was stopped. */
static bool advance_census(Prover *prover) {
  Census *census = &prover->census;
  Solver *solver = census->step.solver;
  const Frame *frame = &census->step.frames.items[0];
  const bool *from = census->states.items[census->expanded];
  for (guint i = 0; i < frame->state.len; i++)
    solver_assume(solver, from[i] ? frame->state.items[i] : -frame->state.items[i]);
  const SolverResult result = solver_solve(solver, 0);
  census->expanded += result == SOLVER_REFUTED;
  if (result == SOLVER_SATISFIED) {
    bool *to = ARENA_ARRAY(prover->arena, bool, frame->state.len);
    for (guint i = 0; i < frame->state.len; i++)
      to[i] = solver_value(solver, frame->next_state.items[i]);
    if (census->expanded >= census->deepest_from) {
      census->depth++;
      census->deepest_from = census->states.len;
    }
    note_state(prover, to);
  }
  return result != SOLVER_STOPPED && !effort_exhausted(prover->effort);
}

/* One step past the farthest state, since a target may be a step. */
static bool is_past_threshold(Prover *prover, guint bound, guint64 most_states) {
  Census *census = &prover->census;
  if (!census->step.solver)
    begin_census(prover);
  while (census->depth < bound && census->expanded < census->states.len) {
    if (census->states.len > most_states || !advance_census(prover))
      return false;
  }
  return census->depth < bound;
}

void prover_try(Prover *prover, Ledger *ledger, guint bound, bool is_last) {
  /* Many searches end sooner than a proof would pay. */
  if (bound < DEEPEST_INDUCTION && !is_last)
    return;
  if (bound <= DEEPEST_INDUCTION)
    try_induction(prover, ledger, bound);
  const guint64 paced = (guint64)STATES_PER_SQUARED_STEP * bound * bound;
  if (ledger_count_open(ledger, ledger_goal_targets(ledger)) == 0 ||
      !is_past_threshold(prover, bound, is_last ? MOST_STATES : MIN(paced, MOST_STATES)))
    return;
  for (guint target = 0; target < ledger->circuit->targets.len; target++)
    ledger_prove(ledger, target, bound);
}
