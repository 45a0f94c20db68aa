#include "src/engines/explore/graph.h"

#define RECURRENT 0x80000000U

struct Graph {
  GArray *edges;  /* targets, with RECURRENT set where they are */
  GArray *starts; /* where each node's edges begin, and where the last one's end */
  bool has_recurrent;
};

Graph *graph_new(void) {
  Graph *graph = g_new0(Graph, 1);
  graph->edges = g_array_new(FALSE, FALSE, sizeof(guint32));
  graph->starts = g_array_new(FALSE, FALSE, sizeof(guint32));
  graph_close_node(graph);
  return graph;
}

void graph_free(Graph *graph) {
  if (!graph)
    return;
  g_array_unref(graph->edges);
  g_array_unref(graph->starts);
  g_free(graph);
}

void graph_add_edge(Graph *graph, guint32 target, bool is_recurrent) {
  const guint32 edge = target | (is_recurrent ? RECURRENT : 0);
  graph->has_recurrent |= is_recurrent;
  g_array_append_val(graph->edges, edge);
}

void graph_close_node(Graph *graph) { g_array_append_val(graph->starts, graph->edges->len); }

guint64 graph_bytes(const Graph *graph) {
  return ((guint64)graph->edges->len * 2 + (guint64)graph->starts->len * 7) * sizeof(guint32);
}

bool graph_is_full(const Graph *graph) { return graph->edges->len > 1U << 28; }

static guint32 node_count(const Graph *graph) { return graph->starts->len - 1; }
static guint32 first_edge(const Graph *graph, guint32 node) {
  return g_array_index(graph->starts, guint32, node);
}
static guint32 edge_at(const Graph *graph, guint32 edge) {
  return g_array_index(graph->edges, guint32, edge);
}

/* Tarjan's algorithm, without recursion. */
typedef struct {
  const Graph *graph;
  guint32 *order, *low; /* 0 until visited */
  guint32 *component;   /* its root plus 1, or 0 while the node is on `open` */
  guint32 *open, *path, *next_edge;
  guint32 visited, open_count, depth;
} Tarjan;

static void open_node(Tarjan *tarjan, guint32 node) {
  tarjan->order[node] = tarjan->low[node] = ++tarjan->visited;
  tarjan->open[tarjan->open_count++] = node;
  tarjan->path[tarjan->depth] = node;
  tarjan->next_edge[tarjan->depth++] = first_edge(tarjan->graph, node);
}

static void advance(Tarjan *tarjan) {
  const guint32 node = tarjan->path[tarjan->depth - 1];
  guint32 *edge = &tarjan->next_edge[tarjan->depth - 1];
  if (*edge < first_edge(tarjan->graph, node + 1)) {
    const guint32 target = edge_at(tarjan->graph, *edge) & ~RECURRENT;
    const bool is_closed = target < node_count(tarjan->graph);
    if (is_closed && tarjan->order[target] == 0) {
      open_node(tarjan, target); /* the edge is looked at again on the way back */
      return;
    }
    if (is_closed && tarjan->component[target] == 0)
      tarjan->low[node] = MIN(tarjan->low[node], tarjan->low[target]);
    ++*edge;
    return;
  }
  tarjan->depth--;
  while (tarjan->low[node] == tarjan->order[node] && tarjan->component[node] == 0)
    tarjan->component[tarjan->open[--tarjan->open_count]] = node + 1;
}

static guint32 *find_components(const Graph *graph, Pacer *pacer) {
  const guint32 count = node_count(graph);
  g_autofree guint32 *memory = g_new0(guint32, (gsize)count * 5);
  Tarjan tarjan = {.graph = graph, .component = g_new0(guint32, count), .order = memory};
  tarjan.low = tarjan.order + count;
  tarjan.open = tarjan.low + count;
  tarjan.path = tarjan.open + count;
  tarjan.next_edge = tarjan.path + count;
  for (guint32 node = 0; node < count && !pacer->stopped; node++) {
    if (tarjan.order[node] == 0)
      open_node(&tarjan, node);
    while (tarjan.depth > 0 && !pacer_must_stop(pacer))
      advance(&tarjan);
  }
  return tarjan.component;
}

/* The edge from `source` to `target`, and a shortest way back. */
static GArray *cycle_through(const Graph *graph, guint32 source, guint32 target, Pacer *pacer) {
  const guint32 count = node_count(graph);
  g_autofree guint32 *before = g_new0(guint32, count); /* plus 1 */
  g_autofree guint32 *queue = g_new0(guint32, count);
  guint32 length = 0;
  queue[length++] = target;
  before[target] = source + 1;
  for (guint32 head = 0; head < length && before[source] == 0; head++) {
    if (pacer_must_stop(pacer))
      return NULL;
    for (guint32 edge = first_edge(graph, queue[head]); edge < first_edge(graph, queue[head] + 1);
         edge++) {
      const guint32 next = edge_at(graph, edge) & ~RECURRENT;
      if (next < count && before[next] == 0) {
        before[next] = queue[head] + 1;
        queue[length++] = next;
      }
    }
  }
  length = 0;
  for (guint32 node = source; node != target; node = before[node] - 1)
    queue[length++] = node;
  GArray *cycle = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_array_append_val(cycle, source);
  g_array_append_val(cycle, target);
  while (length > 0)
    g_array_append_vals(cycle, &queue[--length], 1);
  return cycle;
}

GArray *graph_find_cycle(const Graph *graph, Pacer *pacer) {
  const guint32 count = node_count(graph);
  if (!graph->has_recurrent || count == 0)
    return NULL;
  g_autofree guint32 *component = find_components(graph, pacer);
  for (guint32 node = 0; node < count && !pacer_must_stop(pacer); node++) {
    for (guint32 edge = first_edge(graph, node); edge < first_edge(graph, node + 1); edge++) {
      const guint32 target = edge_at(graph, edge) & ~RECURRENT;
      if ((edge_at(graph, edge) & RECURRENT) && target < count &&
          component[target] == component[node])
        return cycle_through(graph, node, target, pacer);
    }
  }
  return NULL;
}
