/* k-induction: proves what the last few steps explain, however many states there are. */
#ifndef HUGOC_ENGINES_SYMBOLIC_SAT_INDUCTION_H
#define HUGOC_ENGINES_SYMBOLIC_SAT_INDUCTION_H

#include "src/engines/symbolic/sat/unroll.h"

/* No open target may be reached within `bound` solver steps. Proves the largest
 * set of them that keep one another out of reach after that, if it is easy. */
void induction_try(const Netlist *netlist, Effort *effort, StatusTable *statuses, guint bound);

#endif
