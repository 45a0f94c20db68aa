#include "src/check/round.h"

#include "src/check/dispatch.h"
#include "src/check/pump.h"
#include "src/check/witness.h"
#include "src/engines/analysis.h"
#include "statemachines/system/prediction.h"

/* Of the search for a full queue or a drift, which spares the engine a second question. */
enum { ASKING_EFFORT = 10 };

static bool solve(const Problem *problem, const Query *query, const EngineOptions *options,
                  Answer *answers, GError **error) {
  const Engine engine = problem->options->engine;
  if (budget_exhausted(&options->budget))
    return engine_give_up(engine_name(engine), query, &options->budget, answers);
  return search_with(engine, problem->arena, query, options, answers, error);
}

Answer *round_search(Round *round, const EngineOptions *options, GError **error) {
  const Problem *problem = round->problem;
  if (problem->answers)
    return problem->answers;
  Answer *answers = ARENA_ARRAY(problem->arena, Answer, problem->query.goals.len);
  const gint64 start = g_get_monotonic_time();
  if (!solve(problem, &problem->query, options, answers, error))
    return NULL;
  round->seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
  return answers;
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

/* The race turns to the analysis only if a search takes long. This spares a short one the growing.
 */
static void prove_for_any_size(const Problem *problem, const Goal *goal, Answer *answer) {
  const System *system = problem->query.system;
  if (problem->options->engine == ENGINE_AUTOMATIC && problem->options->queue_size == 0 &&
      !system->grows_with_queues && depends_on_size(goal, answer))
    analysis_rules_out(system, goal, answer);
}

bool round_complete_answer(Round *round, const Goal *goal, Answer *answer, GError **error) {
  prove_for_any_size(round->problem, goal, answer);
  return heed_observer_bounds(round, answer, error) &&
         (goal->kind == GOAL_HELD_BACK || learn_of_held_back(round, answer, error));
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

bool depends_on_size(const Goal *goal, const Answer *answer) {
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

void round_heed_samples(const Round *round, const Goal *goal, Answer *answer) {
  const Problem *problem = round->problem;
  if (problem->options->queue_size == 0 && depends_on_size(goal, answer))
    make_unknown(answer, why_growth_ended(round, answer));
  if (answer->finding == FINDING_ABSENT && problem->design->sampled)
    make_unknown(answer, arena_printf(problem->arena,
                                      "no run was found, but the environment tried only some "
                                      "integers for '%s'; draw its sender, or bound them",
                                      problem->design->sampled->name));
}

bool round_needs_remark(Round *round, const Goal *goal, Check check, const Answer *answer) {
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
