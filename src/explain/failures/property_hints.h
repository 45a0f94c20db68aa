/* Hints at what else than the design may make a property fail. */
#ifndef HUGOC_EXPLAIN_FAILURES_PROPERTY_HINTS_H
#define HUGOC_EXPLAIN_FAILURES_PROPERTY_HINTS_H

#include "src/explain/search/side_search.h"

/* For a property that a run violates. */
void hint_at_property(Allowance *allowance);

#endif
