/* The weak loop over any operand. A window holds the rounds that are under way,
 * the latest first; one that is over drops out. A round that does without some
 * lifelines may yet begin before one that has, so there is a gap before each. */
#ifndef HUGOC_OBSERVERS_MOVES_WINDOW_LOOP_H
#define HUGOC_OBSERVERS_MOVES_WINDOW_LOOP_H

#include "observers/moves/node.h"

/* At most `drift` rounds are under way, and a move that would begin another overflows. */
Node *node_window_loop(Builder *builder, const Term *term, guint drift);

#endif
