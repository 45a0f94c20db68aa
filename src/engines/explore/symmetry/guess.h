/* Makes roles of the clues. */
#ifndef HUGOC_ENGINES_EXPLORE_SYMMETRY_GUESS_H
#define HUGOC_ENGINES_EXPLORE_SYMMETRY_GUESS_H

#include "src/engines/explore/symmetry/roles.h"

/* They live in `arena`. NULL if no two processes may be alike. */
const Roles *guess_roles(Arena *arena, const Partition *partition);

#endif
