/* Picks a representative for a configuration, by sorting the objects of each orbit by what it says
 * of them. Symmetric configurations nearly always get the same one; where they do not, a search
 * only stores more. The observer has no say. A sorter serves one thread. */
#ifndef HUGOC_ENGINES_EXPLORE_SYMMETRY_SORTER_H
#define HUGOC_ENGINES_EXPLORE_SYMMETRY_SORTER_H

#include "src/engines/explore/symmetry/symmetry.h"

typedef struct Sorter Sorter;

/* It lives in `arena`, and keeps the orbits that the symmetry has now. */
Sorter *sorter_new(Arena *arena, const Symmetry *symmetry, Locals *locals);

/* Changes `configuration` to its representative, and returns the renaming that does so, which is
 * valid until the next call. NULL if that needs a new local state, and it may not learn one. */
Renaming sorter_sort(Sorter *sorter, Local *configuration, bool may_learn);

/* The same without the renaming, and faster for a configuration that it has seen lately. */
bool sorter_represent(Sorter *sorter, Local *configuration, bool may_learn);

/* It may learn. */
void sorter_rename(Sorter *sorter, Renaming renaming, Local *configuration);

#endif
