/* Lists the states of a small design breadth first, with the SAT solver on a
 * single step. A long unrolling cannot see that many runs meet in the same few
 * states, so it slows down where this does not. If the list ends, it is a proof. */
#ifndef HUGOC_ENGINES_SYMBOLIC_SAT_ENUMERATION_H
#define HUGOC_ENGINES_SYMBOLIC_SAT_ENUMERATION_H

#include "src/engines/symbolic/sat/unroll.h"

typedef struct Enumeration Enumeration;

/* Lives in `arena`, and costs nothing until it advances. It looks at runs of 1 to
 * `bound` solver steps, and finds shortest ones. */
Enumeration *enumeration_new(Arena *arena, const Netlist *netlist, Effort *effort, guint bound);

/* Calls the solver at most `calls` times, and not at all once there are too many
 * states. The initial state must reach no open target. */
void enumeration_advance(Enumeration *enumeration, StatusTable *statuses, guint calls);

#endif
