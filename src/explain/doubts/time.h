/* Doubts that time casts on a verdict. */
#ifndef HUGOC_EXPLAIN_DOUBTS_TIME_H
#define HUGOC_EXPLAIN_DOUBTS_TIME_H

#include "src/explain/search/side_search.h"

/* For a timed pass that no run shows: time can stop, and what would come later is not seen. */
void doubt_timelock(Allowance *allowance);

/* For a verdict that is not timed and has a run: the drawn durations rule that run out. */
void doubt_ruled_out(Allowance *allowance);

#endif
