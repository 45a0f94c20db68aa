/* Hints at what else than the design may make a `neg` or `assert` fail. */
#ifndef HUGOC_EXPLAIN_FAILURES_SCENARIO_HINTS_H
#define HUGOC_EXPLAIN_FAILURES_SCENARIO_HINTS_H

#include "src/explain/search/side_search.h"

/* For a scenario that a run violates. */
void hint_at_scenario(Allowance *allowance);

#endif
