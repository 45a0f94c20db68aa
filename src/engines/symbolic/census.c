/* Each question is whether the state in hand has a step to a state that is not
 * listed, or one to an open target. */
#include "src/engines/symbolic/census.h"

enum { MOST_STATES = 20000 };

typedef struct State {
  const bool *latches;
  const struct State *parent;
  gint32 *step; /* from the parent */
  guint depth;
} State;

struct Census {
  Arena *arena;
  const Netlist *netlist;
  Effort *effort;
  guint bound;
  Unrolling step;
  int seeks_state;      /* asks for a new state */
  SatList seeks_target; /* each asks for its target; SAT_FALSE once that is closed */
  LIST(const State *) states;
  guint expanded; /* states of which nothing more can be asked */
};

Census *census_new(Arena *arena, const Netlist *netlist, Effort *effort, guint bound) {
  Census *census = ARENA_NEW(arena, Census);
  *census = (Census){.arena = arena, .netlist = netlist, .effort = effort, .bound = bound};
  return census;
}

static void list_state(Census *census, State found) {
  const SatList next = census->step.frames.items[0].next_state;
  g_autofree int *clause = g_new(int, next.len + 1);
  for (guint i = 0; i < next.len; i++)
    clause[i] = found.latches[i] ? -next.items[i] : next.items[i];
  clause[next.len] = -census->seeks_state;
  solver_add(census->step.solver, clause, next.len + 1);
  State *state = ARENA_NEW(census->arena, State);
  *state = found;
  LIST_PUSH(census->arena, census->states, state);
}

static void begin(Census *census) {
  census->step = unrolling_new(census->arena, census->netlist, census->effort, true);
  Solver *solver = census->step.solver;
  const Frame *frame = &census->step.frames.items[0];
  solver_assert(solver, frame->is_allowed);
  solver_assert(solver, frame->is_busy);
  census->seeks_state = solver_variable(solver);
  solver_add(solver, (int[]){-census->seeks_state, frame->is_pure}, 2);
  SatList any = {0};
  LIST_PUSH(census->arena, any, census->seeks_state);
  const SatList targets = unrolling_finish(&census->step);
  FOR_EACH (int target, targets) {
    const int seeks = solver_variable(solver);
    solver_add(solver, (int[]){-seeks, target}, 2);
    LIST_PUSH(census->arena, census->seeks_target, seeks);
    LIST_PUSH(census->arena, any, seeks);
  }
  solver_add(solver, any.items, any.len);
  list_state(census, (State){.latches = ARENA_ARRAY(census->arena, bool, frame->state.len)});
}

static void drop_closed_targets(Census *census, const Ledger *ledger) {
  for (guint i = 0; i < census->seeks_target.len; i++) {
    int *seeks = &census->seeks_target.items[i];
    if (*seeks != SAT_FALSE && !ledger_is_open(ledger, i)) {
      solver_assert(census->step.solver, -*seeks);
      *seeks = SAT_FALSE;
    }
  }
}

static void follow_path(Ledger *ledger, const State *last) {
  g_autofree gint32 **steps = g_new(gint32 *, last->depth);
  for (const State *state = last; state->parent; state = state->parent)
    steps[state->depth - 1] = state->step;
  ledger_follow(ledger, &(Trace){.steps = {.items = steps, .len = last->depth}});
}

static void take_answer(Census *census, Ledger *ledger, const State *from) {
  Solver *solver = census->step.solver;
  Trace trace = {.arena = census->arena};
  unrolling_read_step(&census->step, 0, &trace);
  State to = {.parent = from, .step = LIST_LAST(trace.steps), .depth = from->depth + 1};
  if (!solver_value(solver, census->seeks_state)) {
    follow_path(ledger, &to);
    drop_closed_targets(census, ledger);
    return;
  }
  const SatList next = census->step.frames.items[0].next_state;
  bool *latches = ARENA_ARRAY(census->arena, bool, next.len);
  for (guint i = 0; i < next.len; i++)
    latches[i] = solver_value(solver, next.items[i]);
  to.latches = latches;
  list_state(census, to);
}

void census_advance(Census *census, Ledger *ledger, guint calls) {
  if (!census->step.solver)
    begin(census);
  drop_closed_targets(census, ledger);
  const SatList now = census->step.frames.items[0].state;
  while (census->expanded < census->states.len) {
    const State *from = census->states.items[census->expanded];
    if (calls-- == 0 || from->depth >= census->bound || census->states.len > MOST_STATES ||
        !ledger_has_open_goal(ledger) || effort_exhausted(census->effort))
      return;
    for (guint i = 0; i < now.len; i++)
      solver_assume(census->step.solver, from->latches[i] ? now.items[i] : -now.items[i]);
    const SolverResult result = solver_solve(census->step.solver, 0);
    if (result == SOLVER_STOPPED)
      return;
    if (result == SOLVER_SATISFIED)
      take_answer(census, ledger, from);
    else
      census->expanded++;
  }
  for (guint target = 0; target < census->seeks_target.len; target++)
    ledger_prove(ledger, target, LIST_LAST(census->states)->depth + 1);
}
