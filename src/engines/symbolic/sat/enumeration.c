/* Each question is whether the state in hand has a step to a state that is not
 * listed, or one to an open target. Copies of states would square their number, so
 * lassos are found as cycles instead; that takes every edge, also to listed states. */
#include "src/engines/symbolic/sat/enumeration.h"

#include "src/engines/explore/graph.h"

enum { MOST_STATES = 20000 };

typedef struct State State;

typedef struct {
  const State *from, *to;
  gint32 *step;
} Edge;

struct State {
  GBytes *latches; /* of bool */
  guint number, depth;
  Edge arrival;
  LIST(Edge) edges; /* only for lassos */
};

struct Census {
  Arena *arena;
  const Netlist *netlist;
  Effort *effort;
  guint bound;
  Unrolling step;
  int seeks_state;      /* asks for a successor that has not been ruled out */
  SatList seeks_target; /* each asks for its target; SAT_FALSE once that is closed */
  LIST(State *) states;
  GHashTable *by_latches;
  guint expanded; /* states of which nothing more can be asked */
  /* Only for lassos */
  Graph *graph;
  int is_in_hand; /* the clauses that rule out successors of the state in hand apply */
};

Census *census_new(Arena *arena, const Netlist *netlist, Effort *effort, guint bound) {
  Census *census = ARENA_NEW(arena, Census);
  *census = (Census){.arena = arena, .netlist = netlist, .effort = effort, .bound = bound};
  return census;
}

static void rule_out(Census *census, const bool *latches) {
  const SatList next = census->step.frames.items[0].next_state;
  g_autofree int *clause = g_new(int, next.len + 2);
  for (guint i = 0; i < next.len; i++)
    clause[i] = latches[i] ? -next.items[i] : next.items[i];
  clause[next.len] = -census->seeks_state;
  clause[next.len + 1] = -census->is_in_hand;
  solver_add(census->step.solver, clause, next.len + 2);
}

static const State *list_state(Census *census, const bool *latches, Edge arrival) {
  g_autoptr(GBytes) key = g_bytes_new(latches, census->step.frames.items[0].state.len);
  State *state = g_hash_table_lookup(census->by_latches, key);
  if (state)
    return state;
  state = ARENA_NEW(census->arena, State);
  *state = (State){.latches = g_steal_pointer(&key),
                   .number = census->states.len,
                   .depth = arrival.from ? arrival.from->depth + 1 : 0,
                   .arrival = arrival};
  g_hash_table_insert(census->by_latches, state->latches, state);
  LIST_PUSH(census->arena, census->states, state);
  return state;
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
  solver_assert(solver, -frame->saves);
  census->is_in_hand = SAT_TRUE;
  if (frame->saves != SAT_FALSE) {
    census->graph = arena_adopt(census->arena, graph_new(), (GDestroyNotify)graph_free);
    census->is_in_hand = solver_variable(solver);
  }
  census->by_latches = arena_adopt(
      census->arena,
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
      (GDestroyNotify)g_hash_table_unref);
  list_state(census, ARENA_ARRAY(census->arena, bool, frame->state.len), (Edge){0});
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

static Trace path_to(const State *last, Arena *arena) {
  Trace trace = {.arena = arena};
  while (trace.steps.len < last->depth)
    LIST_PUSH(arena, trace.steps, NULL);
  for (const State *state = last; state->depth > 0; state = state->arrival.from)
    trace.steps.items[state->depth - 1] = state->arrival.step;
  return trace;
}

static void take_answer(Census *census, Ledger *ledger, State *from) {
  Solver *solver = census->step.solver;
  const Frame *frame = &census->step.frames.items[0];
  if (!solver_value(solver, census->seeks_state)) {
    Trace trace = path_to(from, census->arena);
    unrolling_read_step(&census->step, 0, &trace);
    ledger_follow(ledger, &trace);
    drop_closed_targets(census, ledger);
    return;
  }
  Trace trace = {.arena = census->arena};
  unrolling_read_step(&census->step, 0, &trace);
  g_autofree bool *latches = g_new0(bool, frame->next_state.len);
  for (guint i = 0; i < frame->next_state.len; i++)
    latches[i] = solver_value(solver, frame->next_state.items[i]);
  Edge edge = {.from = from, .step = LIST_LAST(trace.steps)};
  edge.to = list_state(census, latches, edge);
  if (census->graph) {
    graph_add_edge(census->graph, edge.to->number, solver_value(solver, frame->recurs));
    LIST_PUSH(census->arena, from->edges, edge);
  }
  rule_out(census, latches);
}

static void put_down_state(Census *census) {
  census->expanded++;
  if (!census->graph)
    return;
  graph_close_node(census->graph);
  solver_assert(census->step.solver, -census->is_in_hand);
  census->is_in_hand = solver_variable(census->step.solver);
}

/* Whether there is a cycle. The ledger is told of it only if it fits in the bound. */
static bool seek_lasso(Census *census, Ledger *ledger) {
  g_autoptr(GArray) cycle = graph_find_cycle(census->graph, &(Pacer){0});
  if (!cycle)
    return false;
  g_autoptr(Arena) scratch = arena_new();
  const State *state = census->states.items[g_array_index(cycle, guint32, 0)];
  Trace trace = path_to(state, scratch);
  for (guint i = 1; i < cycle->len; i++) {
    const Edge *edge = state->edges.items;
    while (edge->to->number != g_array_index(cycle, guint32, i))
      edge++;
    LIST_PUSH(scratch, trace.steps, edge->step);
    state = edge->to;
  }
  if (trace.steps.len <= census->bound)
    ledger_follow(ledger, &trace);
  return true;
}

/* False if it has to stop. */
static bool ask(Census *census, Ledger *ledger) {
  State *from = census->states.items[census->expanded];
  if (from->depth >= census->bound || census->states.len > MOST_STATES ||
      !ledger_has_open_goal(ledger) || effort_exhausted(census->effort))
    return false;
  Solver *solver = census->step.solver;
  const SatList now = census->step.frames.items[0].state;
  const bool *latches = g_bytes_get_data(from->latches, NULL);
  for (guint i = 0; i < now.len; i++)
    solver_assume(solver, latches[i] ? now.items[i] : -now.items[i]);
  solver_assume(solver, census->is_in_hand);
  const SolverResult result = solver_solve(solver, 0);
  if (result == SOLVER_SATISFIED)
    take_answer(census, ledger, from);
  else if (result == SOLVER_REFUTED)
    put_down_state(census);
  return result != SOLVER_STOPPED;
}

void census_advance(Census *census, Ledger *ledger, guint calls) {
  if (!census->step.solver)
    begin(census);
  drop_closed_targets(census, ledger);
  const guint expanded = census->expanded;
  while (calls > 0 && census->expanded < census->states.len && ask(census, ledger))
    calls--;
  if (census->expanded == expanded)
    return;
  const bool has_cycle = census->graph && seek_lasso(census, ledger);
  if (census->expanded < census->states.len)
    return;
  for (guint i = 0; i < census->seeks_target.len; i++) {
    if (!has_cycle || ledger->circuit->targets.items[i].recurs->kind == TERM_CONSTANT)
      ledger_prove(ledger, i, LIST_LAST(census->states)->depth + 1);
  }
}
