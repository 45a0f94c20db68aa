/* Random walks from the start. They store nothing and prove nothing, but often meet a fault that
 * lies too deep for a search by levels. They find no endless run. The walks are always the same. */
#ifndef HUGOC_ENGINES_WALK_WALK_H
#define HUGOC_ENGINES_WALK_WALK_H

#include "src/engines/engine.h"

/* It ends when its budget does, after `max_states` steps if that is set, or once it has met some
 * goal and then no other for a while. */
EngineFunction walk_solve;

/* Walks for some tenths of a second at most, however large the system, and always the same way. The
 * query has one goal. */
Answer walk_briefly(Arena *arena, const Query *query, const Budget *budget);

#endif
