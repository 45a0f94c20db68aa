/* Puts the Promela together: instructions, declarations, definitions, processes. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_GENERATE_H
#define HUGOC_ENGINES_SPIN_PROMELA_GENERATE_H

#include "src/engines/spin/promela/promela.h"

/* Lives in `arena`. NULL if `budget`, which is optional, ends first. */
const Promela *promela_new(Arena *arena, const Query *query, const Budget *budget);

#endif
