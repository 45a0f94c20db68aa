/* Carries out one task: asks the engine, growing the queues as need be. */
#ifndef HUGOC_CHECK_TASK_H
#define HUGOC_CHECK_TASK_H

#include "src/check/plan.h"

/* Fills the results of its checks, with memory from `arena`. False after an error,
 * which is in `error` or among the diagnostics. */
bool task_run(Arena *arena, const Plan *plan, const Task *task, const EngineOptions *engine_options,
              Diagnostics *diagnostics, GError **error);

#endif
