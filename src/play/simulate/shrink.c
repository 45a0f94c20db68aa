#include "src/play/simulate/shrink.h"

enum { MOST_STEPS = 3000000 };

typedef struct {
  Watch *watch;
  const Goal *goal;
  IndexList best, candidate;
  guint steps;
  Pacer pacer;
} Shrinker;

static bool may_go_on(const Shrinker *shrinker) {
  return shrinker->steps < MOST_STEPS && !shrinker->pacer.stopped;
}

/* Takes those steps of the candidate that are still possible. If they meet the goal, they are the
 * best run. */
static bool try_candidate(Shrinker *shrinker) {
  Watch *watch = shrinker->watch;
  watch_restart(watch);
  FOR_EACH (guint action, shrinker->candidate) {
    shrinker->steps++;
    if (pacer_must_stop(&shrinker->pacer))
      return false;
    if (!player_can_try(watch->player, action))
      continue;
    const Attempt attempt = watch_try(watch, action);
    const bool is_taken = attempt.outcome == OUTCOME_TAKEN;
    if (!attempt_meets(&attempt, shrinker->goal) &&
        !(is_taken && watch_follow(watch) && watch_meets(watch, shrinker->goal)))
      continue;
    shrinker->best.len = 0;
    set_gather(watch->arena, &shrinker->best, watch->player->run);
    if (!is_taken)
      LIST_PUSH(watch->arena, shrinker->best, action);
    return true;
  }
  return false;
}

/* Leaves out the steps whose position, or else whose actor, lies in a range. */
static bool try_without(Shrinker *shrinker, bool by_actor, guint first, guint count) {
  shrinker->candidate.len = 0;
  for (guint i = 0; i < shrinker->best.len; i++) {
    const guint action = shrinker->best.items[i];
    const guint key = by_actor ? actor_of(shrinker->watch->player->system, action) : i;
    if (key < first || key >= first + count)
      LIST_PUSH(shrinker->watch->arena, shrinker->candidate, action);
  }
  return shrinker->candidate.len < shrinker->best.len && try_candidate(shrinker);
}

static void drop_objects(Shrinker *shrinker) {
  const guint actors = actor_count(shrinker->watch->player->system);
  for (guint count = actors / 2; count > 0; count /= 2) {
    for (guint first = 0; first < actors && may_go_on(shrinker); first += count)
      try_without(shrinker, true, first, count);
  }
}

static void drop_stretches(Shrinker *shrinker) {
  for (guint count = shrinker->best.len / 2; count > 0; count = count * 2 / 3) {
    for (guint first = 0; first < shrinker->best.len && may_go_on(shrinker);) {
      if (!try_without(shrinker, false, first, count))
        first += MAX(count / 2, 1);
    }
  }
}

IndexList shrink_run(Watch *watch, const Goal *goal, IndexList actions, const Budget *budget) {
  Shrinker shrinker = {.watch = watch, .goal = goal, .pacer.budget = budget};
  set_gather(watch->arena, &shrinker.best, actions);
  for (guint before = G_MAXUINT; shrinker.best.len < before && may_go_on(&shrinker);) {
    before = shrinker.best.len;
    drop_objects(&shrinker);
    drop_stretches(&shrinker);
  }
  return shrinker.best;
}
