/* Finds a configuration from which time cannot pass every bound. */
#ifndef HUGOC_ENGINES_ZONES_TIMELOCK_H
#define HUGOC_ENGINES_ZONES_TIMELOCK_H

#include "src/engines/engine.h"

/* The witness goes on from there, into a loop that takes no time. A configuration is none if it can
 * come to a step that fails or is held back, and that time waits for. */
Answer zones_find_timelock(Arena *arena, const System *system, const EngineOptions *options);

#endif
