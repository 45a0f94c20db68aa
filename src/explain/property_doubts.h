/* Doubts a property that has passed because a premise of it is never true. */
#ifndef HUGOC_EXPLAIN_PROPERTY_DOUBTS_H
#define HUGOC_EXPLAIN_PROPERTY_DOUBTS_H

#include "src/explain/side_search.h"

void doubt_premises(Allowance *allowance);

#endif
