/* Explains why a scenario is unsatisfiable, whichever engine proved it. */
#ifndef HUGOC_EXPLAIN_WHY_NOT_WHY_NOT_H
#define HUGOC_EXPLAIN_WHY_NOT_WHY_NOT_H

#include "src/explain/search/probe.h"

/* It lives in `arena`. NULL only if the design or the observer is past the limits.
 * Only if the scenario `is_wanted` are options tried that would give a match. */
const WhyNot *explain_unsatisfiable(Arena *arena, Probe probe, const ScenarioOptions *options,
                                    bool is_wanted);

#endif
