/* The engine --saturate: it computes all reachable configurations as a decision diagram, and looks
 * for the goals in that. It takes no eager steps, and does not look for endless runs. */
#ifndef HUGOC_ENGINES_SATURATE_SATURATE_H
#define HUGOC_ENGINES_SATURATE_SATURATE_H

#include "src/engines/engine.h"

EngineFunction saturate_solve;

#endif
