/* From a trail to the actions of the step system. */
#ifndef HUGOC_ENGINES_SPIN_PAN_RETRANSLATE_H
#define HUGOC_ENGINES_SPIN_PAN_RETRANSLATE_H

#include "src/engines/spin/pan/trail.h"
#include "src/engines/spin/promela/promela.h"

/* Follows the trail in the interpreter. Each goal that it meets, and that has no
 * finding yet, is answered with a witness from `arena`. A trail that is no run of
 * the model, or that meets no goal, is a HUGOC_ERROR_USAGE. */
bool retranslate(Arena *arena, const Promela *promela, const TransitionTable *table,
                 const char *trail_text, gsize length, Answer *answers, GError **error);

#endif
