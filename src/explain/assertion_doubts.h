/* Doubts the check `assert` for each assertion that holds because no run gets to it. */
#ifndef HUGOC_EXPLAIN_ASSERTION_DOUBTS_H
#define HUGOC_EXPLAIN_ASSERTION_DOUBTS_H

#include "src/explain/side_search.h"

void doubt_assertions(Allowance *allowance);

#endif
