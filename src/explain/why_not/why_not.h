/* Explains why a scenario is unsatisfiable, whichever engine proved it. */
#ifndef HUGOC_EXPLAIN_WHY_NOT_WHY_NOT_H
#define HUGOC_EXPLAIN_WHY_NOT_WHY_NOT_H

#include "src/explain/search/probe.h"

/* It lives in `arena`. NULL only if the design or the observer is past the limits.
 * Unless the scenario is forbidden, options are tried that would give a match. `result` must have
 * its measurements. */
const WhyNot *explain_unsatisfiable(Arena *arena, Probe probe, const ScenarioOptions *options,
                                    const Result *result);

#endif
