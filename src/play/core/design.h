/* The design of a plan, in the form in which it is played. */
#ifndef HUGOC_PLAY_CORE_DESIGN_H
#define HUGOC_PLAY_CORE_DESIGN_H

#include "src/check/plan.h"

/* Unreduced, with queues that grow unless the user has given a size. The environment plays the
 * lifelines of `scenario`, which may be NULL. NULL after an error. */
Design *design_to_play(Arena *arena, const Plan *plan, const UmlInteraction *scenario,
                       Diagnostics *diagnostics);

#endif
