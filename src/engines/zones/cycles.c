#include "src/engines/zones/cycles.h"

typedef struct {
  guint source, target, ordinal;
  guint bounded, restarted; /* sets of clocks, in the catalogue */
  bool is_recurrent;
  bool is_clear; /* time may pass before it */
} Edge;

struct Cycles {
  ZoneGraph *graph;
  LIST(Edge) edges; /* by ascending source */
  Catalogue sets;
  IndexList bounded, restarted;
};

Cycles *cycles_new(ZoneGraph *graph) {
  Cycles *cycles = ARENA_NEW(graph->arena, Cycles);
  *cycles = (Cycles){.graph = graph, .sets = catalogue_new(graph->arena)};
  return cycles;
}

void cycles_add_edge(Cycles *cycles, const TimedStride *stride, guint target) {
  enum { BYTES_OF_AN_EDGE = 4 * sizeof(Edge) };
  ZoneGraph *graph = cycles->graph;
  const Regime *regime = zone_graph_regime(graph, graph->current);
  cycles->bounded.len = cycles->restarted.len = 0;
  set_gather(graph->arena, &cycles->bounded, regime->bounded);
  FOR_EACH (const ClockUse use, stride->uses) {
    IndexList *list = use.restarts ? &cycles->restarted : &cycles->bounded;
    if (use.constraint.left != 0)
      LIST_PUSH(graph->arena, *list, use.constraint.left);
  }
  const Edge edge = {.source = graph->current,
                     .target = target,
                     .ordinal = graph->ordinal - 1,
                     .bounded = catalogue_number(&cycles->sets, set_from(cycles->bounded)),
                     .restarted = catalogue_number(&cycles->sets, set_from(cycles->restarted)),
                     .is_recurrent = stride->is_recurrent,
                     .is_clear =
                         regime->may_pass && strider_is_clear(graph->strider, graph->state)};
  LIST_PUSH(graph->arena, cycles->edges, edge);
  graph->bytes += BYTES_OF_AN_EDGE;
}

/* ---- Components ---- */

typedef struct {
  Arena *arena;
  const Cycles *cycles;
  guint count;      /* of nodes */
  guint *starts;    /* by node, and one more: its first edge */
  bool *is_removed; /* by edge */
  guint *component; /* by node: one of its nodes, plus 1 */
} Finder;

/* The stacks of Tarjan's algorithm, by node. */
typedef struct {
  guint *order, *low, *next_edge;
  IndexList path, open;
  guint visited;
} Descent;

static void enter(const Finder *finder, Descent *descent, Arena *arena, guint node) {
  descent->order[node] = descent->low[node] = ++descent->visited;
  descent->next_edge[node] = finder->starts[node];
  LIST_PUSH(arena, descent->path, node);
  LIST_PUSH(arena, descent->open, node);
}

static void leave(const Finder *finder, Descent *descent) {
  const guint node = descent->path.items[--descent->path.len];
  if (descent->low[node] != descent->order[node]) {
    guint *above = &descent->low[LIST_LAST(descent->path)];
    *above = MIN(*above, descent->low[node]);
    return;
  }
  while (finder->component[node] == 0)
    finder->component[descent->open.items[--descent->open.len]] = node + 1;
}

/* False if it has to stop. */
static bool find_components(const Finder *finder) {
  g_autoptr(Arena) arena = arena_new();
  Descent descent = {.order = ARENA_ARRAY(arena, guint, finder->count),
                     .low = ARENA_ARRAY(arena, guint, finder->count),
                     .next_edge = ARENA_ARRAY(arena, guint, finder->count)};
  for (guint node = 0; node < finder->count; node++)
    finder->component[node] = 0;
  for (guint root = 0; root < finder->count; root++) {
    if (descent.order[root] == 0)
      enter(finder, &descent, arena, root);
    while (descent.path.len > 0) {
      if (pacer_must_stop(&finder->cycles->graph->pacer))
        return false;
      const guint node = LIST_LAST(descent.path);
      const guint edge = descent.next_edge[node]++;
      if (edge == finder->starts[node + 1]) {
        leave(finder, &descent);
        continue;
      }
      const guint target = finder->cycles->edges.items[edge].target;
      if (finder->is_removed[edge] || finder->component[target] != 0)
        continue;
      if (descent.order[target] == 0)
        enter(finder, &descent, arena, target);
      else
        descent.low[node] = MIN(descent.low[node], descent.order[target]);
    }
  }
  return true;
}

static bool is_inner(const Finder *finder, guint edge) {
  const Edge *it = &finder->cycles->edges.items[edge];
  return !finder->is_removed[edge] &&
         finder->component[it->source] == finder->component[it->target];
}

/* What some edges have among them. */
typedef struct {
  IndexSet bounded, restarted;
  bool is_recurrent, is_clear;
} Summary;

static void include(const Finder *finder, IndexSet *set, guint more) {
  FOR_EACH (const guint clock, finder->cycles->sets.lists.items[more]) {
    if (!set_has(*set, clock))
      *set = set_union(finder->arena, *set, set_of(finder->arena, clock));
  }
}

static void summarize(const Finder *finder, Summary *summary, const Edge *edge) {
  include(finder, &summary->bounded, edge->bounded);
  include(finder, &summary->restarted, edge->restarted);
  summary->is_recurrent |= edge->is_recurrent;
  summary->is_clear |= edge->is_clear;
}

/* One of `bounded` that is never restarted, and so keeps time from passing; else 0. */
static guint blocking_clock(const Summary *summary, IndexSet bounded) {
  FOR_EACH (const guint clock, bounded) {
    if (!set_has(summary->restarted, clock))
      return clock;
  }
  return 0;
}

/* The first recurrent edge of a component that will do; else NO_INDEX, and the edges that a clock
 * blocks are removed. */
static guint sift_components(const Finder *finder, bool *has_removed) {
  const Cycles *cycles = finder->cycles;
  g_autofree Summary *summaries = g_new0(Summary, finder->count + 1);
  for (guint i = 0; i < cycles->edges.len; i++) {
    const Edge *edge = &cycles->edges.items[i];
    if (is_inner(finder, i))
      summarize(finder, &summaries[finder->component[edge->source]], edge);
  }
  for (guint i = 0; i < cycles->edges.len; i++) {
    const Edge *edge = &cycles->edges.items[i];
    const Summary *summary = &summaries[finder->component[edge->source]];
    if (!is_inner(finder, i) || !summary->is_recurrent || !summary->is_clear)
      continue;
    if (edge->is_recurrent && blocking_clock(summary, summary->bounded) == 0)
      return i;
    if (blocking_clock(summary, cycles->sets.lists.items[edge->bounded]) != 0)
      *has_removed = finder->is_removed[i] = true;
  }
  return NO_INDEX;
}

/* ---- A cycle in a component ---- */

/* It has the first of these that is set. */
typedef struct {
  bool is_clear;
  guint restarted, target;
} Wish;

static bool fulfils(const Finder *finder, const Edge *edge, Wish wish) {
  if (wish.is_clear)
    return edge->is_clear;
  return wish.restarted != 0
             ? set_has(finder->cycles->sets.lists.items[edge->restarted], wish.restarted)
             : edge->target == wish.target;
}

/* The edges of a shortest way from `start` that ends with such an edge, last first. */
static IndexList find_way(const Finder *finder, guint start, Wish wish) {
  const Edge *edges = finder->cycles->edges.items;
  g_autofree guint *arrivals = g_new0(guint, finder->count); /* an edge, plus 1 */
  IndexList queue = set_of(finder->arena, start);
  FOR_EACH (const guint node, queue) {
    for (guint i = finder->starts[node]; i < finder->starts[node + 1]; i++) {
      if (!is_inner(finder, i))
        continue;
      if (fulfils(finder, &edges[i], wish)) {
        IndexList way = set_of(finder->arena, i);
        for (guint at = node; at != start; at = edges[LIST_LAST(way)].source)
          LIST_PUSH(finder->arena, way, arrivals[at] - 1);
        return way;
      }
      if (arrivals[edges[i].target] == 0) {
        arrivals[edges[i].target] = i + 1;
        LIST_PUSH(finder->arena, queue, edges[i].target);
      }
    }
  }
  g_assert_not_reached();
}

static void trace_cycle(const Finder *finder, guint first, LegList *legs) {
  const Edge *edges = finder->cycles->edges.items;
  Summary summary = {0};
  IndexList way = set_of(finder->arena, first);
  for (;;) {
    for (guint i = way.len; i-- > 0;) {
      const Edge *edge = &edges[way.items[i]];
      summarize(finder, &summary, edge);
      zone_graph_retrace(finder->cycles->graph, edge->source, edge->ordinal, legs);
    }
    const guint at = edges[way.items[0]].target;
    const Wish wish = {!summary.is_clear, blocking_clock(&summary, summary.bounded),
                       edges[first].source};
    if (!wish.is_clear && wish.restarted == 0 && at == wish.target)
      return;
    way = find_way(finder, at, wish);
  }
}

bool cycles_find(Cycles *cycles, LegList *legs, guint *loop) {
  g_autoptr(Arena) arena = arena_new();
  const guint count = cycles->graph->nodes.len;
  const Finder finder = {.arena = arena,
                         .cycles = cycles,
                         .count = count,
                         .starts = ARENA_ARRAY(arena, guint, count + 1),
                         .is_removed = ARENA_ARRAY(arena, bool, cycles->edges.len),
                         .component = ARENA_ARRAY(arena, guint, count)};
  FOR_EACH (const Edge edge, cycles->edges) {
    finder.starts[edge.source + 1]++;
  }
  for (guint node = 0; node < count; node++)
    finder.starts[node + 1] += finder.starts[node];
  for (bool has_removed = true; has_removed && find_components(&finder);) {
    has_removed = false;
    const guint first = sift_components(&finder, &has_removed);
    if (first == NO_INDEX)
      continue;
    zone_graph_retrace_path(cycles->graph, cycles->edges.items[first].source, legs);
    *loop = legs->len;
    trace_cycle(&finder, first, legs);
    return true;
  }
  return false;
}
