/* From what an engine claims to a run that can be shown. */
#ifndef HUGOC_CHECK_WITNESS_H
#define HUGOC_CHECK_WITNESS_H

#include "src/check/problem.h"

/* Whether the witness, replayed on the unreduced system, meets goal number `goal`. If
 * so, it is cut off where it first does. */
bool witness_confirm(const Problem *problem, guint goal, Witness *witness);

/* Replaces a confirmed witness by a shorter one, if one is found in about the
 * `seconds` that the first took, or in a moment. */
void witness_shorten(const Problem *problem, guint goal, const Answer *answer, double seconds,
                     Witness *witness);

#endif
