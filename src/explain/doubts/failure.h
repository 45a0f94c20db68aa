/* Doubts a proof that holds only as far as the runs go, where a step that fails ends one. */
#ifndef HUGOC_EXPLAIN_DOUBTS_FAILURE_H
#define HUGOC_EXPLAIN_DOUBTS_FAILURE_H

#include "src/explain/search/side_search.h"

/* The last step of `run` fails. */
void doubt_failing_step(const Inquiry *inquiry, const Run *run);
/* For an invariant or an LTL property. */
void doubt_failures(Allowance *allowance);

#endif
