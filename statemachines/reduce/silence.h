/* When an object can no longer send to a queue, as its states alone show. */
#ifndef HUGOC_STATEMACHINES_REDUCE_SILENCE_H
#define HUGOC_STATEMACHINES_REDUCE_SILENCE_H

#include "statemachines/system/system.h"

typedef struct Silence Silence;

/* It lives in `arena`. `is_private` tells, by variable, whether only its own process writes it. */
Silence *silence_new(Arena *arena, const System *system, const bool *is_private);

/* Where this is true, no action of `sender` that sends to `receiver` is enabled, and every step of
 * any process leaves it true. */
const Expr *silence_of(Silence *silence, guint sender, guint receiver);

#endif
