/* Why not, where the design can do all that is drawn, and only the time is wrong. */
#ifndef HUGOC_EXPLAIN_WHY_NOT_MISTIMED_H
#define HUGOC_EXPLAIN_WHY_NOT_MISTIMED_H

#include "src/explain/search/probe.h"

/* A run that matches the probe's scenario but for its durations, replayed; NULL if none is found.
 * `problem` gets what it is a run of. All lives in `arena`. */
const Run *find_mistimed_run(Arena *arena, const Probe *probe, const ScenarioOptions *options,
                             const Problem **problem);

/* Adds by how much the design misses each duration that it cannot keep. */
void explain_misses(Arena *arena, const UmlModel *model, const Result *result, StringList *causes);

#endif
