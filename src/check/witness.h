/* From what an engine claims to a run that can be shown. */
#ifndef HUGOC_CHECK_WITNESS_H
#define HUGOC_CHECK_WITNESS_H

#include "src/check/problem.h"

/* Whether the witness, replayed on the unreduced system, meets goal number `goal`. If
 * so, it is cut off where it first does. */
bool witness_confirm(const Problem *problem, guint goal, Witness *witness);
/* The same, but unknown if `budget` ends first. A loop is repeated until it closes, unless data
 * that nothing reads would make it long. */
Finding witness_confirm_within(const Problem *problem, guint goal, const Budget *budget,
                               Witness *witness);

/* Of a witness that need not be confirmed yet: it ends or loops, and so is more than a beginning.
 */
bool witness_is_whole_run(const Problem *problem, const Witness *witness);
/* Somewhere on its way, another step is held back. */
bool witness_passes_full_queue(const Problem *problem, const Witness *witness);

/* Replaces a confirmed witness by a shorter one, if one is found in about the
 * `seconds` that the first took, or in a moment. */
void witness_shorten(const Problem *problem, guint goal, const Answer *answer, double seconds,
                     Witness *witness);

#endif
