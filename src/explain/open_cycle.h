/* Makes the cycle of a run close, where data that no check depends on differs from round to round.
 */
#ifndef HUGOC_EXPLAIN_OPEN_CYCLE_H
#define HUGOC_EXPLAIN_OPEN_CYCLE_H

#include "src/check/result.h"

/* Takes out of the result's run, which nothing else may share, each attribute and the arguments of
 * each signal that differ at the two ends of its cycle. A hint names them. */
void hide_open_data(Arena *arena, Result *result);

#endif
