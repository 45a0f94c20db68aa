#include "src/engines/zones/graph.h"

#include <string.h>

/* What the lists and tables take for a node or a state, beside its own data. */
enum { OVERHEAD = 160, MEGABYTE = 1024 * 1024, WORD_BITS = 32 };

ZoneGraph *zone_graph_new(Arena *arena, Strider *strider, const EngineOptions *options,
                          bool uses_inclusion) {
  const guint width = strider_width(strider);
  ZoneGraph *graph = ARENA_NEW(arena, ZoneGraph);
  *graph = (ZoneGraph){.arena = arena,
                       .strider = strider,
                       .options = options,
                       .uses_inclusion = uses_inclusion,
                       .pacer.budget = &options->budget,
                       .next = NO_INDEX,
                       .state = ARENA_ARRAY(arena, gint32, width),
                       .bits = ARENA_ARRAY(arena, guint8, width),
                       .offsets = ARENA_ARRAY(arena, gint32, width),
                       .packed_states = catalogue_new(arena),
                       .packed_nodes = catalogue_new(arena),
                       .scratch = zone_new(arena, strider_timekeeper(strider)->size)};
  for (guint i = 0; i < width; i++) {
    const Range range = strider_range(strider, i);
    graph->offsets[i] = range.min;
    if (!range_is_constant(range))
      graph->bits[i] = (guint8)g_bit_storage((guint)range.max - (guint)range.min);
  }
  return graph;
}

/* ---- States ---- */

static guint number_of_state(ZoneGraph *graph, const gint32 *state) {
  const guint width = strider_width(graph->strider);
  guint64 pending = 0;
  guint count = 0;
  graph->packed.len = 0;
  for (guint i = 0; i < width; i++) {
    if (graph->bits[i] == 0)
      continue;
    pending |= (guint64)((guint)state[i] - (guint)graph->offsets[i]) << count;
    count += graph->bits[i];
    if (count >= WORD_BITS) {
      LIST_PUSH(graph->arena, graph->packed, (guint)pending);
      pending >>= WORD_BITS;
      count -= WORD_BITS;
    }
  }
  LIST_PUSH(graph->arena, graph->packed, (guint)pending);
  const guint number = catalogue_number(&graph->packed_states, graph->packed);
  if (number == graph->states.len) {
    const Regime *regime = timekeeper_regime(strider_timekeeper(graph->strider), state);
    LIST_PUSH(graph->arena, graph->states, ((ZoneState){regime, NO_INDEX}));
    graph->bytes += OVERHEAD + graph->packed.len * sizeof(guint);
  }
  return number;
}

const gint32 *zone_graph_state(ZoneGraph *graph, guint node) {
  const guint *words = graph->packed_states.lists.items[graph->nodes.items[node].state].items;
  const guint width = strider_width(graph->strider);
  guint64 pending = 0;
  guint count = 0;
  for (guint i = 0; i < width; i++) {
    const guint bits = graph->bits[i];
    if (count < bits) {
      pending |= (guint64)*words++ << count;
      count += WORD_BITS;
    }
    graph->state[i] =
        (gint32)((guint)(pending & (((guint64)1 << bits) - 1)) + (guint)graph->offsets[i]);
    pending >>= bits;
    count -= bits;
  }
  return graph->state;
}

/* ---- Nodes ---- */

static guint add_node(ZoneGraph *graph, guint state, Zone zone, guint depth) {
  ZoneState *shared = &graph->states.items[state];
  LIST_PUSH(graph->arena, graph->nodes,
            ((ZoneNode){.state = state,
                        .zone = zone,
                        .parent = graph->current,
                        .ordinal = graph->ordinal - 1,
                        .depth = depth,
                        .sibling = shared->first}));
  graph->stored++;
  graph->bytes += OVERHEAD + zone_bytes(zone.size);
  return shared->first = graph->nodes.len - 1;
}

/* Where no step is eager, a run that is found is a shortest one. So there a node is expanded even
 * though a deeper one covers it. */
static guint add_unless_included(ZoneGraph *graph, guint state, guint depth) {
  for (guint *link = &graph->states.items[state].first; *link != NO_INDEX;) {
    ZoneNode *known = &graph->nodes.items[*link];
    if (zone_includes(known->zone, graph->scratch))
      return *link;
    if (!zone_includes(graph->scratch, known->zone)) {
      link = &known->sibling;
      continue;
    }
    known->is_covered = true;
    known->is_dropped = known->depth == depth || strider_takes_eager_steps(graph->strider);
    graph->stored--;
    *link = known->sibling;
  }
  return add_node(graph, state, zone_clone(graph->arena, graph->scratch), depth);
}

static guint add_unless_equal(ZoneGraph *graph, guint state, guint depth) {
  const Zone zone = graph->scratch;
  graph->packed.len = 0;
  for (gsize i = 0; i <= zone_bytes(zone.size) / sizeof(guint); i++)
    LIST_PUSH(graph->arena, graph->packed, state);
  memcpy(graph->packed.items, zone.bounds, zone_bytes(zone.size));
  const guint number = catalogue_number(&graph->packed_nodes, graph->packed);
  if (number < graph->nodes.len)
    return number;
  void *kept = graph->packed_nodes.lists.items[number].items;
  return add_node(graph, state, (Zone){kept, zone.size}, depth);
}

guint zone_graph_add(ZoneGraph *graph, const TimedStride *stride, bool *is_new) {
  graph->ordinal++;
  graph->has_held_back |= stride->outcome == OUTCOME_HELD_BACK;
  *is_new = false;
  if (!stride->state)
    return NO_INDEX;
  const guint state = number_of_state(graph, stride->state);
  const guint depth = graph->current == NO_INDEX ? 0 : graph->nodes.items[graph->current].depth + 1;
  const guint count = graph->nodes.len;
  zone_assign(graph->scratch, stride->zone);
  regime_settle(graph->states.items[state].regime, graph->scratch);
  const guint node = graph->uses_inclusion ? add_unless_included(graph, state, depth)
                                           : add_unless_equal(graph, state, depth);
  *is_new = node == count;
  return node;
}

void zone_graph_expand(ZoneGraph *graph, guint node, StrideFunction *hear, void *data) {
  graph->current = node;
  graph->ordinal = 0;
  if (node == NO_INDEX)
    strider_start(graph->strider, hear, data);
  else
    strider_expand(graph->strider, zone_graph_state(graph, node), zone_graph_regime(graph, node),
                   graph->nodes.items[node].zone, hear, data);
}

bool zone_graph_is_at_limit(ZoneGraph *graph) {
  const EngineOptions *options = graph->options;
  const guint64 megabytes = graph->bytes / MEGABYTE;
  if (options->max_states != 0 && graph->nodes.len > options->max_states)
    graph->pacer.stopped = "the limit on states was reached";
  if (options->budget.memory_mb != 0 && megabytes >= options->budget.memory_mb)
    graph->pacer.stopped = "the memory limit was reached";
  if (graph->pacer.last_look > graph->next_report) {
    graph->next_report = graph->pacer.last_look + G_USEC_PER_SEC / 5;
    budget_report(&options->budget,
                  (Progress){"explore", graph->stored, LIST_LAST(graph->nodes).depth, megabytes});
  }
  return pacer_must_stop(&graph->pacer);
}

bool zone_graph_expand_next(ZoneGraph *graph, StrideFunction *hear, void *data) {
  if (graph->next == NO_INDEX) {
    graph->next = 0;
    zone_graph_expand(graph, NO_INDEX, hear, data);
    return true;
  }
  while (graph->next < graph->nodes.len && graph->nodes.items[graph->next].is_dropped)
    graph->next++;
  if (graph->next == graph->nodes.len || zone_graph_is_at_limit(graph))
    return false;
  zone_graph_expand(graph, graph->next++, hear, data);
  return true;
}

/* ---- Paths ---- */

typedef struct {
  ZoneGraph *graph;
  guint ordinal;
  LegList *legs;
} Retrace;

static bool hear_again(const TimedStride *stride, void *data) {
  const Retrace *retrace = data;
  ZoneGraph *graph = retrace->graph;
  if (graph->ordinal++ < retrace->ordinal)
    return true;
  const Regime *before =
      graph->current == NO_INDEX ? NULL : zone_graph_regime(graph, graph->current);
  LIST_PUSH(graph->arena, *retrace->legs, leg_of(graph->arena, before, stride));
  return false;
}

void zone_graph_retrace(ZoneGraph *graph, guint source, guint ordinal, LegList *legs) {
  zone_graph_expand(graph, source, hear_again, &(Retrace){graph, ordinal, legs});
}

void zone_graph_retrace_path(ZoneGraph *graph, guint node, LegList *legs) {
  IndexList backwards = {0};
  for (; node != NO_INDEX; node = graph->nodes.items[node].parent)
    LIST_PUSH(graph->arena, backwards, node);
  for (guint i = backwards.len; i-- > 0;) {
    const ZoneNode *on_path = &graph->nodes.items[backwards.items[i]];
    zone_graph_retrace(graph, on_path->parent, on_path->ordinal, legs);
  }
}
