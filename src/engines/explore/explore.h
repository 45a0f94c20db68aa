/* The built-in explicit search. Breadth first, so that without eager steps a
 * finite witness is a shortest one. */
#ifndef HUGOC_ENGINES_EXPLORE_EXPLORE_H
#define HUGOC_ENGINES_EXPLORE_EXPLORE_H

#include "src/engines/engine.h"

EngineFunction explore_solve;

#endif
