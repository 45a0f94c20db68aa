/* The doubts about a scenario that has passed. */
#ifndef HUGOC_EXPLAIN_SCENARIO_DOUBTS_H
#define HUGOC_EXPLAIN_SCENARIO_DOUBTS_H

#include "src/explain/inquiry.h"

void doubt_scenario(const Inquiry *inquiry);

#endif
