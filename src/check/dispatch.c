#include "src/check/dispatch.h"

#include "observers/automaton/ticks.h"
#include "src/engines/explore/explore.h"
#include "src/engines/zones/zones.h"

bool search_built_in(Arena *arena, const Query *query, const EngineOptions *options,
                     Answer *answers, GError **error) {
  return (query->system->is_timed ? zones_solve : explore_solve)(arena, query, options, answers,
                                                                 error);
}

void search_along(Arena *arena, const Query *query, const Witness *guide,
                  const EngineOptions *options, Answer *answers) {
  (query->system->is_timed ? zones_along : explore_along)(arena, query, guide, options, answers);
}
#include "statemachines/system/ticks.h"

Query query_in_ticks(const Query *query) {
  Query ticked = *query;
  if (query->system->is_timed)
    observer_in_ticks(&ticked.system, &ticked.observer);
  return ticked;
}

bool query_needs_dense_time(const Query *query) {
  return system_has_strict_bounds(query->system) ||
         (query->observer && query->observer->needs_dense_time);
}

bool prefers_ticks(void) { return g_strcmp0(g_getenv("HUGOC_TICKS"), "1") == 0; }

static bool engine_is_built_in(Engine engine) {
  return engine == ENGINE_AUTOMATIC || engine == ENGINE_EXPLORE;
}

static bool has_clocks(const Query *query) {
  return query->system->clocks.len > 0 || (query->observer && query->observer->stopwatches.len > 0);
}

bool search_with(Engine engine, Arena *arena, const Query *query, const EngineOptions *options,
                 Answer *answers, GError **error) {
  if (!query->system->is_timed)
    return engine_function(engine)(arena, query, options, answers, error);
  const bool asks_timelock = query->goals.items[0].stops_time;
  if (engine_is_built_in(engine) && (asks_timelock || (has_clocks(query) && !prefers_ticks())))
    return zones_solve(arena, query, options, answers, error);
  if (asks_timelock) {
    *answers = (Answer){.engine = engine_name(engine),
                        .reason = "only the built-in search makes this check; name no engine"};
    return true;
  }
  const Query ticked = query_in_ticks(query);
  if (!engine_function(engine)(arena, &ticked, options, answers, error))
    return false;
  for (guint i = 0; i < query->goals.len; i++) {
    answers[i].configurations = NULL;
    if (answers[i].finding == FINDING_ABSENT && query_needs_dense_time(query)) {
      answers[i].finding = FINDING_UNKNOWN;
      answers[i].reason = "no run was found in whole ticks, but a strict bound may need one "
                          "between them; name no engine";
    }
  }
  return true;
}
