#include "src/check/task.h"

#include "src/check/verdict.h"
#include "statemachines/prediction.h"

/* Queues always grow this far. Beyond, only while the searches stay small. */
enum { SURE_QUEUE_SIZE = 4, FEW_STATES = 2000, MANY_STATES = 200000, MANY_SECONDS = 5 };

guint next_queue_size(guint size, guint64 states, double seconds) {
  if (size >= MAX_GROWN_QUEUE ||
      (size >= SURE_QUEUE_SIZE && (states > MANY_STATES || seconds > MANY_SECONDS)))
    return 0;
  /* Each further place may multiply the states. */
  return MIN(size + (states > FEW_STATES ? 1 : MAX(size / 4, 1)), (guint)MAX_GROWN_QUEUE);
}

/* One search at one queue size, and what follows from it. */
typedef struct {
  const Problem *problem;
  const EngineOptions *options;
  double seconds;
  Answer held_back; /* once it has been asked for */
} Round;

static bool ask(const Round *round, Goal goal, const EngineOptions *options, Answer *answer,
                GError **error) {
  const Problem *problem = round->problem;
  const Query query = query_for(problem->arena, &problem->query, goal);
  *answer = search_briefly(problem, &query, 1);
  if (answer->finding != FINDING_UNKNOWN)
    return true;
  *answer = (Answer){0};
  return engine_function(problem->options->engine)(problem->arena, &query, options, answer, error);
}

static void make_unknown(Answer *answer, const char *reason) {
  answer->finding = FINDING_UNKNOWN;
  answer->reason = reason;
}

/* Not accepting proves nothing if the observer can hit one of its bounds. */
static bool heed_observer_bounds(const Round *round, Answer *answer, GError **error) {
  const Problem *problem = round->problem;
  const Observer *observer = problem->query.observer;
  ExprPool *pool = problem->query.system->pool;
  ExprList any = {0};
  for (guint i = 0; observer && i < observer->states.len; i++) {
    if (observer->states.items[i].gives_up)
      LIST_PUSH(problem->arena, any, expr_holds(pool, observer->state_variable, (gint32)i));
  }
  if (answer->finding != FINDING_ABSENT || any.len == 0)
    return true;
  Answer bound = {0};
  const Goal goal = {.kind = GOAL_STATE, .name = "drift", .condition = expr_any(pool, any)};
  if (!ask(round, goal, round->options, &bound, error))
    return false;
  if (bound.finding != FINDING_ABSENT)
    make_unknown(answer,
                 bound.finding == FINDING_FOUND
                     ? "the lifelines of a loop can drift further apart than hugoc follows them"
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
static bool plainly_holds_back(const Problem *problem) {
  const Query query = query_for(problem->arena, &problem->whole, HELD_BACK_GOAL);
  return search_briefly(problem, &query, 1).finding == FINDING_FOUND;
}

static bool depends_on_size(const Goal *goal, const Answer *answer) {
  if (goal->kind == GOAL_HELD_BACK)
    return answer->finding == FINDING_FOUND;
  return answer->finding == FINDING_ABSENT && answer->held_back != FINDING_ABSENT;
}

static const char *why_growth_ended(const Round *round, const Answer *answer) {
  const guint size = round->problem->design->options.queue_size;
  if (answer->finding == FINDING_ABSENT && answer->held_back == FINDING_UNKNOWN)
    return arena_printf(
        round->problem->arena,
        "proved for queues of %u, but not that they are long enough (%s); give --queue-size for a "
        "verdict about one size",
        size, round->held_back.reason ? round->held_back.reason : "the search was cut short");
  return arena_printf(round->problem->arena,
                      "a queue still fills up at size %u, and may grow without end; give "
                      "--queue-size for a verdict about one size",
                      size);
}

typedef struct {
  gint64 start;
  CheckList open; /* those that need longer queues */
  guint next_size;
} Progression;

static double seconds_since(gint64 start) {
  return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}

static bool conclude(Round *round, CheckList checks, Answer *answers, Progression *progression,
                     Arena *arena, GError **error) {
  const Problem *problem = round->problem;
  const bool queues_grow = problem->options->queue_size == 0;
  int holds_back = -1;
  for (guint i = 0; i < checks.len; i++) {
    Answer *answer = &answers[i];
    const Goal *goal = &problem->query.goals.items[i];
    if (!heed_observer_bounds(round, answer, error) ||
        (goal->kind != GOAL_HELD_BACK && !learn_of_held_back(round, answer, error)))
      return false;
    bool is_bounded = depends_on_size(goal, answer);
    if (is_bounded && queues_grow) {
      const bool is_known_full =
          answer->finding == FINDING_FOUND || answer->held_back == FINDING_FOUND;
      if (progression->next_size != 0 && is_known_full) {
        LIST_PUSH(arena, progression->open, checks.items[i]);
        continue;
      }
      make_unknown(answer, why_growth_ended(round, answer));
    }
    if (answer->finding == FINDING_ABSENT && problem->design->sampled)
      make_unknown(answer, arena_printf(problem->arena,
                                        "no run was found, but the environment tried only some "
                                        "integers for '%s'; draw its sender, or bound them",
                                        problem->design->sampled->name));
    const bool rests_on_all_runs = answer->finding == FINDING_ABSENT ||
                                   (answer->finding == FINDING_FOUND && checks.items[i].property &&
                                    answer->witness.loop != NO_LOOP);
    if (!queues_grow && !is_bounded && rests_on_all_runs && goal->kind != GOAL_HELD_BACK) {
      if (holds_back < 0)
        holds_back = plainly_holds_back(problem);
      is_bounded = holds_back;
    }
    checks.items[i].result->is_bounded = is_bounded;
    if (!give_verdict(problem, i, checks.items[i], answer, seconds_since(progression->start),
                      error))
      return false;
  }
  return true;
}

bool task_run(Arena *arena, const Plan *plan, const Task *task, const EngineOptions *engine_options,
              Diagnostics *diagnostics, GError **error) {
  Progression progression = {.start = g_get_monotonic_time(), .open = task->checks};
  while (progression.open.len > 0) {
    const CheckList checks = progression.open;
    g_autoptr(Arena) attempt = arena_new();
    const Problem *problem =
        progression.next_size == 0
            ? problem_new_sized(attempt, plan, checks, diagnostics)
            : problem_new(attempt, plan, checks, progression.next_size, diagnostics);
    if (!problem)
      return false;
    EngineOptions options = *engine_options;
    FOR_EACH (Goal goal, problem->query.goals) {
      options.is_exhaustive |= goal.kind == GOAL_COVERAGE && !plan->options->reduces;
    }
    Answer *answers = ARENA_ARRAY(attempt, Answer, checks.len);
    const gint64 start = g_get_monotonic_time();
    if (!engine_function(plan->options->engine)(attempt, &problem->query, &options, answers, error))
      return false;
    Round round = {problem, engine_options, seconds_since(start), {0}};
    guint64 states = 0;
    for (guint i = 0; i < checks.len; i++)
      states = MAX(states, answers[i].states);
    progression.open = (CheckList){0};
    progression.next_size = next_queue_size(problem->design->options.queue_size, states,
                                            seconds_since(progression.start));
    const bool is_done = conclude(&round, checks, answers, &progression, arena, error);
    if (progression.open.len < checks.len)
      arena_adopt(arena, g_steal_pointer(&attempt), (GDestroyNotify)arena_free);
    if (!is_done)
      return false;
  }
  return true;
}
