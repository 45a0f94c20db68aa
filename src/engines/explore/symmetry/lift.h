/* Turns a run through representatives into one of the system. */
#ifndef HUGOC_ENGINES_EXPLORE_SYMMETRY_LIFT_H
#define HUGOC_ENGINES_EXPLORE_SYMMETRY_LIFT_H

#include "src/engines/explore/symmetry/symmetry.h"
#include "src/engines/tables/tables.h"

/* In place of an action: here the search went on from the representative. */
#define SORTED NO_ACTION

/* The new actions live in `arena`. A loop is repeated until every object is back in its place.
 * The witness is of no use if `pacer` says stop. */
void lift_witness(Arena *arena, Tables *tables, const Symmetry *symmetry, Witness *witness,
                  Pacer *pacer);

#endif
