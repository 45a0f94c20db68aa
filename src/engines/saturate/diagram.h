/* Multi-valued decision diagrams: sets of vectors that have a number for each level, from some
 * level down to 1. No level is skipped, and equal sets are the same node. Nothing is freed. */
#ifndef HUGOC_ENGINES_SATURATE_DIAGRAM_H
#define HUGOC_ENGINES_SATURATE_DIAGRAM_H

#include "src/engines/saturate/lookup.h"

typedef guint Node;

/* The empty set of any level, and the other set of level 0. */
enum { NODE_EMPTY, NODE_END };

typedef struct {
  guint local;
  Node child; /* not empty */
} Edge;

typedef struct {
  const Edge *items; /* by ascending `local`; they never move */
  guint len;
} Edges;

typedef struct Diagram Diagram;

/* It lives in the room's arena. */
Diagram *diagram_new(Room *room);
Node diagram_node(Diagram *diagram, Edges edges);
Edges diagram_edges(const Diagram *diagram, Node node);
guint diagram_size(const Diagram *diagram);

Node diagram_union(Diagram *diagram, Node a, Node b);
/* `vector` is indexed by level. */
bool diagram_contains(const Diagram *diagram, Node node, guint level, const guint *vector);

/* By level, the nodes that `root`, of level `top`, leads to. */
IndexList *diagram_layers(Diagram *diagram, Node root, guint top);
/* How many vectors the root of `layers` has, in decimal, without those whose local state at
 * level 1 is in `ignored`. NULL if the room ran out. */
const char *diagram_count(Diagram *diagram, const IndexList *layers, guint top, IndexSet ignored);

#endif
