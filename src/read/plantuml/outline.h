/* A state diagram as it is written. What a name stands for, and where it lies,
 * is known only at the diagram's end: a declaration may follow the first use. */
#ifndef HUGOC_READ_PLANTUML_OUTLINE_H
#define HUGOC_READ_PLANTUML_OUTLINE_H

#include "src/read/plantuml/reader.h"

typedef struct Node Node;

/* The diagram, the inside of a state's braces, or a part of either between separators. */
typedef struct {
  Node *owner; /* NULL at the top */
  Place place;
  LIST(Node *) nodes; /* filled last */
  Node *initial, *final, *shallow_history, *deep_history;
} Area;
typedef LIST(Area *) AreaList;

struct Node {
  const char *id, *name; /* NULL for [*] and [H] */
  Place place;
  UmlVertexKind kind;
  bool is_region;
  bool is_placed; /* it stays in `area` */
  bool has_incoming, has_outgoing;
  Area *area;
  AreaList areas;
  LineList texts;
  UmlVertex *vertex; /* for the builder */
};

typedef struct {
  Node *source, *target;
  Place place;
  Line label;
} Edge;

struct Outline {
  AreaList areas;
  LIST(Node *) nodes;
  LIST(Edge) edges;
};

/* Gives the node the kind and the name that a declaration says. */
void declare_node(Reader *reader, Node *node, const Declaration *declaration, Place place);

Outline outline_state_diagram(Reader *reader, const Diagram *diagram);

#endif
