/* --simulate: carries out a plan by random runs. */
#ifndef HUGOC_PLAY_SIMULATE_SIMULATE_H
#define HUGOC_PLAY_SIMULATE_SIMULATE_H

#include "src/play/simulate/runs.h"

/* As check_all(). What no run shows is unknown, and the first such result lists the states and
 * transitions that no run has met. */
bool simulate_all(Arena *arena, const Plan *plan, const SimulateOptions *options,
                  Diagnostics *diagnostics, GError **error);

#endif
