/* The reachable configurations as a decision diagram, by saturation (Ciardo, Marmorstein and
 * Siminiceanu): a node is closed under all the rules that begin at its level before it is stored.
 */
#ifndef HUGOC_ENGINES_SATURATE_SATURATION_H
#define HUGOC_ENGINES_SATURATE_SATURATION_H

#include "src/engines/saturate/diagram.h"
#include "src/engines/saturate/steps.h"

typedef struct Saturation Saturation;

/* It lives in the room's arena. */
Saturation *saturation_new(Room *room, const Levels *levels, Diagram *diagram, Relation *relation,
                           Steps *steps);

Node saturation_reach(Saturation *saturation);

/* The actions of a run to a configuration that has been reached, in `arena`. `vector` has its
 * local states by level, and is used up. */
IndexList saturation_run_to(Saturation *saturation, Arena *arena, guint *vector);

#endif
