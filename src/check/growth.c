/* A run that fills a queue is far cheaper than a search of all runs. So that queue is lengthened
 * until no such run is found, and only then is the search made again.
 *
 * Where a cycle feeds a queue, no size will do, and all that is left to hope for is a witness. Each
 * place may multiply the states, so then the queues grow gradually, while searches stay small. */
#include "src/check/growth.h"

#include "src/check/pump.h"
#include "src/engines/walk/walk.h"

/* Queues always grow this far. */
enum { SURE_QUEUE_SIZE = 4, FEW_STATES = 2000, MANY_STATES = 200000, MANY_SECONDS = 5 };
enum { LEAST_WALKING = 2000, WALKING_PER_OBJECT = 400, MOST_WALKING = 40000, MOST_GUESSES = 2 };

guint next_queue_size(guint size, guint64 states, double seconds) {
  if (size >= MAX_GROWN_QUEUE ||
      (size >= SURE_QUEUE_SIZE && (states > MANY_STATES || seconds > MANY_SECONDS)))
    return 0;
  return MIN(size + (states > FEW_STATES ? 1 : MAX(size / 4, 1)), (guint)MAX_GROWN_QUEUE);
}

/* ---- Runs that fill a queue ---- */

static Answer seek_full_queue(const Problem *problem) {
  const Query query = query_for(problem->arena, &problem->query, HELD_BACK_GOAL);
  Answer answer = search_briefly(problem, &query, 1);
  if (answer.finding != FINDING_UNKNOWN || query.system->is_timed)
    return answer;
  const EngineOptions options = {
      .budget = problem->options->engine_options.budget,
      .jobs = 1,
      .max_states =
          MIN(LEAST_WALKING + WALKING_PER_OBJECT * query.system->processes.len, MOST_WALKING)};
  walk_solve(problem->arena, &query, &options, &answer, NULL);
  return answer;
}

/* It is replayed on a design of its own, which outlasts the problem. */
static void seek_cycle(Growth *growth, const Problem *problem, const Witness *witness) {
  Pump pump;
  if (problem->query.system->is_timed ||
      !find_pump(problem->query.system, problem->design->objects.len, witness, &pump))
    return;
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  DesignOptions options = problem->design->options;
  /* The round may end with the step that was held back. */
  options.queue_size += problem->query.system->processes.len == problem->design->objects.len
                            ? MAX_GROWN_QUEUE / 8
                            : 0;
  const Design *design = design_cache_get(growth->plan->designs, growth->arena, &options, unheard);
  const Run *run = design ? run_replay(growth->arena, design, &pump.witness) : NULL;
  if (!run || LIST_LAST(run->steps).full_queue)
    return;
  FeedingCycle *cycle = ARENA_NEW(growth->arena, FeedingCycle);
  *cycle = (FeedingCycle){run, run->start.items[pump.process]->object, pump.gain};
  growth->cycle = cycle;
}

/* The process whose queue some run fills; NO_PROCESS if no run is found. */
static guint look_at_runs(Growth *growth, const Problem *problem) {
  const Answer answer = seek_full_queue(problem);
  if (answer.finding != FINDING_FOUND)
    return NO_PROCESS;
  growth->has_seen_run |= !problem->query.system->is_timed;
  seek_cycle(growth, problem, &answer.witness);
  return find_full_queue(problem->query.system, &answer.witness);
}

/* ---- Sizes ---- */

/* Doubling stops once at the number of objects, which is what a hub mostly needs. */
static guint longer(const Design *design, guint size) {
  const guint doubled = MIN(size < SURE_QUEUE_SIZE ? size + 1 : 2 * size, (guint)MAX_GROWN_QUEUE);
  return size < design->objects.len ? MIN(doubled, design->objects.len) : doubled;
}

/* More than two messages from each object suggest a queue without a bound. */
static bool is_plausible(const Problem *problem, guint size) {
  return size < MIN(2 * problem->design->objects.len + SURE_QUEUE_SIZE, MAX_GROWN_QUEUE);
}

/* False if that queue is too long already. A scenario's observer follows as many rounds of a loop
 * as the queues can hold, so there they all have one size. */
static bool lengthen(Arena *arena, QueueSizes *sizes, const Problem *problem, guint process) {
  const Design *design = problem->design;
  const bool is_apart = process < design->objects.len && !design->options.scenario;
  const guint size =
      is_apart ? design->system->processes.items[process].capacity : design->options.queue_size;
  if (!is_plausible(problem, size))
    return false;
  if (is_apart)
    queue_sizes_set(arena, sizes, design, process, longer(design, size));
  else
    *sizes = (QueueSizes){.common = longer(design, size)};
  return true;
}

/* Lengthens the queues that runs fill. False if there is none, or if growth must be gradual. */
static bool follow_runs(Growth *growth, const Problem *last, CheckList checks) {
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  g_autoptr(Arena) arena = NULL;
  QueueSizes sizes = last->sizes;
  const Problem *problem = last;
  for (guint full; problem && (full = look_at_runs(growth, problem)) != NO_PROCESS;) {
    growth->is_gradual = growth->cycle || !lengthen(growth->arena, &sizes, problem, full);
    if (growth->is_gradual)
      return false;
    g_clear_pointer(&arena, arena_free);
    arena = arena_new();
    problem = problem_with_sizes(arena, growth->plan, checks, sizes, unheard);
  }
  growth->sizes = sizes;
  return problem && arena;
}

bool growth_choose(Growth *growth, const Problem *last, CheckList checks, guint64 states,
                   double seconds) {
  if (!growth->is_gradual && follow_runs(growth, last, checks))
    return true;
  const guint largest = last->design->options.queue_size;
  const bool has_limit = last->options->engine_options.budget.deadline != 0;
  const bool may_guess = !growth->is_gradual && growth->has_seen_run &&
                         (has_limit || growth->guesses < MOST_GUESSES) &&
                         is_plausible(last, largest);
  guint size = next_queue_size(largest, states, seconds);
  if (!growth->is_gradual && last->sizes.common < largest) {
    size = largest;
  } else if (may_guess) {
    growth->guesses++;
    size = longer(last->design, largest);
  }
  if (size == 0 && growth->is_gradual && !growth->cycle)
    look_at_runs(growth, last);
  if (size == 0 && has_limit && !growth->cycle && largest < MAX_GROWN_QUEUE)
    size = MIN(largest + MAX(largest / 4, 1), (guint)MAX_GROWN_QUEUE);
  growth->sizes = (QueueSizes){.common = size};
  return size != 0;
}
