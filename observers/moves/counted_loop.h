/* The weak loop over a basic interaction: each lifeline goes through its events on its own, and
 * has a counter. */
#ifndef HUGOC_OBSERVERS_MOVES_COUNTED_LOOP_H
#define HUGOC_OBSERVERS_MOVES_COUNTED_LOOP_H

#include "observers/moves/node.h"

/* At most `drift` rounds are under way. With `is_exact` no run needs more; else a move that
 * would begin another overflows. */
Node *node_counted_loop(Builder *builder, const Term *term, guint drift, bool is_exact);

#endif
