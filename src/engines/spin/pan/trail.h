/* Reads the files in which Spin speaks of transitions by number: trails, and the
 * table pan.t. Neither text is trusted, and neither need end in a zero byte. */
#ifndef HUGOC_ENGINES_SPIN_PAN_TRAIL_H
#define HUGOC_ENGINES_SPIN_PAN_TRAIL_H

#include "statemachines/run.h"

typedef struct {
  IndexList transitions;
  guint cycle; /* the index at which the cycle starts, or NO_LOOP */
} Trail;

bool trail_parse(Arena *arena, const char *text, gsize length, Trail *trail, GError **error);

/* Transition numbers, ascending. That is the order of the Promela text. */
typedef struct {
  IndexList all, d_steps;
} TransitionTable;

TransitionTable transition_table_parse(Arena *arena, const char *text, gsize length);
/* Where `transition` stands in one of its lists; false if it is not there. */
bool transition_find(IndexList list, guint transition, guint *position);

#endif
