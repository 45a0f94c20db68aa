/* Doubts a pass whose property or conditions name a state that is never entered, while one of
 * nearly the same name is. */
#ifndef HUGOC_EXPLAIN_DOUBTS_STATE_H
#define HUGOC_EXPLAIN_DOUBTS_STATE_H

#include "src/explain/search/side_search.h"

void doubt_named_states(Allowance *allowance);

#endif
