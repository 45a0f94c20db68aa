/* Doubts a property that has passed because a premise of it is never true. */
#ifndef HUGOC_EXPLAIN_DOUBTS_PROPERTY_H
#define HUGOC_EXPLAIN_DOUBTS_PROPERTY_H

#include "src/explain/search/side_search.h"

void doubt_premises(Allowance *allowance);

#endif
