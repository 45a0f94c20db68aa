/* Time can pass every bound from all reachable configurations exactly if one tick can pass from
 * each. Those from which it can are found backwards, with one more clock. Most designs do not need
 * that, for they have no cycle of steps that time waits for. */
#include "src/engines/zones/timelock.h"

#include "src/engines/zones/graph.h"

/* An edge between states, as a list: these, then the clocks that it restarts. */
enum { EDGE_SOURCE, EDGE_TARGET, EDGE_ACTION, EDGE_RESTARTS };

typedef struct {
  Arena *arena;
  const System *system;
  ZoneGraph *graph;
  Catalogue edges; /* the target is NO_INDEX for a step that fails or is held back */
  IndexList scratch;
  IndexList *incoming; /* by state */
  ZoneList *free;      /* by state: where a tick can pass before the last clock shows 1 */
} Inspection;

/* ---- Forwards ---- */

static bool hear_stride(const TimedStride *stride, void *data) {
  enum { BYTES_OF_AN_EDGE = 160 };
  Inspection *inspection = data;
  ZoneGraph *graph = inspection->graph;
  bool is_new = false;
  const guint target = zone_graph_add(graph, stride, &is_new);
  if (graph->current == NO_INDEX)
    return true;
  inspection->scratch.len = 0;
  LIST_PUSH(inspection->arena, inspection->scratch, graph->nodes.items[graph->current].state);
  LIST_PUSH(inspection->arena, inspection->scratch,
            target == NO_INDEX ? NO_INDEX : graph->nodes.items[target].state);
  LIST_PUSH(inspection->arena, inspection->scratch, stride->actions.items[0]);
  FOR_EACH (const ClockUse use, stride->uses) {
    if (use.restarts)
      LIST_PUSH(inspection->arena, inspection->scratch, use.constraint.left);
  }
  const guint known = inspection->edges.lists.len;
  graph->bytes +=
      catalogue_number(&inspection->edges, inspection->scratch) == known ? BYTES_OF_AN_EDGE : 0;
  return true;
}

static Inspection inspect(Arena *arena, const System *system, const EngineOptions *options,
                          bool is_exact) {
  Strider *strider =
      strider_new(arena, &(Query){.system = system}, (StriderOptions){.is_stepwise = is_exact});
  strider_timekeeper(strider)->keeps_regions = is_exact;
  Inspection inspection = {.arena = arena,
                           .system = system,
                           .graph = zone_graph_new(arena, strider, options, true),
                           .edges = catalogue_new(arena)};
  while (zone_graph_expand_next(inspection.graph, hear_stride, &inspection))
    continue;
  inspection.incoming = ARENA_ARRAY(arena, IndexList, inspection.graph->states.len);
  for (guint i = 0; i < inspection.edges.lists.len; i++) {
    const guint target = inspection.edges.lists.items[i].items[EDGE_TARGET];
    if (target != NO_INDEX)
      LIST_PUSH(arena, inspection.incoming[target], i);
  }
  return inspection;
}

static const Action *action_of(const Inspection *inspection, IndexList edge) {
  return &inspection->system->actions.items[edge.items[EDGE_ACTION]];
}

static gint32 limit_of(const Inspection *inspection, const Action *action) {
  return action->timer == 0 ? NO_LIMIT : inspection->system->timers.items[action->timer - 1].limit;
}

/* A run that waits whenever it can takes only finitely many other steps in a tick. */
static bool is_hasty(const Inspection *inspection, IndexList edge) {
  const Action *action = action_of(inspection, edge);
  return edge.items[EDGE_TARGET] != NO_INDEX &&
         (!action->is_lazy || limit_of(inspection, action) == 0);
}

static bool has_hasty_cycle(const Inspection *inspection) {
  const guint count = inspection->graph->states.len;
  guint *ways_on = ARENA_ARRAY(inspection->arena, guint, count);
  FOR_EACH (const IndexList edge, inspection->edges.lists) {
    ways_on[edge.items[EDGE_SOURCE]] += is_hasty(inspection, edge);
  }
  IndexList calm = {0};
  for (guint state = 0; state < count; state++) {
    if (ways_on[state] == 0)
      LIST_PUSH(inspection->arena, calm, state);
  }
  FOR_EACH (const guint state, calm) {
    FOR_EACH (const guint number, inspection->incoming[state]) {
      const IndexList edge = inspection->edges.lists.items[number];
      if (is_hasty(inspection, edge) && --ways_on[edge.items[EDGE_SOURCE]] == 0)
        LIST_PUSH(inspection->arena, calm, edge.items[EDGE_SOURCE]);
    }
  }
  return calm.len < count;
}

/* ---- Backwards ---- */

static guint size_of(const Inspection *inspection) { return inspection->graph->scratch.size; }

/* A zone that is yet to be followed backwards. */
typedef struct {
  guint state;
  Zone zone;
} Pending;
typedef LIST(Pending) PendingList;

/* Adds what becomes `zone` as time passes in `state`. */
static void add_free(Inspection *inspection, guint state, Zone zone, PendingList *pending) {
  const Regime *regime = inspection->graph->states.items[state].regime;
  if (!regime_confine(regime, zone))
    return;
  if (regime->may_pass)
    zone_add_past(zone);
  FOR_EACH (const Zone known, inspection->free[state]) {
    if (zone_includes(known, zone))
      return;
  }
  const Zone kept = zone_clone(inspection->arena, zone);
  inspection->graph->bytes += zone_bytes(zone.size);
  LIST_PUSH(inspection->arena, inspection->free[state], kept);
  LIST_PUSH(inspection->arena, *pending, ((Pending){state, kept}));
}

static void step_back(Inspection *inspection, IndexList edge, Zone zone, PendingList *pending) {
  for (guint i = EDGE_RESTARTS; i < edge.len; i++) {
    if (!zone_constrain(zone, at_most(edge.items[i], 0, false)))
      return;
    zone_free(zone, edge.items[i]);
  }
  const Action *action = action_of(inspection, edge);
  if (action->timer == 0 || zone_constrain(zone, constraint_of(inspection->system, action)))
    add_free(inspection, edge.items[EDGE_SOURCE], zone, pending);
}

static void find_free(Inspection *inspection) {
  ZoneGraph *graph = inspection->graph;
  const guint elapsed = size_of(inspection);
  const Zone all = zone_new(inspection->arena, elapsed + 1);
  const Zone zone = zone_new(inspection->arena, elapsed + 1);
  for (guint clock = 1; clock <= elapsed; clock++)
    zone_free(all, clock);
  PendingList pending = {0};
  inspection->free = ARENA_ARRAY(inspection->arena, ZoneList, graph->states.len);
  for (guint state = 0; state < graph->states.len; state++) {
    zone_assign(zone, all);
    zone_constrain(zone, at_least(elapsed, 1, false));
    add_free(inspection, state, zone, &pending);
  }
  FOR_EACH (const IndexList edge, inspection->edges.lists) {
    const Action *action = action_of(inspection, edge);
    zone_assign(zone, all);
    if (edge.items[EDGE_TARGET] == NO_INDEX &&
        (!action->is_lazy || limit_of(inspection, action) != NO_LIMIT))
      step_back(inspection, edge, zone, &pending);
  }
  for (guint i = 0; i < pending.len && !zone_graph_is_at_limit(graph); i++) {
    const Pending next = pending.items[i];
    FOR_EACH (const guint number, inspection->incoming[next.state]) {
      zone_assign(zone, next.zone);
      step_back(inspection, inspection->edges.lists.items[number], zone, &pending);
    }
  }
}

/* The parts of `zone` from which no tick can pass in `state`. */
static ZoneList locked_parts(const Inspection *inspection, Arena *arena, guint state, Zone zone) {
  const guint size = size_of(inspection);
  ZoneList free = {0};
  FOR_EACH (const Zone known, inspection->free[state]) {
    const Zone now = zone_clone(arena, known);
    if (!zone_constrain(now, at_most(size, 0, false)))
      continue;
    const Zone shadow = zone_new(arena, size);
    for (guint i = 0; i < size * size; i++)
      shadow.bounds[i] = now.bounds[i + i / size];
    LIST_PUSH(arena, free, shadow);
  }
  zone = zone_clone(arena, zone);
  return regime_confine(inspection->graph->states.items[state].regime, zone)
             ? zone_subtract(arena, zone, free)
             : (ZoneList){0};
}

/* ---- The witness ---- */

static Zone exact_zone(const Inspection *inspection, LegList legs, const Regime *last) {
  const Zone zone = zone_new(inspection->arena, size_of(inspection));
  FOR_EACH (const Leg leg, legs) {
    if (leg.before)
      regime_let_time_pass(leg.before, zone);
    FOR_EACH (const ClockUse use, leg.uses) {
      if (use.restarts)
        zone_restart(zone, use.constraint.left);
      else
        zone_constrain(zone, use.constraint);
    }
  }
  regime_let_time_pass(last, zone);
  return zone;
}

static Leg leg_into(Arena *arena, const Regime *regime, Zone zone) {
  Leg leg = {.before = regime};
  for (guint i = 0; i < zone.size * zone.size; i++) {
    const Constraint constraint = {i / zone.size, i % zone.size, zone.bounds[i]};
    if (constraint.bound != UNBOUNDED && constraint.left != constraint.right)
      LIST_PUSH(arena, leg.uses, ((ClockUse){constraint, false}));
  }
  return leg;
}

/* All that follows a locked configuration is locked, so any way on will do. */
typedef struct {
  const System *system;
  ZoneGraph *graph;
  guint reached;
  bool takes_lazy;
  LegList *legs;
} Walk;

static bool walk_on(const TimedStride *stride, void *data) {
  Walk *walk = data;
  ZoneGraph *graph = walk->graph;
  if (!stride->state ||
      (!walk->takes_lazy && walk->system->actions.items[stride->actions.items[0]].is_lazy))
    return true;
  const Leg leg = leg_of(graph->arena, zone_graph_regime(graph, graph->current), stride);
  LIST_PUSH(graph->arena, *walk->legs, leg);
  bool is_new = false;
  walk->reached = zone_graph_add(graph, stride, &is_new);
  return false;
}

/* Returns where the loop begins, or NO_LOOP if it has not closed soon. */
static guint walk_into_loop(const Inspection *inspection, guint node, Zone part, LegList *legs) {
  enum { LONGEST_WALK = 400 };
  Strider *strider = inspection->graph->strider;
  ZoneGraph *graph = zone_graph_new(inspection->arena, strider, inspection->graph->options, false);
  bool is_new = false;
  graph->current = NO_INDEX;
  zone_graph_add(graph,
                 &(TimedStride){.state = zone_graph_state(inspection->graph, node), .zone = part},
                 &is_new);
  const guint first = legs->len;
  for (guint at = 0; at < LONGEST_WALK; at++) {
    Walk walk = {inspection->system, graph, NO_INDEX, false, legs};
    zone_graph_expand(graph, at, walk_on, &walk);
    walk.takes_lazy = true;
    if (walk.reached == NO_INDEX)
      zone_graph_expand(graph, at, walk_on, &walk);
    if (walk.reached != at + 1)
      return walk.reached == NO_INDEX ? NO_LOOP : first + walk.reached;
  }
  return NO_LOOP;
}

/* Regions do not tell the widened zone from the exact one, so that has a locked part too. */
static bool find_witness(const Inspection *inspection, Arena *arena, guint node, Witness *witness) {
  ZoneGraph *graph = inspection->graph;
  const Regime *regime = zone_graph_regime(graph, node);
  LegList legs = {0};
  zone_graph_retrace_path(graph, node, &legs);
  const ZoneList parts = locked_parts(inspection, inspection->arena, graph->nodes.items[node].state,
                                      exact_zone(inspection, legs, regime));
  if (parts.len == 0)
    return false;
  LIST_PUSH(inspection->arena, legs, leg_into(inspection->arena, regime, parts.items[0]));
  const guint loop = walk_into_loop(inspection, node, parts.items[0], &legs);
  return schedule_legs(arena, size_of(inspection), legs, loop, witness);
}

static guint first_locked_node(const Inspection *inspection) {
  ZoneGraph *graph = inspection->graph;
  for (guint i = 0; i < graph->nodes.len && !pacer_must_stop(&graph->pacer); i++) {
    g_autoptr(Arena) arena = arena_new();
    const ZoneNode *node = &graph->nodes.items[i];
    if (!node->is_dropped && locked_parts(inspection, arena, node->state, node->zone).len > 0)
      return i;
  }
  return NO_INDEX;
}

static Answer answer_of(const Inspection *inspection) {
  const ZoneGraph *graph = inspection->graph;
  return (Answer){.finding = graph->pacer.stopped ? FINDING_UNKNOWN : FINDING_ABSENT,
                  .reason = graph->pacer.stopped,
                  .held_back = graph->has_held_back ? FINDING_FOUND : FINDING_ABSENT,
                  .engine = "explore",
                  .states = graph->stored};
}

Answer zones_find_timelock(Arena *arena, const System *system, const EngineOptions *options) {
  g_autoptr(Arena) scratch = arena_new();
  Inspection inspection = inspect(scratch, system, options, false);
  if (inspection.graph->pacer.stopped || !has_hasty_cycle(&inspection))
    return answer_of(&inspection);
  arena_free(scratch);
  scratch = arena_new();
  inspection = inspect(scratch, system, options, true);
  if (inspection.graph->pacer.stopped)
    return answer_of(&inspection);
  find_free(&inspection);
  const guint node = first_locked_node(&inspection);
  Answer answer = answer_of(&inspection);
  if (node != NO_INDEX) {
    const bool is_found = find_witness(&inspection, arena, node, &answer.witness);
    answer.finding = is_found ? FINDING_FOUND : FINDING_UNKNOWN;
    answer.reason = is_found ? NULL : NO_TIMES_FOUND;
  }
  return answer;
}
