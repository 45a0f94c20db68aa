/* The built-in search of a timed system, over zones. Its witnesses have their times. */
#ifndef HUGOC_ENGINES_ZONES_ZONES_H
#define HUGOC_ENGINES_ZONES_ZONES_H

#include "src/engines/engine.h"

EngineFunction zones_solve;

/* As explore_along(). The guide's own times and waits count for nothing: it is followed at any
 * times that the clocks allow. */
void zones_along(Arena *arena, const Query *query, const Witness *guide,
                 const EngineOptions *options, Answer *answers);

/* Gives times to a witness that has no loop and no waits. False if the clocks allow none. */
bool zones_schedule(Arena *arena, const System *system, Witness *witness);

#endif
