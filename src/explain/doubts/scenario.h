/* The doubts about a scenario that has passed. */
#ifndef HUGOC_EXPLAIN_DOUBTS_SCENARIO_H
#define HUGOC_EXPLAIN_DOUBTS_SCENARIO_H

#include "src/explain/search/inquiry.h"

void doubt_scenario(const Inquiry *inquiry);

#endif
