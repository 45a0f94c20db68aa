#include "src/play/simulate/simulate.h"

#include "src/check/dispatch.h"
#include "src/check/verdict.h"
#include "src/check/witness.h"
#include "src/explain/explain.h"
#include "src/export/words.h"
#include "src/play/simulate/shrink.h"

/* A run of at most so many steps is left to the search for a shortest one as well. */
enum { FIRST_QUEUE_SIZE = 2, SHORT_RUN = 20 };

typedef struct {
  Arena *arena;
  const Plan *plan;
  const SimulateOptions *options;
  Diagnostics *diagnostics;
  const Design *design; /* the first that was run */
  bool *is_met;         /* by its coverables */
} Simulator;

static double seconds_since(gint64 start) {
  return (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
}

/* The same plan with options of its own, which the caller may change. */
static const Plan *vary_plan(const Simulator *simulator, CheckOptions **options) {
  Plan *plan = ARENA_NEW(simulator->arena, Plan);
  *options = ARENA_NEW(simulator->arena, CheckOptions);
  **options = *simulator->plan->options;
  *plan = *simulator->plan;
  plan->options = *options;
  return plan;
}

static guint queue_size_for(Player *player, const Witness *witness) {
  guint size = player->design->options.queues_grow ? 1 : player->design->options.queue_size;
  player_restart(player);
  FOR_EACH (guint action, witness->actions) {
    /* A step may take a message after it has sent one to its own object. */
    if (player_take(player, action) == OUTCOME_TAKEN && player->design->options.queues_grow)
      size = MAX(size, player_longest_queue(player) + 1);
  }
  return size;
}

/* The run is replayed on a design of its own, whose queues are as long as the run needs. */
static bool conclude_found(const Simulator *simulator, Watch *watch, const Goal *goal, Check check,
                           Answer answer, gint64 start, GError **error) {
  CheckOptions *options = NULL;
  const Plan *plan = vary_plan(simulator, &options);
  Witness *witness = &answer.witness;
  if (witness->loop == NO_LOOP && goal->kind != GOAL_COVERAGE)
    witness->actions = shrink_run(watch, goal, witness->actions, &options->engine_options.budget);
  options->keeps_witness = witness->loop == NO_LOOP && witness->actions.len > SHORT_RUN;
  options->reduces = false;
  const Problem *problem =
      problem_new(simulator->arena, plan, (CheckList){&check, 1, 1},
                  queue_size_for(watch->player, witness), simulator->diagnostics);
  check.result->is_bounded = goal->kind == GOAL_HELD_BACK;
  if (problem && options->queue_size != 0 && witness_is_whole_run(problem, witness))
    check.result->is_bounded |= witness_passes_full_queue(problem, witness);
  return problem && give_verdict(problem, 0, check, &answer, seconds_since(start), error);
}

static const char *reason_of(const Simulator *simulator, const Goal *goal, const Tally *tally) {
  Arena *arena = simulator->arena;
  if (goal->kind == GOAL_HELD_BACK && simulator->plan->options->queue_size == 0)
    return "the queues of a random run grow as needed; give --queue-size";
  return arena_printf(arena, "not settled by %s of %s in all, from seed %u%s%s",
                      words_for_count(arena, tally->runs, "random run"),
                      words_for_count(arena, tally->steps, "step"), simulator->options->seed,
                      tally->stopped ? "; " : "", tally->stopped ? tally->stopped : "");
}

static void note_coverage(Simulator *simulator, const Design *design, const Tally *tally) {
  if (!simulator->design) {
    simulator->design = design;
    simulator->is_met = ARENA_ARRAY(simulator->arena, bool, design->coverables.len);
  }
  g_assert(design->coverables.len == simulator->design->coverables.len);
  for (guint i = 0; i < design->coverables.len; i++)
    simulator->is_met[i] |= tally->reached[MARK_FIRST_COVERAGE + i];
}

/* They get one of `shares` parts of the time that is left. */
static bool simulate_checks(Simulator *simulator, CheckList checks, guint shares, GError **error) {
  Arena *arena = simulator->arena;
  const gint64 start = g_get_monotonic_time();
  CheckOptions *options = NULL;
  const Plan *plan = vary_plan(simulator, &options);
  options->reduces = false;
  const Problem *problem =
      problem_new(arena, plan, checks, options->queue_size ? options->queue_size : FIRST_QUEUE_SIZE,
                  simulator->diagnostics);
  if (!problem) {
    FOR_EACH (Check check, checks)
      leave_unchecked(check.result, reason_of_error(arena, simulator->diagnostics->all));
    return true;
  }
  Budget budget = options->engine_options.budget;
  if (budget.deadline != 0)
    budget = budget_within(&budget, MAX(-seconds_since(budget.deadline), 0) / shares);
  const Query query = query_in_ticks(&problem->whole);
  Watch watch = watch_new(arena, player_new_on(arena, problem->design, query.system), &query);
  Answer *answers = ARENA_ARRAY(arena, Answer, checks.len);
  const Tally tally = make_random_runs(problem, &watch, simulator->options, &budget, answers);
  note_coverage(simulator, problem->design, &tally);
  for (guint i = 0; i < checks.len; i++) {
    const Goal *goal = &problem->whole.goals.items[i];
    const Check check = checks.items[i];
    answers[i].engine = "simulate";
    answers[i].reason = reason_of(simulator, goal, &tally);
    if (!(answers[i].finding == FINDING_FOUND
              ? conclude_found(simulator, &watch, goal, check, answers[i], start, error)
              : give_verdict(problem, i, check, &answers[i], seconds_since(start), error)))
      return false;
  }
  return true;
}

/* The check `coverage` is their place, if it is open. */
static void list_unmet(const Simulator *simulator) {
  Result *bearer = NULL;
  FOR_EACH (Result *result, simulator->plan->results) {
    if (result->verdict == VERDICT_UNKNOWN && !result->is_unchecked &&
        (!bearer || result->kind == CHECK_COVERAGE))
      bearer = result;
  }
  if (!bearer || !simulator->design)
    return;
  for (guint i = 0; i < simulator->design->coverables.len; i++) {
    if (!simulator->is_met[i])
      LIST_PUSH(simulator->arena, bearer->uncovered, simulator->design->coverables.items[i]);
  }
  if (bearer->uncovered.len == 0)
    bearer->reason =
        arena_printf(simulator->arena, "%s; every state and transition was met", bearer->reason);
}

bool simulate_all(Arena *arena, const Plan *plan, const SimulateOptions *options,
                  Diagnostics *diagnostics, GError **error) {
  Simulator simulator = {
      .arena = arena, .plan = plan, .options = options, .diagnostics = diagnostics};
  /* The checks that need no observer share their runs. */
  CheckList plain = {0};
  LIST(CheckList) groups = {0};
  FOR_EACH (Task task, plan->tasks) {
    if (task.checks.items[0].result->kind == CHECK_TIMELOCK) {
      leave_unchecked(task.checks.items[0].result, "no single run can show a timelock");
      continue;
    }
    if (check_needs_observer(task.checks.items[0])) {
      LIST_PUSH(arena, groups, task.checks);
      continue;
    }
    FOR_EACH (Check check, task.checks)
      LIST_PUSH(arena, plain, check);
  }
  if (plain.len > 0)
    LIST_PUSH(arena, groups, plain);
  for (guint i = 0; i < groups.len; i++) {
    if (!simulate_checks(&simulator, groups.items[i], groups.len - i, error))
      return false;
  }
  list_unmet(&simulator);
  FOR_EACH (CheckList checks, groups) {
    FOR_EACH (Check check, checks) {
      if (!check.result->is_unchecked)
        explain_check(arena, plan, check, &plan->options->engine_options.budget, diagnostics->all,
                      diagnostics);
    }
  }
  return true;
}
