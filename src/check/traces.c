#include "src/check/traces.h"

#include "src/check/growth.h"
#include "statemachines/system/ticks.h"

bool list_traces(Arena *arena, const UmlModel *model, const CheckOptions *options, TraceSet *set,
                 Diagnostics *diagnostics) {
  const bool queues_grow = options->queue_size == 0;
  const gint64 start = g_get_monotonic_time();
  guint size = queues_grow ? 2 : options->queue_size;
  const UmlSignal *sampled = NULL;
  bool has_strict_bounds = false;
  DesignCache *designs = design_cache_new(arena, model);
  while (size != 0) {
    g_autoptr(Arena) scratch = arena_new();
    const Design *design =
        design_cache_get(designs, scratch,
                         &(DesignOptions){.queue_size = size,
                                          .queues_grow = queues_grow,
                                          .is_timed = check_is_timed(model, options, NULL)},
                         diagnostics);
    if (!design)
      return false;
    const System *system = design->system;
    has_strict_bounds = system_has_strict_bounds(system);
    if (system->is_timed)
      system = system_in_ticks(system, system_tick_length(system, 0), false);
    *set = explore_traces(arena, system, queues_grow, &options->engine_options.budget);
    sampled = design->sampled;
    if (set->cut_short || !set->has_held_back || !queues_grow)
      break;
    size = next_queue_size(size, set->states,
                           (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC);
  }
  if (size == 0)
    set->cut_short = "a queue may grow without end; give --queue-size";
  if (sampled && !set->cut_short)
    set->cut_short =
        arena_printf(arena, "the environment tried only some integers for '%s'", sampled->name);
  if (has_strict_bounds && !set->cut_short)
    set->cut_short = "a strict bound may allow a run between whole ticks";
  if (set->cut_short)
    diagnose_warning(diagnostics, (Place){0}, "there may be more traces: %s", set->cut_short);
  else if (set->has_held_back)
    diagnose_warning(diagnostics, (Place){0},
                     "a step was held back, so these are the traces for queues of %u", size);
  return diagnostics->errors == 0;
}
