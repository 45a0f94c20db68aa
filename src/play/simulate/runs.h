/* Makes random runs in search of a problem's goals. */
#ifndef HUGOC_PLAY_SIMULATE_RUNS_H
#define HUGOC_PLAY_SIMULATE_RUNS_H

#include "src/check/problem.h"
#include "src/play/simulate/watch.h"

typedef struct {
  guint runs;
  guint32 seed;
} SimulateOptions;

typedef struct {
  guint runs;
  guint64 steps;
  bool *reached;       /* by mark */
  const char *stopped; /* why there were fewer runs, though a goal is open; else NULL */
} Tally;

/* `watch` is of the problem's whole query in ticks, and `answers` has a zeroed one for each goal.
 * Those that are found get a witness. */
Tally make_random_runs(const Problem *problem, Watch *watch, const SimulateOptions *options,
                       const Budget *budget, Answer *answers);

#endif
