#include "src/explain/search/probe.h"

/* Reducing a design costs more than searching a small one, so that is tried first. */
enum { UNREDUCED_WORK = 12000, REDUCED_WORK = 150000 };

/* A state of a design with many objects is larger, and has more successors. */
guint probe_state_limit(const Probe *probe, bool reduces) {
  const guint objects = probe->model->objects.len;
  const guint work = reduces ? REDUCED_WORK * (probe->is_thorough ? 4 : 1) : UNREDUCED_WORK;
  return 1 + work / (objects + objects * objects / 8);
}

const Problem *probe_pose(Arena *arena, const Probe *probe, Check check, CheckOptions options) {
  if (budget_exhausted(probe->budget))
    return NULL;
  CheckOptions *kept = ARENA_NEW(arena, CheckOptions);
  *kept = (CheckOptions){.is_fair = options.is_fair,
                         .reduces = options.reduces,
                         .queue_size = options.queue_size,
                         .engine = ENGINE_EXPLORE,
                         .engine_options.budget = *probe->budget};
  check.matching.phases = false;
  Result result = *check.result;
  result.is_timed = probe->is_timed;
  check.result = &result;
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  const Plan plan = {.model = probe->model, .designs = probe->designs, .options = kept};
  return problem_new(arena, &plan, (CheckList){.items = &check, .len = 1}, probe->queue_size,
                     unheard);
}

/* With a NULL `property` it is about the scenario. */
static const Problem *pose(Arena *arena, const Probe *probe, const ScenarioOptions *matching,
                           const UmlProperty *property, bool reduces) {
  Result result = {
      .kind = property ? CHECK_PROPERTY : CHECK_SCENARIO, .name = "", .scenario = probe->scenario};
  return probe_pose(arena, probe, (Check){&result, property, *matching},
                    (CheckOptions){.reduces = reduces, .queue_size = probe->queue_size});
}

const Problem *probe_pose_scenario(Arena *arena, const Probe *probe,
                                   const ScenarioOptions *matching, bool reduces) {
  return pose(arena, probe, matching, NULL, reduces);
}

Design *probe_design(Arena *arena, const Probe *probe) {
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  const DesignOptions options = {.queue_size = MAX(probe->queue_size, 1),
                                 .scenario = probe->scenario,
                                 .is_timed = probe->is_timed};
  return design_cache_get(probe->designs, arena, &options, unheard);
}

static Finding decide(const Probe *probe, const ScenarioOptions *options,
                      const UmlProperty *property) {
  Finding finding = FINDING_UNKNOWN;
  for (guint reduces = 0; reduces < 2 && finding == FINDING_UNKNOWN; reduces++) {
    g_autoptr(Arena) arena = arena_new();
    const Problem *problem = pose(arena, probe, options, property, reduces);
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
  ScenarioOptions timeless = *options;
  timeless.ignores_durations = true;
  for (guint reduces = 0; reduces < 2; reduces++) {
    const Frontier first = *frontier;
    *problem = probe_pose_scenario(arena, probe, &timeless, reduces);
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
