/* Finds a cycle of the zone graph that is accepted, and in which time passes every bound.
 *
 * Herbreteau, Srivathsan and Walukiewicz, Efficient Emptiness Check for Timed Büchi Automata: time
 * can do so exactly if the cycle restarts each clock that it bounds from above, and has a node in
 * which time may pass without spoiling a later test for 0. That takes no further clock. */
#ifndef HUGOC_ENGINES_ZONES_CYCLES_H
#define HUGOC_ENGINES_ZONES_CYCLES_H

#include "src/engines/zones/graph.h"

typedef struct Cycles Cycles;

/* For a graph that does not use inclusion, in its arena. */
Cycles *cycles_new(ZoneGraph *graph);
/* The stride of the graph's current node that has just been added, and led to `target`. */
void cycles_add_edge(Cycles *cycles, const TimedStride *stride, guint target);

/* Among the edges so far. If there is one, `legs` gets the way there, and from `loop` on the
 * cycle. It finds none once the graph's pacer says to stop. */
bool cycles_find(Cycles *cycles, LegList *legs, guint *loop);

#endif
