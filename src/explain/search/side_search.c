#include "src/explain/search/side_search.h"

#include "src/check/witness.h"
#include "src/engines/analysis.h"
#include "src/engines/walk/walk.h"
#include "src/explain/search/formulas.h"

/* Setting a search up counts as this part of a short one. */
enum { SETUPS_PER_SHORT_SEARCH = 16, MAX_DOUBLINGS = 2 };

static bool is_spent(const Allowance *allowance) {
  return allowance->states == 0 || budget_exhausted(allowance->inquiry->probe.budget);
}

/* How many plain states a zone counts for. It has a bound for each pair of clocks. */
static guint64 weight_of_state(const System *system) {
  enum { FEW_PAIRS = 256 };
  return MAX((guint64)system->clocks.len * system->clocks.len / FEW_PAIRS, 1);
}

Answer seek_goal(Allowance *allowance, Arena *arena, const Query *query, guint64 limit) {
  const Probe *probe = &allowance->inquiry->probe;
  const guint64 weight = weight_of_state(query->system);
  /* With fewer states than clocks, not even each timer could fire once. */
  if (is_spent(allowance) || (weight > 1 && allowance->states / weight < query->system->clocks.len))
    return (Answer){0};
  Answer answer = {0};
  if (query->system->grows_with_queues ||
      !analysis_rules_out(query->system, &query->goals.items[0], &answer))
    answer = search_within(arena, query, probe->budget, MIN(limit, allowance->states / weight));
  const guint64 cost =
      answer.states * weight + 1 + probe_state_limit(probe, false) / SETUPS_PER_SHORT_SEARCH;
  allowance->states -= MIN(cost, allowance->states);
  return answer;
}

static const Problem *pose(Arena *arena, const Inquiry *inquiry, SideCheck side, guint queue_size,
                           bool reduces) {
  Probe probe = inquiry->probe;
  probe.queue_size = queue_size;
  if (side.model) {
    probe.model = side.model;
    probe.designs = design_cache_new(arena, side.model);
  }
  Result result = {.kind = side.kind, .name = "", .scenario = side.scenario};
  return probe_pose(arena, &probe, (Check){&result, side.property, side.matching},
                    (CheckOptions){.is_fair = side.is_fair,
                                   .reduces = reduces,
                                   .queue_size = inquiry->options->queue_size});
}

/* Of a search on the reduced design, after a short one was not enough. The run of a walk is too
 * long to show, but in a large design it is found much sooner. */
static Answer walk_or_search(Allowance *allowance, Arena *arena, const Query *query) {
  const Probe *probe = &allowance->inquiry->probe;
  Answer answer = seek_goal(allowance, arena, query, probe_state_limit(probe, false));
  if (answer.finding == FINDING_UNKNOWN && !query->system->is_timed && !is_spent(allowance))
    answer = walk_briefly(arena, query, probe->budget);
  return answer.finding == FINDING_UNKNOWN ? seek_goal(allowance, arena, query, G_MAXUINT64)
                                           : answer;
}

/* No run is no proof where the environment only samples, or the observer hits a bound. */
static Answer solve(Allowance *allowance, const Problem *problem, SideCheck check, guint64 limit,
                    bool may_walk) {
  Query query = query_for(problem->arena, &problem->query,
                          check.goal ? *check.goal : problem->query.goals.items[0]);
  if (check.restriction) {
    System *system = system_copy(query.system);
    check.restriction(system, &query.goals.items[0], check.data);
    query.system = system;
  }
  const Answer answer = may_walk ? walk_or_search(allowance, problem->arena, &query)
                                 : seek_goal(allowance, problem->arena, &query, limit);
  if (answer.finding != FINDING_ABSENT)
    return answer;
  Goal drift;
  if (!check.goal && problem_may_drift(problem, &drift)) {
    query = query_for(problem->arena, &query, drift);
    if (seek_goal(allowance, problem->arena, &query, limit).finding != FINDING_ABSENT)
      return (Answer){0};
  }
  return problem->design->sampled ? (Answer){0} : answer;
}

/* NULL for a violation that ends, or idles, where only a full queue of the given size stops it. */
static const Run *replay(const Problem *problem, SideCheck check, Witness witness) {
  if (!check.goal && !witness_confirm(problem, 0, &witness))
    return NULL;
  const bool is_violation =
      check.kind == CHECK_SCENARIO && scenario_is_about_all_runs(check.scenario);
  if (is_violation && problem->options->queue_size != 0 &&
      witness_is_whole_run(problem, &witness) && witness_passes_full_queue(problem, &witness))
    return NULL;
  return run_replay(problem->arena, problem->design, &witness);
}

Finding seek_run(Allowance *allowance, SideCheck check, const Run **run) {
  const Inquiry *inquiry = allowance->inquiry;
  /* Reducing a design costs more than searching a small one, so the first attempt does without. */
  for (guint attempt = 0; attempt <= 1 + MAX_DOUBLINGS && !is_spent(allowance); attempt++) {
    const bool reduces = attempt > 0;
    const guint size = inquiry->probe.queue_size << (reduces ? attempt - 1 : 0);
    g_autoptr(Arena) arena = arena_new();
    const Problem *problem = pose(arena, inquiry, check, MIN(size, MAX_GROWN_QUEUE), reduces);
    if (!problem)
      break;
    const Answer answer =
        solve(allowance, problem, check,
              reduces ? G_MAXUINT64 : probe_state_limit(&inquiry->probe, false), reduces && !run);
    if (answer.finding == FINDING_FOUND && run) {
      *run = replay(problem, check, answer.witness);
      arena_adopt(inquiry->arena, g_steal_pointer(&arena), (GDestroyNotify)arena_free);
      return *run ? FINDING_FOUND : FINDING_UNKNOWN;
    }
    const bool needs_longer_queues = answer.finding == FINDING_ABSENT &&
                                     answer.held_back != FINDING_ABSENT &&
                                     inquiry->options->queue_size == 0;
    if (!needs_longer_queues && (reduces || answer.finding != FINDING_UNKNOWN))
      return answer.finding;
  }
  return FINDING_UNKNOWN;
}

static Finding seek_property(Allowance *allowance, UmlProperty property, bool is_fair,
                             const Run **run) {
  const Probe *probe = &allowance->inquiry->probe;
  property.name = "";
  return seek_run(allowance,
                  (SideCheck){.kind = CHECK_PROPERTY,
                              .property = &property,
                              .scenario = probe->scenario,
                              .is_fair = is_fair},
                  run);
}

Finding seek_violation(Allowance *allowance, const ActionExpr *formula, bool is_fair) {
  return seek_property(allowance, (UmlProperty){.formula.expr = formula, .kind = UML_PROPERTY_LTL},
                       is_fair, NULL);
}

Finding seek_condition(Allowance *allowance, const ActionExpr *condition, const Run **run) {
  Arena *arena = allowance->inquiry->arena;
  UmlProperty property = {.formula.expr = condition, .kind = UML_PROPERTY_REACHABLE};
  /* Beside a scenario, only an observer can ask for something else. */
  if (allowance->inquiry->probe.scenario)
    property = (UmlProperty){.formula.expr = formula_always(arena, formula_not(arena, condition)),
                             .kind = UML_PROPERTY_LTL};
  return seek_property(allowance, property, false, run);
}
