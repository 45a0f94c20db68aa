#include "src/check/task.h"

#include "src/check/growth.h"
#include "src/check/round.h"
#include "src/check/verdict.h"

typedef struct {
  Arena *arena;
  CheckOptions options; /* of its problems, with the budget of the task */
  gint64 start;
  CheckList open; /* those that need longer queues */
  Growth growth;
  Shortfall shortfall;       /* of the present round, should it have met a full queue */
  bool has_chosen, can_grow; /* whether longer queues are worth a further one */
  bool has_saturated;        /* that engine made the last proof */
  bool leaves_race;          /* for the built-in search alone */
  /* Those for which long queues were too much, although the search of short ones was abandoned. */
  CheckList overtaxed;
  bool is_last_resort; /* that search is being made for them */
} Progression;

static double seconds_since(gint64 start) {
  return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}

static bool can_grow(Progression *progression) {
  progression->shortfall.seconds = seconds_since(progression->start);
  if (!progression->has_chosen)
    progression->can_grow = growth_choose(&progression->growth, &progression->shortfall);
  progression->has_chosen = true;
  return progression->can_grow;
}

/* It stands beside an `unknown`, should no later round do better. */
static void note_verdict_so_far(const Problem *problem, Check check, const Answer *answer) {
  Result *result = check.result;
  if (answer->finding != FINDING_ABSENT || problem->design->sampled ||
      problem->sizes.common < result->size_so_far)
    return;
  result->verdict_so_far = verdict_for(check, false);
  result->size_so_far = problem->sizes.common;
  FOR_EACH (const UmlClass *class, problem->design->model->classes) {
    result->limits_objects |= class->is_created;
    if (class->is_created)
      result->size_so_far = MIN(result->size_so_far, class->pool.len);
  }
}

/* Saturation takes no eager steps, so it may meet a full queue at every size where the built-in
 * search would meet none. That search gets the last word, unless it has met one too. */
static bool asks_built_in_search(Progression *progression) {
  const Problem *problem = progression->shortfall.problem;
  bool has_eager = false;
  FOR_EACH (Action action, problem->query.system->actions) {
    has_eager |= action.eager != NULL;
  }
  if (!has_eager || problem->options->engine != ENGINE_AUTOMATIC ||
      !progression->shortfall.is_saturated || progression->shortfall.filling.actions.len > 0)
    return false;
  progression->leaves_race = true;
  progression->growth.sizes = problem->sizes;
  return true;
}

/* Gives the verdict of the problem's goal `number`, or leaves it for the next round. */
static bool conclude(Round *round, guint number, Check check, Answer *answer,
                     Progression *progression, GError **error) {
  const Goal *goal = &round->problem->query.goals.items[number];
  if (answer->is_abandoned && can_grow(progression)) {
    LIST_PUSH(progression->arena, progression->open, check);
    return true;
  }
  if (answer->finding == FINDING_UNKNOWN && progression->growth.skipped.common != 0)
    LIST_PUSH(progression->arena, progression->overtaxed, check);
  if (!round_complete_answer(round, goal, answer, error))
    return false;
  const bool has_met_full_queue =
      depends_on_size(goal, answer) &&
      (goal->kind == GOAL_HELD_BACK || answer->held_back == FINDING_FOUND);
  if (round->problem->options->queue_size == 0 && depends_on_size(goal, answer)) {
    note_verdict_so_far(round->problem, check, answer);
    if (progression->is_last_resort)
      return true;
    const bool goes_on =
        has_met_full_queue && (can_grow(progression) || asks_built_in_search(progression));
    check.result->cycle = progression->growth.cycle;
    if (goes_on) {
      progression->has_saturated = progression->shortfall.is_saturated;
      LIST_PUSH(progression->arena, progression->open, check);
      return true;
    }
  }
  if (progression->is_last_resort && answer->finding == FINDING_UNKNOWN)
    return true;
  round_heed_samples(round, goal, answer);
  check.result->is_bounded = has_met_full_queue || round_needs_remark(round, goal, check, answer);
  return give_verdict(round->problem, number, check, answer, seconds_since(progression->start),
                      error);
}

/* A search whose turn is over may have settled some checks, and their runs are worth shortening. */
static void allow_for_verdicts(Budget *budget) {
  enum { PARTS_OF_TIME_LEFT = 32 };
  if (!budget->lease || budget->deadline == 0 || !budget_exhausted(budget))
    return;
  budget->lease = NULL;
  *budget = budget_within(budget, MAX(-seconds_since(budget->deadline), 0) / PARTS_OF_TIME_LEFT);
}

/* Only the built-in search and the race can tell at once that a queue is full. */
static bool may_abandon(const Problem *problem, const Progression *progression) {
  const CheckOptions *options = problem->options;
  return options->queue_size == 0 && !problem->query.system->is_timed &&
         (options->engine == ENGINE_AUTOMATIC || options->engine == ENGINE_EXPLORE) &&
         !progression->growth.is_gradual && !progression->is_last_resort;
}

static Shortfall shortfall_of(const Problem *problem, CheckList checks,
                              const EngineOptions *options, const Answer *answers) {
  Shortfall shortfall = {.problem = problem,
                         .checks = checks,
                         .filling = answers->filling,
                         .has_walked = options->ends_when_held_back &&
                                       problem->options->engine == ENGINE_AUTOMATIC};
  for (const Answer *answer = answers; answer < answers + checks.len; answer++) {
    shortfall.states = MAX(shortfall.states, answer->states);
    shortfall.is_abandoned |= answer->is_abandoned;
    shortfall.is_saturated |= answer->finding == FINDING_ABSENT &&
                              g_strcmp0(answer->engine, engine_name(ENGINE_SATURATE)) == 0;
  }
  return shortfall;
}

static bool run_round(const Problem *problem, CheckList checks, const EngineOptions *engine_options,
                      Progression *progression, GError **error) {
  EngineOptions options = *engine_options;
  options.favours_saturation = progression->has_saturated;
  if (!progression->is_last_resort)
    options.unsearched_size = queue_sizes_largest(progression->growth.skipped);
  options.ends_when_held_back = may_abandon(problem, progression);
  if (options.ends_when_held_back)
    options.grace_end =
        progression->start + (gint64)(problem->options->grace_seconds * G_USEC_PER_SEC);
  FOR_EACH (Goal goal, problem->query.goals) {
    options.is_exhaustive |= goal.kind == GOAL_COVERAGE && !problem->options->reduces;
  }
  Round round = {.problem = problem, .options = engine_options};
  Answer *answers = round_search(&round, &options, error);
  if (!answers)
    return false;
  allow_for_verdicts(&progression->options.engine_options.budget);
  progression->shortfall = shortfall_of(problem, checks, &options, answers);
  progression->has_chosen = false;
  for (guint i = 0; i < checks.len; i++) {
    if (!conclude(&round, i, checks.items[i], &answers[i], progression, error))
      return false;
  }
  return true;
}

/* Not even the design is lowered. What an earlier try has said of a check stands. */
static void give_up(const Progression *progression) {
  const CheckOptions *options = &progression->options;
  FOR_EACH (Check check, progression->open) {
    Result *result = check.result;
    result->reason =
        result->reason ? result->reason : budget_exhausted(&options->engine_options.budget);
    if (result->engine)
      continue;
    result->engine = engine_name(options->engine);
    result->queue_size =
        MAX(MAX(options->queue_size, queue_sizes_largest(progression->growth.sizes)), 1);
    result->seconds = seconds_since(progression->start);
  }
}

/* False if no check is left. */
static bool plan_round(Progression *progression) {
  Growth *growth = &progression->growth;
  if (progression->leaves_race)
    progression->options.engine = ENGINE_EXPLORE;
  if (progression->open.len > 0 || progression->is_last_resort || growth->skipped.common == 0)
    return progression->open.len > 0;
  progression->is_last_resort = true;
  progression->open = progression->overtaxed;
  growth->sizes = growth->skipped;
  return progression->open.len > 0;
}

bool task_run(Arena *arena, const Plan *plan, const Task *task, const EngineOptions *engine_options,
              Diagnostics *diagnostics, GError **error) {
  Progression progression = {.arena = arena,
                             .options = *plan->options,
                             .start = g_get_monotonic_time(),
                             .open = task->checks};
  Plan own = *plan;
  own.options = &progression.options;
  progression.growth = (Growth){.arena = arena, .plan = &own};
  while (plan_round(&progression)) {
    progression.options.engine_options.budget = engine_options->budget;
    if (budget_exhausted(&engine_options->budget)) {
      give_up(&progression);
      break;
    }
    const CheckList checks = progression.open;
    progression.open = (CheckList){0};
    g_autoptr(Arena) attempt = arena_new();
    const Problem *problem =
        progression.growth.sizes.common == 0
            ? problem_new_sized(attempt, &own, checks, diagnostics)
            : problem_with_sizes(attempt, &own, checks, progression.growth.sizes, diagnostics);
    const bool is_done = problem && run_round(problem, checks, engine_options, &progression, error);
    /* The results point into it. */
    if (progression.open.len < checks.len)
      arena_adopt(arena, g_steal_pointer(&attempt), (GDestroyNotify)arena_free);
    if (!is_done)
      return false;
  }
  return true;
}
