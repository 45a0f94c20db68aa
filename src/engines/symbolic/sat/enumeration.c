/* Each question is whether the current state has a step to a state that is not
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

struct Enumeration {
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
  int is_current; /* the clauses that rule out successors of the current state apply */
};

Enumeration *enumeration_new(Arena *arena, const Netlist *netlist, Effort *effort, guint bound) {
  Enumeration *enumeration = ARENA_NEW(arena, Enumeration);
  *enumeration =
      (Enumeration){.arena = arena, .netlist = netlist, .effort = effort, .bound = bound};
  return enumeration;
}

static void rule_out(Enumeration *enumeration, const bool *latches) {
  const SatList next = enumeration->step.frames.items[0].next_state;
  g_autofree int *clause = g_new(int, next.len + 2);
  for (guint i = 0; i < next.len; i++)
    clause[i] = latches[i] ? -next.items[i] : next.items[i];
  clause[next.len] = -enumeration->seeks_state;
  clause[next.len + 1] = -enumeration->is_current;
  solver_add(enumeration->step.solver, clause, next.len + 2);
}

static const State *list_state(Enumeration *enumeration, const bool *latches, Edge arrival) {
  g_autoptr(GBytes) key = g_bytes_new(latches, enumeration->step.frames.items[0].state.len);
  State *state = g_hash_table_lookup(enumeration->by_latches, key);
  if (state)
    return state;
  state = ARENA_NEW(enumeration->arena, State);
  *state = (State){.latches = g_steal_pointer(&key),
                   .number = enumeration->states.len,
                   .depth = arrival.from ? arrival.from->depth + 1 : 0,
                   .arrival = arrival};
  g_hash_table_insert(enumeration->by_latches, state->latches, state);
  LIST_PUSH(enumeration->arena, enumeration->states, state);
  return state;
}

static void begin(Enumeration *enumeration) {
  enumeration->step =
      unrolling_new(enumeration->arena, enumeration->netlist, enumeration->effort, true);
  Solver *solver = enumeration->step.solver;
  const Frame *frame = &enumeration->step.frames.items[0];
  solver_assert(solver, frame->is_allowed);
  solver_assert(solver, frame->is_busy);
  enumeration->seeks_state = solver_variable(solver);
  solver_add(solver, (int[]){-enumeration->seeks_state, frame->is_pure}, 2);
  SatList any = {0};
  LIST_PUSH(enumeration->arena, any, enumeration->seeks_state);
  const SatList targets = unrolling_finish(&enumeration->step);
  FOR_EACH (int target, targets) {
    const int seeks = solver_variable(solver);
    solver_add(solver, (int[]){-seeks, target}, 2);
    LIST_PUSH(enumeration->arena, enumeration->seeks_target, seeks);
    LIST_PUSH(enumeration->arena, any, seeks);
  }
  solver_add(solver, any.items, any.len);
  solver_assert(solver, -frame->saves);
  enumeration->is_current = SAT_TRUE;
  if (frame->saves != SAT_FALSE) {
    enumeration->graph = arena_adopt(enumeration->arena, graph_new(), (GDestroyNotify)graph_free);
    enumeration->is_current = solver_variable(solver);
  }
  enumeration->by_latches = arena_adopt(
      enumeration->arena,
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL),
      (GDestroyNotify)g_hash_table_unref);
  list_state(enumeration, ARENA_ARRAY(enumeration->arena, bool, frame->state.len), (Edge){0});
}

static void drop_closed_targets(Enumeration *enumeration, const StatusTable *statuses) {
  for (guint i = 0; i < enumeration->seeks_target.len; i++) {
    int *seeks = &enumeration->seeks_target.items[i];
    if (*seeks != SAT_FALSE && !status_is_open(statuses, i)) {
      solver_assert(enumeration->step.solver, -*seeks);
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

static void take_answer(Enumeration *enumeration, StatusTable *statuses, State *from) {
  Solver *solver = enumeration->step.solver;
  const Frame *frame = &enumeration->step.frames.items[0];
  if (!solver_value(solver, enumeration->seeks_state)) {
    Trace trace = path_to(from, enumeration->arena);
    unrolling_read_step(&enumeration->step, 0, &trace);
    status_simulate(statuses, &trace);
    drop_closed_targets(enumeration, statuses);
    return;
  }
  Trace trace = {.arena = enumeration->arena};
  unrolling_read_step(&enumeration->step, 0, &trace);
  g_autofree bool *latches = g_new0(bool, frame->next_state.len);
  for (guint i = 0; i < frame->next_state.len; i++)
    latches[i] = solver_value(solver, frame->next_state.items[i]);
  Edge edge = {.from = from, .step = LIST_LAST(trace.steps)};
  edge.to = list_state(enumeration, latches, edge);
  if (enumeration->graph) {
    graph_add_edge(enumeration->graph, edge.to->number, solver_value(solver, frame->recurs));
    LIST_PUSH(enumeration->arena, from->edges, edge);
  }
  rule_out(enumeration, latches);
}

static void close_state(Enumeration *enumeration) {
  enumeration->expanded++;
  if (!enumeration->graph)
    return;
  graph_close_node(enumeration->graph);
  solver_assert(enumeration->step.solver, -enumeration->is_current);
  enumeration->is_current = solver_variable(enumeration->step.solver);
}

/* Whether there is a cycle. It becomes a witness only if it fits in the bound. */
static bool seek_lasso(Enumeration *enumeration, StatusTable *statuses) {
  g_autoptr(GArray) cycle = graph_find_cycle(enumeration->graph, &(Pacer){0});
  if (!cycle)
    return false;
  g_autoptr(Arena) scratch = arena_new();
  const State *state = enumeration->states.items[g_array_index(cycle, guint32, 0)];
  Trace trace = path_to(state, scratch);
  for (guint i = 1; i < cycle->len; i++) {
    const Edge *edge = state->edges.items;
    while (edge->to->number != g_array_index(cycle, guint32, i))
      edge++;
    LIST_PUSH(scratch, trace.steps, edge->step);
    state = edge->to;
  }
  if (trace.steps.len <= enumeration->bound)
    status_simulate(statuses, &trace);
  return true;
}

/* False if it has to stop. */
static bool ask(Enumeration *enumeration, StatusTable *statuses) {
  State *from = enumeration->states.items[enumeration->expanded];
  if (from->depth >= enumeration->bound || enumeration->states.len > MOST_STATES ||
      !status_has_open_goal(statuses) || effort_exhausted(enumeration->effort))
    return false;
  Solver *solver = enumeration->step.solver;
  const SatList now = enumeration->step.frames.items[0].state;
  const bool *latches = g_bytes_get_data(from->latches, NULL);
  for (guint i = 0; i < now.len; i++)
    solver_assume(solver, latches[i] ? now.items[i] : -now.items[i]);
  solver_assume(solver, enumeration->is_current);
  const SolverResult result = solver_solve(solver, 0);
  if (result == SOLVER_SATISFIED)
    take_answer(enumeration, statuses, from);
  else if (result == SOLVER_REFUTED)
    close_state(enumeration);
  return result != SOLVER_STOPPED;
}

void enumeration_advance(Enumeration *enumeration, StatusTable *statuses, guint calls) {
  if (!enumeration->step.solver)
    begin(enumeration);
  drop_closed_targets(enumeration, statuses);
  const guint expanded = enumeration->expanded;
  while (calls > 0 && enumeration->expanded < enumeration->states.len && ask(enumeration, statuses))
    calls--;
  if (enumeration->expanded == expanded)
    return;
  const bool has_cycle = enumeration->graph && seek_lasso(enumeration, statuses);
  if (enumeration->expanded < enumeration->states.len)
    return;
  for (guint i = 0; i < enumeration->seeks_target.len; i++) {
    if (!has_cycle || statuses->circuit->targets.items[i].recurs->kind == TERM_CONSTANT)
      status_prove(statuses, i, LIST_LAST(enumeration->states)->depth + 1);
  }
}
