/* Every configuration of a design with the steps between them, unreduced. The checks of a review
 * ask what can still be reached from a configuration, which no engine tells. */
#ifndef HUGOC_REVIEW_SPACE_H
#define HUGOC_REVIEW_SPACE_H

#include "base/budget.h"
#include "statemachines/run.h"

typedef struct {
  guint action, target;
} SpaceEdge;

typedef struct {
  guint parent, action; /* of a shortest run to it */
  guint first_edge, edge_count;
  const UmlSignal *waiting; /* the first input message of a machine, or NULL */
  bool is_open;             /* some of its steps are not among its edges */
} SpaceNode;

typedef struct SpaceStates SpaceStates;

typedef struct {
  const Design *design;
  LIST(SpaceNode) nodes; /* breadth first, from the start */
  LIST(SpaceEdge) edges;
  bool *is_covered;      /* by coverable */
  const char *cut_short; /* why configurations may be missing, or NULL */
  bool is_bounded;       /* a full queue held back a message from the environment */
  bool has_sends;        /* by a machine */
  SpaceStates *states;
} Space;

typedef struct {
  Budget budget;
  guint64 max_states;
  guint queue_size; /* 0: the queues grow */
} SpaceLimits;

/* Lives in `arena`. NULL after an error. */
Space *space_explore(Arena *arena, const UmlModel *model, const SpaceLimits *limits,
                     Diagnostics *diagnostics);

/* FOR_EACH (SpaceEdge edge, space_edges(space, node)) */
typedef LIST(SpaceEdge) SpaceEdgeList;
SpaceEdgeList space_edges(const Space *space, guint node);
const Origin *space_origin(const Space *space, SpaceEdge edge);
/* Whether the step takes a message from its object's queue. */
bool origin_reads_queue(const Origin *origin);

bool space_is_active(const Space *space, guint node, const UmlObject *object,
                     const UmlVertex *vertex);
bool space_has_terminated(const Space *space, guint node, const UmlObject *object);
/* The last of the object's active vertices, which holds no other; NULL if there is none. */
const UmlVertex *space_innermost(const Space *space, guint node, const UmlObject *object);

/* Marks each node from which a marked one can be reached. */
void space_spread_back(const Space *space, bool *is_marked);
/* Marks `node`, and all that can be reached from it. */
void space_spread(const Space *space, guint node, bool *is_marked);

/* A shortest run to the node, which then repeats the actions of `cycle`, if there are any. */
const Run *space_run_to(Arena *arena, const Space *space, guint node, IndexList cycle);

#endif
