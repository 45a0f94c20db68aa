#include "src/check/witness.h"

#include "src/check/dispatch.h"
#include "src/engines/symbolic/symbolic.h"
#include "statemachines/system/interpreter.h"

#include <string.h>

enum {
  MAX_UNROLLINGS = 64,
  STEPS_TO_CLOSE = 200,
  SHORT_ENOUGH = 20,
  HARD_EFFORT = 40,
  MAX_TRIMS = 100
};

static Answer follow(const Problem *problem, const Query *query, guint goal, const Witness *witness,
                     const EngineOptions *options) {
  const Query single = query_for(problem->arena, query, query->goals.items[goal]);
  Answer answer = {0};
  search_along(problem->arena, &single, witness, options, &answer);
  return answer;
}

Finding witness_confirm_within(const Problem *problem, guint goal, const Budget *budget,
                               Witness *witness) {
  const bool loops = witness->loop != NO_LOOP;
  if (loops && witness->loop >= witness->actions.len)
    return FINDING_ABSENT;
  /* No one run shows a timelock. Replaying this one checks its steps and their times. */
  if (problem->whole.goals.items[goal].stops_time)
    return FINDING_FOUND;
  EngineOptions options = {.budget = *budget,
                           .jobs = 1,
                           .max_states =
                               loops ? (guint64)MAX_UNROLLINGS * (witness->actions.len + 64) : 0};
  options.budget.memory_mb = 0;
  options.budget.progress = NULL;
  Answer answer = follow(problem, &problem->whole, goal, witness, &options);
  /* A counter that nothing reads may keep the loop from closing for 2^32 rounds. */
  const bool closes_late = loops && answer.finding == FINDING_FOUND &&
                           answer.witness.loop != NO_LOOP &&
                           answer.witness.actions.len > 2 * witness->actions.len + STEPS_TO_CLOSE;
  if (closes_late && (witness->times || !problem->whole.system->is_timed))
    return FINDING_FOUND;
  if (answer.finding == FINDING_UNKNOWN && !budget_exhausted(budget)) {
    options.max_states = 0;
    answer = follow(problem, &problem->query, goal, witness, &options);
  }
  if (answer.finding == FINDING_FOUND)
    *witness = answer.witness;
  return answer.finding;
}

bool witness_confirm(const Problem *problem, guint goal, Witness *witness) {
  return witness_confirm_within(problem, goal, &(Budget){0}, witness) == FINDING_FOUND;
}

bool witness_is_whole_run(const Problem *problem, const Witness *witness) {
  const System *system = problem->whole.system;
  FOR_EACH (guint action, witness->actions) {
    if (action < system->actions.len && system->actions.items[action].origin->kind == STEP_STAY)
      return true;
  }
  return witness->loop != NO_LOOP;
}

bool witness_passes_full_queue(const Problem *problem, const Witness *witness) {
  const System *system = problem->whole.system;
  g_autoptr(Interpreter) interpreter = interpreter_new(system);
  const guint width = interpreter_width(interpreter);
  g_autofree gint32 *state = g_new(gint32, width);
  g_autofree gint32 *next = g_new(gint32, width);
  const Budget overtime = budget_with_overtime(&problem->options->engine_options.budget);
  Pacer pacer = {.budget = &overtime};
  interpreter_start(interpreter, state);
  FOR_EACH (guint taken, witness->actions) {
    const IndexList enabled = interpreter_enabled(interpreter, state);
    bool is_enabled = false;
    FOR_EACH (guint action, enabled) {
      if (pacer_must_stop(&pacer))
        return false;
      is_enabled |= action == taken;
      memcpy(next, state, width * sizeof *state);
      if (interpreter_run(interpreter, system->actions.items[action].body, next) ==
          OUTCOME_HELD_BACK)
        return true;
    }
    if (!is_enabled ||
        interpreter_run(interpreter, system->actions.items[taken].body, state) != OUTCOME_TAKEN)
      break;
  }
  return false;
}

static bool adopt_if_shorter(const Problem *problem, guint goal, Answer candidate,
                             Witness *witness) {
  if (candidate.finding != FINDING_FOUND || candidate.witness.actions.len >= witness->actions.len ||
      witness_confirm_within(problem, goal, &problem->options->engine_options.budget,
                             &candidate.witness) != FINDING_FOUND ||
      candidate.witness.actions.len >= witness->actions.len)
    return false;
  *witness = candidate.witness;
  return true;
}

/* The witness without the last `count` steps of `process` before its loop; unknown if it has fewer.
 */
static Answer without_last_steps(const Problem *problem, const Witness *witness, guint process,
                                 guint count) {
  const System *system = problem->design->system;
  const guint end = MIN(witness->loop, witness->actions.len);
  guint own = 0;
  for (guint i = 0; i < end; i++)
    own += system->actions.items[witness->actions.items[i]].process == process;
  if (own < count)
    return (Answer){0};
  Answer answer = {.finding = FINDING_FOUND,
                   .witness.loop = witness->loop == NO_LOOP ? NO_LOOP : witness->loop - count};
  guint seen = 0;
  for (guint i = 0; i < witness->actions.len; i++) {
    const guint action = witness->actions.items[i];
    const bool is_own = i < end && system->actions.items[action].process == process;
    if (!is_own || ++seen <= own - count)
      LIST_PUSH(problem->arena, answer.witness.actions, action);
  }
  return answer;
}

/* Drops the steps of objects that have done their part. */
static void trim(const Problem *problem, guint goal, const Budget *budget, Witness *witness) {
  guint attempts = 0;
  for (guint before = G_MAXUINT; witness->actions.len < before;) {
    before = witness->actions.len;
    for (guint process = 0; process < problem->design->system->processes.len; process++) {
      guint count = 1;
      while (attempts++ < MAX_TRIMS && !budget_exhausted(budget) &&
             adopt_if_shorter(problem, goal, without_last_steps(problem, witness, process, count),
                              witness))
        count *= 2;
    }
  }
}

static guint longest_queue(const System *system, const Witness *witness) {
  g_autoptr(Interpreter) interpreter = interpreter_new(system);
  g_autofree gint32 *state = g_new(gint32, interpreter_width(interpreter));
  interpreter_start(interpreter, state);
  guint longest = 1;
  FOR_EACH (guint action, witness->actions) {
    if (interpreter_run(interpreter, system->actions.items[action].body, state) != OUTCOME_TAKEN)
      return G_MAXUINT;
    FOR_EACH (guint receiver, interpreter_effects(interpreter)->receivers) {
      longest = MAX(longest, interpreter_queue(interpreter, state, receiver).length);
    }
  }
  return longest;
}

/* With queues no longer than the witness needs, the formula is much easier. */
static Answer search_by_bmc(const Problem *problem, Query query, const Witness *witness,
                            const Budget *budget) {
  g_autoptr(Arena) scratch = arena_new();
  const System *shorter = system_with_short_queues(scratch, query.system,
                                                   longest_queue(problem->whole.system, witness));
  query.system = shorter ? shorter : query.system;
  const EngineOptions options = {.budget = *budget, .jobs = 1, .steps = STEPS_DYNAMIC};
  Answer answer = {0};
  bmc_solve(problem->arena, &query, &options, &answer, NULL);
  return answer;
}

void witness_shorten(const Problem *problem, guint goal, const Answer *answer, double seconds,
                     Witness *witness) {
  const CheckOptions *options = problem->options;
  const bool is_breadth_first = strcmp(answer->engine, "explore") == 0;
  const bool is_by_depth = strcmp(answer->engine, "bmc") == 0;
  const bool is_shortest = (is_breadth_first && !options->reduces) ||
                           (is_by_depth && options->engine_options.steps == STEPS_INTERLEAVING);
  if (witness->actions.len <= 1 || problem->whole.goals.items[goal].stops_time ||
      budget_exhausted(&options->engine_options.budget) ||
      (is_shortest && witness->loop == NO_LOOP))
    return;
  const Query reduced =
      query_for(problem->arena, &problem->query, problem->query.goals.items[goal]);
  const Query stepwise = query_without_eager_steps(&reduced);
  const Answer shortest = search_briefly(problem, &stepwise, 1);
  adopt_if_shorter(problem, goal, shortest, witness);
  if (shortest.finding == FINDING_FOUND && witness->loop == NO_LOOP)
    return;
  const double allowed = CLAMP(seconds, 0.5, 5);
  Budget budget = budget_within(&options->engine_options.budget, allowed);
  budget.progress = NULL;
  trim(problem, goal, &budget, witness);
  if (is_breadth_first || is_by_depth || witness->actions.len <= SHORT_ENOUGH)
    return;
  const guint before = witness->actions.len;
  const Budget part = budget_within(&budget, allowed / 4);
  const Answer level = search_within(problem->arena, &reduced, &part,
                                     brief_state_limit(reduced.system, HARD_EFFORT));
  adopt_if_shorter(problem, goal, level, witness);
  if (level.finding != FINDING_FOUND && !reduced.system->is_timed && !budget_exhausted(&budget))
    adopt_if_shorter(problem, goal, search_by_bmc(problem, reduced, witness, &budget), witness);
  budget = budget_within(&options->engine_options.budget, allowed);
  if (witness->actions.len < before)
    trim(problem, goal, &budget, witness);
}
