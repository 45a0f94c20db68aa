/* The zone graph as far as it has been built, breadth first: its nodes, the queue of those that
 * wait, and the limits on both. */
#ifndef HUGOC_ENGINES_ZONES_GRAPH_H
#define HUGOC_ENGINES_ZONES_GRAPH_H

#include "src/engines/zones/schedule.h"

typedef struct {
  guint state; /* the number of its state */
  Zone zone;
  guint parent, ordinal; /* it came as that stride of that node; NO_INDEX is the start */
  guint depth;
  guint sibling; /* the next one of its state that is not covered */
  bool is_covered;
  bool is_dropped; /* it need not be expanded */
} ZoneNode;

typedef struct {
  const Regime *regime;
  guint first; /* of its nodes */
} ZoneState;

typedef struct {
  Arena *arena;
  Strider *strider;
  const EngineOptions *options;
  /* A node whose zone another includes stands for nothing more, which is unsound for cycles. */
  bool uses_inclusion;
  Pacer pacer;
  LIST(ZoneNode) nodes;
  LIST(ZoneState) states;
  guint64 stored; /* the nodes that are not covered */
  guint64 bytes;  /* its users add what they keep beside it */
  bool has_held_back;

  /* The node that is being expanded, its state, and how many strides it has had */
  guint current, ordinal;
  gint32 *state;

  guint next;
  gint64 next_report;
  guint8 *bits; /* by integer of a state */
  gint32 *offsets;
  Catalogue packed_states, packed_nodes;
  IndexList packed;
  Zone scratch;
} ZoneGraph;

/* It lives in `arena`. */
ZoneGraph *zone_graph_new(Arena *arena, Strider *strider, const EngineOptions *options,
                          bool uses_inclusion);

/* Tells of the strides of the next node that waits, or first of the start. False if none waits, or
 * a limit is reached: `pacer.stopped` then says which. */
bool zone_graph_expand_next(ZoneGraph *graph, StrideFunction *hear, void *data);
/* The two halves of that. */
bool zone_graph_is_at_limit(ZoneGraph *graph);
void zone_graph_expand(ZoneGraph *graph, guint node, StrideFunction *hear, void *data);
/* For `hear`, which must call it for every stride. Returns a node that holds the stride's target,
 * or NO_INDEX if it has none. */
guint zone_graph_add(ZoneGraph *graph, const TimedStride *stride, bool *is_new);

static inline const Regime *zone_graph_regime(const ZoneGraph *graph, guint node) {
  return graph->states.items[graph->nodes.items[node].state].regime;
}

/* Valid until the next call on the graph. */
const gint32 *zone_graph_state(ZoneGraph *graph, guint node);

/* Only parents are stored, so these find the strides again. They append to `legs`. */
void zone_graph_retrace(ZoneGraph *graph, guint source, guint ordinal, LegList *legs);
void zone_graph_retrace_path(ZoneGraph *graph, guint node, LegList *legs);

#endif
