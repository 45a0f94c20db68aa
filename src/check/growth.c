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
enum { MOST_GUESSES = 2 };

guint next_queue_size(guint size, guint64 states, double seconds) {
  if (size >= MAX_GROWN_QUEUE ||
      (size >= SURE_QUEUE_SIZE && (states > MANY_STATES || seconds > MANY_SECONDS)))
    return 0;
  return MIN(size + (states > FEW_STATES ? 1 : MAX(size / 4, 1)), (guint)MAX_GROWN_QUEUE);
}

/* ---- Runs that fill a queue ---- */

/* A run that ends at a full queue, or none. A short one shows a cycle best, so `known` comes
 * second.
 */
static Witness seek_full_queue(const Problem *problem, Witness known, bool may_walk) {
  const Query query = query_for(problem->arena, &problem->query, HELD_BACK_GOAL);
  Answer answer = search_briefly(problem, &query, 1);
  if (answer.finding == FINDING_UNKNOWN && known.actions.len == 0 && may_walk &&
      !query.system->is_timed)
    answer = walk_briefly(problem->arena, &query, &problem->options->engine_options.budget);
  return answer.finding == FINDING_FOUND ? answer.witness : known;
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

/* The process whose queue the run fills; NO_PROCESS if there is no run. */
static guint look_at_run(Growth *growth, const Problem *problem, Witness filling) {
  if (filling.actions.len == 0)
    return NO_PROCESS;
  growth->has_seen_run |= !problem->query.system->is_timed;
  seek_cycle(growth, problem, &filling);
  return find_full_queue(problem->query.system, &filling);
}

/* ---- Sizes ---- */

/* Doubling stops once at the number of objects, which is what a hub mostly needs. Where it took a
 * long search to fill the queue, a place too many costs less than another such search. */
static guint longer(const Design *design, guint size, bool is_generous) {
  const guint doubled =
      MIN(size < SURE_QUEUE_SIZE && !is_generous ? size + 1 : 2 * size, (guint)MAX_GROWN_QUEUE);
  const guint objects = design->objects.len;
  return size < objects && (!is_generous || 2 * objects > 3 * size) ? MIN(doubled, objects)
                                                                    : doubled;
}

/* More than two messages from each object suggest a queue without a bound. */
static bool is_plausible(const Problem *problem, guint size) {
  return size < MIN(2 * problem->design->objects.len + SURE_QUEUE_SIZE, MAX_GROWN_QUEUE);
}

/* False if that queue is too long already. A scenario's observer follows as many rounds of a loop
 * as the queues can hold, so there they all have one size. */
static bool lengthen(Arena *arena, QueueSizes *sizes, const Problem *problem, guint process,
                     bool is_generous) {
  const Design *design = problem->design;
  const bool is_apart = process < design->objects.len && !design->options.scenario;
  const guint size =
      is_apart ? design->system->processes.items[process].capacity : design->options.queue_size;
  if (!is_plausible(problem, size))
    return false;
  if (is_apart)
    queue_sizes_set(arena, sizes, design, process, longer(design, size, is_generous));
  else
    *sizes = (QueueSizes){.common = longer(design, size, is_generous)};
  return true;
}

/* Lengthens the queues that runs fill. False if there is none, or if growth must be gradual. */
static bool follow_runs(Growth *growth, const Shortfall *last) {
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  g_autoptr(Arena) arena = NULL;
  const Problem *problem = last->problem;
  QueueSizes sizes = problem->sizes;
  Witness filling = seek_full_queue(problem, last->filling, !last->has_walked);
  for (guint full; (full = look_at_run(growth, problem, filling)) != NO_PROCESS;) {
    const bool is_generous = filling.actions.items == last->filling.actions.items;
    growth->is_gradual =
        growth->cycle || !lengthen(growth->arena, &sizes, problem, full, is_generous);
    if (growth->is_gradual)
      return false;
    g_clear_pointer(&arena, arena_free);
    arena = arena_new();
    problem = problem_with_sizes(arena, growth->plan, last->checks, sizes, unheard);
    if (!problem)
      return false;
    filling = seek_full_queue(problem, (Witness){0}, true);
  }
  growth->sizes = sizes;
  return arena != NULL;
}

/* No run has shown which size would do. If none may, a verdict for short queues is the most that
 * can be had, and the search that was skipped is made after all. */
static void choose_after_abandoning(Growth *growth, const Problem *last) {
  const guint largest = last->design->options.queue_size;
  growth->is_gradual |= !is_plausible(last, largest);
  if (growth->is_gradual) {
    growth->sizes = growth->skipped;
    growth->skipped = (QueueSizes){0};
  } else {
    growth->sizes = (QueueSizes){.common = longer(last->design, largest, true)};
  }
}

bool growth_choose(Growth *growth, const Shortfall *shortfall) {
  const Problem *last = shortfall->problem;
  if (shortfall->is_abandoned && growth->skipped.common == 0)
    growth->skipped = last->sizes;
  if (!growth->is_gradual && follow_runs(growth, shortfall))
    return true;
  if (shortfall->is_abandoned) {
    choose_after_abandoning(growth, last);
    return true;
  }
  const guint largest = last->design->options.queue_size;
  const bool has_limit = last->options->engine_options.budget.deadline != 0;
  const bool has_reason =
      growth->has_seen_run || (shortfall->is_saturated && largest >= SURE_QUEUE_SIZE);
  const bool may_guess = !growth->is_gradual && has_reason &&
                         (has_limit || growth->guesses < MOST_GUESSES) &&
                         is_plausible(last, largest);
  guint size = next_queue_size(largest, shortfall->states, shortfall->seconds);
  if (!growth->is_gradual && last->sizes.common < largest) {
    size = largest;
  } else if (may_guess) {
    growth->guesses++;
    size = longer(last->design, largest, false);
  }
  if (size == 0 && growth->is_gradual && !growth->cycle)
    look_at_run(growth, last, seek_full_queue(last, shortfall->filling, true));
  if (size == 0 && has_limit && !growth->cycle && largest < MAX_GROWN_QUEUE)
    size = MIN(largest + MAX(largest / 4, 1), (guint)MAX_GROWN_QUEUE);
  growth->sizes = (QueueSizes){.common = size};
  return size != 0;
}
