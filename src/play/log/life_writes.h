/* Tells what an action writes only to begin or end an object from what it writes besides. */
#ifndef HUGOC_PLAY_LOG_LIFE_WRITES_H
#define HUGOC_PLAY_LOG_LIFE_WRITES_H

#include "src/play/core/actors.h"
#include "statemachines/lower/design.h"

/* By action: the latter. The attributes that `new` gives are of the former. It lives in `arena`. */
const IndexSet *find_plain_writes(Arena *arena, const Design *design, const Footprint *footprints);

#endif
