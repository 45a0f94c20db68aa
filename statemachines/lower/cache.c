#include "statemachines/lower/cache.h"

#include "base/lock.h"
#include "statemachines/lower/layout.h"

#include <string.h>

typedef struct {
  const UmlInteraction *scenario; /* the first that asked for it; may be NULL */
  DesignOptions options;
  const Design *design; /* NULL after an error */
  DiagnosticList diagnostics;
} Lowering;

struct DesignCache {
  const UmlModel *model;
  GMutex lock;
  Arena *arena;
  LIST(Lowering) lowerings;
};

static void free_cache(gpointer data) {
  DesignCache *cache = data;
  g_mutex_clear(&cache->lock);
  arena_free(cache->arena);
  g_free(cache);
}

DesignCache *design_cache_new(Arena *arena, const UmlModel *model) {
  DesignCache *cache = g_new0(DesignCache, 1);
  cache->model = model;
  cache->arena = arena_new();
  g_mutex_init(&cache->lock);
  return arena_adopt(arena, cache, free_cache);
}

/* ---- All that the lowering reads of a scenario ---- */

static bool plays_no_more(const UmlInteraction *a, const UmlInteraction *b) {
  for (guint i = 0; a && i < a->lifelines.len; i++) {
    const UmlObject *object = a->lifelines.items[i]->object;
    if ((!uml_running_machine(object) || object->is_created) && !uml_has_lifeline(b, object))
      return false;
  }
  return true;
}

static bool is_same_stimulus(UmlStimulus a, UmlStimulus b) {
  const guint count = a.signal->parameters.len;
  return a.sender == b.sender && a.receiver == b.receiver && a.signal == b.signal &&
         a.is_sample == b.is_sample &&
         (count == 0 || memcmp(a.arguments, b.arguments, count * sizeof *a.arguments) == 0);
}

static bool sends_alike(const UmlModel *model, const UmlInteraction *a, const UmlInteraction *b) {
  const UmlStimulusList first = a ? a->stimuli : model->stimuli;
  const UmlStimulusList second = b ? b->stimuli : model->stimuli;
  bool is_alike = first.len == second.len;
  for (guint i = 0; is_alike && i < first.len; i++)
    is_alike = is_same_stimulus(first.items[i], second.items[i]);
  return is_alike;
}

static bool receives_alike(const UmlInteraction *a, const UmlInteraction *b) {
  const guint count = a ? a->outlets.len : 0;
  return count == (b ? b->outlets.len : 0) &&
         (count == 0 || memcmp(a->outlets.items, b->outlets.items, count * sizeof(UmlOutlet)) == 0);
}

static bool draws_answers(const Design *design, const UmlInteraction *scenario) {
  for (guint i = 0; scenario && i < scenario->messages.len; i++) {
    const UmlMessage *message = scenario->messages.items[i];
    if (message->is_reply && (!message->sender || (design && design->invents_results)))
      return true;
  }
  return false;
}

static bool serves(const UmlModel *model, const Lowering *lowering,
                   const UmlInteraction *scenario) {
  const UmlInteraction *own = lowering->scenario;
  return plays_no_more(own, scenario) && plays_no_more(scenario, own) &&
         sends_alike(model, own, scenario) && receives_alike(own, scenario) &&
         ((own && scenario && own->messages.items == scenario->messages.items) ||
          (!draws_answers(lowering->design, own) && !draws_answers(lowering->design, scenario)));
}

/* ---- Lowering and forking ---- */

static Lowering lowering_for(DesignCache *cache, DesignOptions options) {
  const UmlInteraction *scenario = options.scenario;
  if (!design_depends_on_size(cache->model, options.is_timed))
    options = (DesignOptions){.queue_size = 1, .is_timed = options.is_timed};
  FOR_EACH (const Lowering known, cache->lowerings) {
    if (known.options.is_timed == options.is_timed &&
        known.options.queue_size == options.queue_size &&
        known.options.queues_grow == options.queues_grow && serves(cache->model, &known, scenario))
      return known;
  }
  g_autoptr(Diagnostics) raised = diagnostics_new(false);
  /* The caller may have varied the scenario's fragments, in a copy that does not last. */
  UmlInteraction *kept = scenario ? ARENA_NEW(cache->arena, UmlInteraction) : NULL;
  if (kept)
    *kept = *scenario;
  options.scenario = kept;
  Lowering lowering = {
      kept, options, design_lower(cache->arena, cache->model, &options, raised), {0}};
  diagnostics_defer(raised, cache->arena, &lowering.diagnostics);
  LIST_PUSH(cache->arena, cache->lowerings, lowering);
  return lowering;
}

/* What is left of the queue size is the capacity of each process. */
static Design *fork_design(Arena *arena, const Design *base, const DesignOptions *options) {
  Design *design = ARENA_NEW(arena, Design);
  *design = *base;
  design->options = *options;
  System *system = design->system = system_fork(arena, base->system);
  for (guint i = 0; i < system->processes.len; i++) {
    if (system->processes.items[i].capacity > 0 && !system->processes.items[i].is_fixed)
      system->processes.items[i].capacity = options->queue_size;
  }
  design->objects = (ObjectLayoutList){0};
  FOR_EACH (const ObjectLayout *shared, base->objects) {
    ObjectLayout *layout = ARENA_NEW(arena, ObjectLayout);
    *layout = *shared;
    LIST_PUSH(arena, design->objects, layout);
  }
  return design;
}

Design *design_cache_get(DesignCache *cache, Arena *arena, const DesignOptions *options,
                         Diagnostics *diagnostics) {
  lock_acquire(&cache->lock);
  const Lowering lowering = lowering_for(cache, *options);
  lock_release(&cache->lock);
  diagnostics_raise(diagnostics, &lowering.diagnostics);
  return lowering.design ? fork_design(arena, lowering.design, options) : NULL;
}
