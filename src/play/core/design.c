#include "src/play/core/design.h"

Design *design_to_play(Arena *arena, const Plan *plan, const UmlInteraction *scenario,
                       Diagnostics *diagnostics) {
  const guint size = plan->options->queue_size;
  const DesignOptions options = {.queue_size = MAX(size, 1),
                                 .scenario = scenario,
                                 .queues_grow = size == 0,
                                 .is_timed = check_is_timed(plan->model, plan->options, scenario)};
  return design_cache_get(plan->designs, arena, &options, diagnostics);
}
