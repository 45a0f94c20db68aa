/* The built-in explicit search. Breadth first, so that without eager steps a
 * finite witness is a shortest one. */
#ifndef HUGOC_ENGINES_EXPLORE_EXPLORE_H
#define HUGOC_ENGINES_EXPLORE_EXPLORE_H

#include "src/engines/engine.h"

EngineFunction explore_solve;

/* The same search along one run only: this is how a witness is checked. An answer's
 * own witness ends where its goal is first met, and its loop is closed. */
void explore_along(Arena *arena, const Query *query, const Witness *guide,
                   const EngineOptions *options, Answer *answers);

#endif
