/* Carries out one task: asks the engine, growing the queues as need be. */
#ifndef HUGOC_CHECK_TASK_H
#define HUGOC_CHECK_TASK_H

#include "src/check/plan.h"

/* Fills the results of its checks, with memory from `arena`. False after an error,
 * which is in `error` or among the diagnostics. */
bool task_run(Arena *arena, const Plan *plan, const Task *task, const EngineOptions *engine_options,
              Diagnostics *diagnostics, GError **error);

/* The next queue size to try, or 0 if growing further is hopeless after a search of
 * so many states and seconds. */
guint next_queue_size(guint size, guint64 states, double seconds);

#endif
