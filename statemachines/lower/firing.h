/* What firing a compound transition does: for each segment its exits, its
 * effect and its entries, in the order of PSSM. */
#ifndef HUGOC_STATEMACHINES_LOWER_FIRING_H
#define HUGOC_STATEMACHINES_LOWER_FIRING_H

#include "statemachines/lower/builder.h"

/* The ways to begin it: one, or for a join one for each segment that may come first. */
StmtList lower_firing(Builder *builder, const Compound *compound);

#endif
