/* Doubts the check `assert` for each assertion that holds because no run gets to it. */
#ifndef HUGOC_EXPLAIN_DOUBTS_ASSERTION_H
#define HUGOC_EXPLAIN_DOUBTS_ASSERTION_H

#include "src/explain/search/side_search.h"

void doubt_assertions(Allowance *allowance);

#endif
