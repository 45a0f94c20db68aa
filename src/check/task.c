#include "src/check/task.h"

#include "src/check/dispatch.h"
#include "src/check/growth.h"
#include "src/check/pump.h"
#include "src/check/verdict.h"
#include "src/check/witness.h"
#include "statemachines/system/prediction.h"

/* Of the search for a full queue or a drift, which spares the engine a second question. */
enum { ASKING_EFFORT = 10 };

/* One search at one queue size, and what follows from it. */
typedef struct {
  const Problem *problem;
  const EngineOptions *options;
  double seconds;
  Shortfall shortfall;       /* should it have met a full queue */
  bool has_chosen, can_grow; /* whether longer queues are worth a further round */
  Answer held_back;          /* once it has been asked for */
  Answer plainly_held_back;  /* likewise, without the reductions */
} Round;

static bool solve(const Problem *problem, const Query *query, const EngineOptions *options,
                  Answer *answers, GError **error) {
  const Engine engine = problem->options->engine;
  if (budget_exhausted(&options->budget))
    return engine_give_up(engine_name(engine), query, &options->budget, answers);
  return search_with(engine, problem->arena, query, options, answers, error);
}

static bool ask(const Round *round, Goal goal, const EngineOptions *options, Answer *answer,
                GError **error) {
  const Problem *problem = round->problem;
  const Query query = query_for(problem->arena, &problem->query, goal);
  *answer = search_briefly(problem, &query, ASKING_EFFORT);
  if (answer->finding != FINDING_UNKNOWN)
    return true;
  *answer = (Answer){0};
  return solve(problem, &query, options, answer, error);
}

static void make_unknown(Answer *answer, const char *reason) {
  answer->finding = FINDING_UNKNOWN;
  answer->reason = reason;
}

static const char *why_given_up(const Observer *observer) {
  return observer->stopwatches.len == 0
             ? "the lifelines of a loop can drift further apart than hugoc follows them"
             : "a duration can begin again before it has ended, or it is open which event is its "
               "start or end, or the lifelines of a loop drift too far apart";
}

/* Not accepting proves nothing if the observer can hit one of its bounds. */
static bool heed_observer_bounds(const Round *round, Answer *answer, GError **error) {
  Goal goal;
  if (answer->finding != FINDING_ABSENT || !problem_may_drift(round->problem, &goal))
    return true;
  Answer bound = {0};
  if (!ask(round, goal, round->options, &bound, error))
    return false;
  if (bound.finding != FINDING_ABSENT)
    make_unknown(answer, bound.finding == FINDING_FOUND
                             ? why_given_up(round->problem->query.observer)
                             : bound.reason);
  return true;
}

static bool learn_of_held_back(Round *round, Answer *answer, GError **error) {
  if (round->problem->is_size_enough)
    answer->held_back = FINDING_ABSENT;
  if (answer->finding != FINDING_ABSENT || answer->held_back != FINDING_UNKNOWN)
    return true;
  if (!system_may_hold_back(round->problem->query.system)) {
    answer->held_back = FINDING_ABSENT;
    return true;
  }
  EngineOptions options = *round->options;
  /* With a given size only a remark depends on it, which is not worth a long wait. */
  if (round->problem->options->queue_size != 0)
    options.budget = budget_within(&options.budget, MAX(round->seconds, 1));
  if (!round->held_back.engine && !ask(round, HELD_BACK_GOAL, &options, &round->held_back, error))
    return false;
  answer->held_back = round->held_back.finding;
  return true;
}

/* Eager steps keep queues short, and slicing stops objects, so the search may have
 * missed a full queue. The verdict is then good for any size, but the remark is due. */
static bool plainly_holds_back(Round *round) {
  const Problem *problem = round->problem;
  if (!round->plainly_held_back.engine) {
    const Query query = query_for(problem->arena, &problem->whole, HELD_BACK_GOAL);
    round->plainly_held_back = search_briefly(problem, &query, 1);
  }
  return round->plainly_held_back.finding == FINDING_FOUND;
}

static bool depends_on_size(const Goal *goal, const Answer *answer) {
  if (goal->kind == GOAL_HELD_BACK)
    return answer->finding == FINDING_FOUND;
  return answer->finding == FINDING_ABSENT && answer->held_back != FINDING_ABSENT;
}

/* What a short search finds to lack room, if that is no object's queue; else NULL. */
static const Annex *find_full_annex(const Problem *problem) {
  const Design *design = problem->design;
  if (design->annexes.len == 0)
    return NULL;
  const Query query = query_for(problem->arena, &problem->query, HELD_BACK_GOAL);
  const Answer answer = search_briefly(problem, &query, ASKING_EFFORT);
  const guint full =
      answer.finding == FINDING_FOUND ? find_full_queue(query.system, &answer.witness) : NO_PROCESS;
  return full != NO_PROCESS && full >= design->objects.len
             ? &design->annexes.items[full - design->objects.len]
             : NULL;
}

static const char *why_growth_ended(const Round *round, const Answer *answer) {
  const guint size = round->problem->design->options.queue_size;
  if (answer->finding == FINDING_ABSENT && answer->held_back == FINDING_UNKNOWN)
    return arena_printf(
        round->problem->arena,
        "proved for queues of %u, but not that they are long enough (%s); give --queue-size for a "
        "verdict about one size",
        size, round->held_back.reason ? round->held_back.reason : "the search was cut short");
  const Annex *annex = find_full_annex(round->problem);
  if (annex && annex->is_for_objects) {
    const UmlClass *class = annex->object->type.referent;
    return arena_printf(round->problem->arena,
                        "there is no room for more than %u objects of class %s, and their number "
                        "may grow without end; end each one, and let go of the references to it",
                        MIN(size, class->pool.len), class->name);
  }
  return arena_printf(round->problem->arena,
                      "a queue still fills up at size %u, and may grow without end; give "
                      "--queue-size for a verdict about one size",
                      size);
}

/* Takes back a finding that holds only for what was tried, where the user asked about more. */
static void heed_samples(const Round *round, const Goal *goal, Answer *answer) {
  const Problem *problem = round->problem;
  if (problem->options->queue_size == 0 && depends_on_size(goal, answer))
    make_unknown(answer, why_growth_ended(round, answer));
  if (answer->finding == FINDING_ABSENT && problem->design->sampled)
    make_unknown(answer, arena_printf(problem->arena,
                                      "no run was found, but the environment tried only some "
                                      "integers for '%s'; draw its sender, or bound them",
                                      problem->design->sampled->name));
}

static bool is_remark_due(Round *round, const Goal *goal, Check check, const Answer *answer) {
  const Problem *problem = round->problem;
  if (problem->options->queue_size == 0 || goal->kind == GOAL_HELD_BACK)
    return false;
  if (answer->finding == FINDING_ABSENT)
    return plainly_holds_back(round);
  /* A violation may need the run to end, or an object to idle, where only a full queue stops it. */
  const UmlInteraction *scenario = check.result->scenario;
  return answer->finding == FINDING_FOUND && (!scenario || scenario_is_about_all_runs(scenario)) &&
         witness_is_whole_run(problem, &answer->witness) &&
         (witness_passes_full_queue(problem, &answer->witness) || plainly_holds_back(round));
}

typedef struct {
  Arena *arena;
  CheckOptions options; /* of its problems, with the budget of the task */
  gint64 start;
  CheckList open; /* those that need longer queues */
  Growth growth;
  bool has_saturated; /* that engine made the last proof */
  bool leaves_race;   /* for the built-in search alone */
  /* Those for which long queues were too much, although the search of short ones was abandoned. */
  CheckList overtaxed;
  bool is_last_resort; /* that search is being made for them */
} Progression;

static double seconds_since(gint64 start) {
  return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}

static bool can_grow(Round *round, Progression *progression) {
  round->shortfall.seconds = seconds_since(progression->start);
  if (!round->has_chosen)
    round->can_grow = growth_choose(&progression->growth, &round->shortfall);
  round->has_chosen = true;
  return round->can_grow;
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
static bool asks_built_in_search(const Round *round, Progression *progression) {
  const Problem *problem = round->problem;
  bool has_eager = false;
  FOR_EACH (Action action, problem->query.system->actions) {
    has_eager |= action.eager != NULL;
  }
  if (!has_eager || problem->options->engine != ENGINE_AUTOMATIC ||
      !round->shortfall.is_saturated || round->shortfall.filling.actions.len > 0)
    return false;
  progression->leaves_race = true;
  progression->growth.sizes = problem->sizes;
  return true;
}

/* Gives the verdict of the problem's goal `number`, or leaves it for the next round. */
static bool conclude(Round *round, guint number, Check check, Answer *answer,
                     Progression *progression, GError **error) {
  const Goal *goal = &round->problem->query.goals.items[number];
  if (answer->is_abandoned && can_grow(round, progression)) {
    LIST_PUSH(progression->arena, progression->open, check);
    return true;
  }
  if (answer->finding == FINDING_UNKNOWN && progression->growth.skipped.common != 0)
    LIST_PUSH(progression->arena, progression->overtaxed, check);
  if (!heed_observer_bounds(round, answer, error) ||
      (goal->kind != GOAL_HELD_BACK && !learn_of_held_back(round, answer, error)))
    return false;
  const bool has_met_full_queue =
      depends_on_size(goal, answer) &&
      (goal->kind == GOAL_HELD_BACK || answer->held_back == FINDING_FOUND);
  if (round->problem->options->queue_size == 0 && depends_on_size(goal, answer)) {
    note_verdict_so_far(round->problem, check, answer);
    if (progression->is_last_resort)
      return true;
    const bool goes_on = has_met_full_queue &&
                         (can_grow(round, progression) || asks_built_in_search(round, progression));
    check.result->cycle = progression->growth.cycle;
    if (goes_on) {
      progression->has_saturated = round->shortfall.is_saturated;
      LIST_PUSH(progression->arena, progression->open, check);
      return true;
    }
  }
  if (progression->is_last_resort && answer->finding == FINDING_UNKNOWN)
    return true;
  heed_samples(round, goal, answer);
  check.result->is_bounded = has_met_full_queue || is_remark_due(round, goal, check, answer);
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
  Answer *answers =
      problem->answers ? problem->answers : ARENA_ARRAY(problem->arena, Answer, checks.len);
  const gint64 start = g_get_monotonic_time();
  if (!problem->answers && !solve(problem, &problem->query, &options, answers, error))
    return false;
  allow_for_verdicts(&progression->options.engine_options.budget);
  Round round = {.problem = problem,
                 .options = engine_options,
                 .seconds = seconds_since(start),
                 .shortfall = {.problem = problem,
                               .checks = checks,
                               .filling = answers->filling,
                               .has_walked = options.ends_when_held_back &&
                                             problem->options->engine == ENGINE_AUTOMATIC}};
  for (guint i = 0; i < checks.len; i++) {
    round.shortfall.states = MAX(round.shortfall.states, answers[i].states);
    round.shortfall.is_abandoned |= answers[i].is_abandoned;
    round.shortfall.is_saturated |= answers[i].finding == FINDING_ABSENT &&
                                    g_strcmp0(answers[i].engine, engine_name(ENGINE_SATURATE)) == 0;
  }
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
