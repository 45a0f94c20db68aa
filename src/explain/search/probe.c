#include "src/explain/search/probe.h"

/* Reducing a design costs more than searching a small one, so that is tried first. */
enum { UNREDUCED_WORK = 12000, REDUCED_WORK = 150000 };

/* A state of a design with many objects is larger, and has more successors. */
guint probe_state_limit(const Probe *probe, bool reduces) {
  const guint objects = probe->model->objects.len;
  const guint work = reduces ? REDUCED_WORK * (probe->is_thorough ? 4 : 1) : UNREDUCED_WORK;
  return 1 + work / (objects + objects * objects / 8);
}

const Problem *probe_pose(Arena *arena, const Probe *probe, const ScenarioOptions *scenario,
                          const UmlProperty *property, bool reduces, bool queues_grow) {
  if (budget_exhausted(probe->budget))
    return NULL;
  CheckOptions *options = ARENA_NEW(arena, CheckOptions);
  *options = (CheckOptions){.reduces = reduces,
                            .queue_size = queues_grow ? 0 : probe->queue_size,
                            .engine = ENGINE_EXPLORE,
                            .engine_options.budget = *probe->budget};
  Result result = {
      .kind = property ? CHECK_PROPERTY : CHECK_SCENARIO, .name = "", .scenario = probe->scenario};
  Check check = {&result, property, *scenario};
  check.matching.phases = false;
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  return problem_new(arena, &(Plan){.model = probe->model, .options = options},
                     (CheckList){.items = &check, .len = 1}, probe->queue_size, unheard);
}

static Finding decide(const Probe *probe, const ScenarioOptions *options,
                      const UmlProperty *property) {
  Finding finding = FINDING_UNKNOWN;
  for (guint reduces = 0; reduces < 2 && finding == FINDING_UNKNOWN; reduces++) {
    g_autoptr(Arena) arena = arena_new();
    const Problem *problem = probe_pose(arena, probe, options, property, reduces, false);
    if (!problem)
      break;
    const guint limit = probe_state_limit(probe, reduces);
    finding = search_within(arena, &problem->query, probe->budget, limit).finding;
    Goal drift;
    if (finding == FINDING_ABSENT && problem_may_drift(problem, &drift)) {
      const Query query = query_for(arena, &problem->query, drift);
      if (search_within(arena, &query, probe->budget, limit).finding != FINDING_ABSENT)
        finding = FINDING_UNKNOWN;
    }
  }
  return finding;
}

Finding probe_scenario(const Probe *probe, const ScenarioOptions *options) {
  return decide(probe, options, NULL);
}

Finding probe_condition(const Probe *probe, const ActionExpr *condition) {
  const UmlProperty reachable = {.formula.expr = condition, .kind = UML_PROPERTY_REACHABLE};
  return decide(probe, &(ScenarioOptions){0}, &reachable);
}

static bool is_same_point(const Frontier *a, const Frontier *b) {
  return a->matched == b->matched && a->blocked && b->blocked &&
         a->blocked->place.line == b->blocked->place.line &&
         g_str_equal(a->blocked->name, b->blocked->name);
}

bool probe_frontier(Arena *arena, const Probe *probe, const ScenarioOptions *options,
                    Frontier *frontier, const Problem **problem) {
  for (guint reduces = 0; reduces < 2; reduces++) {
    const Frontier first = *frontier;
    *problem = probe_pose(arena, probe, options, NULL, reduces, false);
    if (!*problem)
      return false;
    *frontier = find_frontier(arena, (*problem)->query.system, (*problem)->query.observer,
                              probe_state_limit(probe, reduces), probe->budget);
    /* Eager steps clutter a run with objects that have no part in it. */
    if (reduces && is_same_point(&first, frontier))
      frontier->witness = first.witness;
    if (!frontier->is_partial)
      break;
  }
  return true;
}
