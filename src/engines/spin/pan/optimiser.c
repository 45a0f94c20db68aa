/* Optimising pan takes seconds, and most searches take less. */
#include "src/engines/spin/pan/optimiser.h"

static const double SECONDS_BEFORE_BUILDING = 0.5;
/* A pause comes once the search has taken about as long as the build will. */
static const double SECONDS_TO_BUILD = 4, SECONDS_TO_BUILD_PER_BYTE = 3e-5;

struct Optimiser {
  const Verifier *verifier;
  Budget budget;
  bool has_spare_core;
  gint64 start; /* of the build, as g_get_monotonic_time() */
  GThread *thread;
  gint is_built; /* atomic */
  bool is_taken;
};

Optimiser *optimiser_new(const Verifier *verifier, const EngineOptions *options) {
  Optimiser *optimiser = g_new(Optimiser, 1);
  *optimiser = (Optimiser){
      .verifier = verifier, .budget = options->budget, .has_spare_core = options->jobs > 1};
  double wait = SECONDS_TO_BUILD + SECONDS_TO_BUILD_PER_BYTE * (double)verifier->promela->text->len;
  if (optimiser->has_spare_core) {
    wait = SECONDS_BEFORE_BUILDING;
    optimiser->budget.cancellable = g_cancellable_new();
  }
  optimiser->start = g_get_monotonic_time() + (gint64)(wait * G_USEC_PER_SEC);
  return optimiser;
}

void optimiser_free(Optimiser *optimiser) {
  if (optimiser->has_spare_core) {
    g_cancellable_cancel(optimiser->budget.cancellable);
    if (optimiser->thread)
      g_free(g_thread_join(optimiser->thread));
    g_object_unref(optimiser->budget.cancellable);
  }
  g_free(optimiser);
}

static void *build(void *data) {
  Optimiser *optimiser = data;
  char *program = verifier_compile(optimiser->verifier, BUILD_OPTIMISED, &optimiser->budget, NULL);
  g_atomic_int_set(&optimiser->is_built, program != NULL);
  return program;
}

bool optimiser_is_due(Optimiser *optimiser) {
  if (optimiser->is_taken || g_get_monotonic_time() < optimiser->start)
    return false;
  if (!optimiser->has_spare_core)
    return true;
  if (!optimiser->thread)
    optimiser->thread = g_thread_try_new("optimiser", build, optimiser, NULL);
  return g_atomic_int_get(&optimiser->is_built);
}

char *optimiser_take(Optimiser *optimiser) {
  optimiser->is_taken = true;
  return optimiser->thread ? g_thread_join(g_steal_pointer(&optimiser->thread)) : build(optimiser);
}
