/* The edges of a search, kept to find a cycle through a recurrent one. */
#ifndef HUGOC_ENGINES_EXPLORE_GRAPH_H
#define HUGOC_ENGINES_EXPLORE_GRAPH_H

#include "base/budget.h"

typedef struct Graph Graph;

Graph *graph_new(void);
void graph_free(Graph *graph);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Graph, graph_free)

/* Nodes are closed in order from 0, each after its edges have been added. */
void graph_add_edge(Graph *graph, guint32 target, bool is_recurrent);
void graph_close_node(Graph *graph);
/* Including what graph_find_cycle() takes. */
guint64 graph_bytes(const Graph *graph);
bool graph_is_full(const Graph *graph);

/* A cycle among the closed nodes, as an array of guint32 whose first and last are
 * the same and whose first edge is recurrent; NULL if there is none. It starts as
 * early as any does, and is as short as any through that edge. NULL too if `pacer`
 * stops it. */
GArray *graph_find_cycle(const Graph *graph, Pacer *pacer);

#endif
