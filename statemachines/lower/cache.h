/* Lowers a design once, however many checks and queue sizes there are. Only a scenario in which the
 * environment has another part to play needs a lowering of its own, and each size where
 * design_depends_on_size(). */
#ifndef HUGOC_STATEMACHINES_LOWER_CACHE_H
#define HUGOC_STATEMACHINES_LOWER_CACHE_H

#include "statemachines/lower/design.h"

typedef struct DesignCache DesignCache;

/* Lives in `arena`. It is safe to share among threads. */
DesignCache *design_cache_new(Arena *arena, const UmlModel *model);

/* As design_lower(). The design is the caller's to change, and must not outlive the cache. */
Design *design_cache_get(DesignCache *cache, Arena *arena, const DesignOptions *options,
                         Diagnostics *diagnostics);

#endif
