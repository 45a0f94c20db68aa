/* With no engine named, the built-in search starts at once and answers small models alone. If it
 * takes longer, the others race it. Where they outnumber the cores they take short turns, and one
 * whose turn is over is paused. */
#include "src/engines/choice.h"

#include "src/engines/analysis.h"
#include "src/engines/explore/explore.h"
#include "src/engines/saturate/saturate.h"
#include "src/engines/spin/spin.h"
#include "src/engines/symbolic/symbolic.h"
#include "src/engines/walk/walk.h"

typedef struct {
  EngineFunction *solve;
  guint weight; /* its share of the time */
  guint memory_sixteenths;
  bool (*is_installed)(void);
} Entrant;

/* In the order in which they start. */
enum { EXPLORE, SATURATE, WALK, BMC, PDR, SPIN, ENTRANTS };

static const Entrant entrants[ENTRANTS] = {
    [EXPLORE] = {explore_solve, 11, 7, NULL},    [SATURATE] = {saturate_solve, 8, 3, NULL},
    [WALK] = {walk_solve, 8, 0, NULL},           [BMC] = {bmc_solve, 8, 2, NULL},
    [PDR] = {pdr_solve, 6, 2, pdr_is_installed}, [SPIN] = {spin_solve, 6, 2, spin_is_installed},
};

/* In microseconds. What walks do not find soon they seldom find, so then their weight drops to 1.
 */
enum { HEAD_START = 40000, TURN = 25000, EAGER_WALKING = 500000 };
/* Queues always grow this far, so a proof for shorter ones that fill up is not the last word. */
enum { SHORT_QUEUE = 4 };
/* As much as all the others together. */
enum { FAVOURED_WEIGHT = 40 };

typedef struct {
  const Entrant *entrant;
  GThread *thread;
  Arena *arena;
  Query query;
  IndexList goals; /* the position of each of its goals in the whole query */
  EngineOptions options;
  Answer *answers;
  GAsyncQueue *finished;
  Turnstile turnstile;
  bool has_turn, is_out;
  gint64 used, charged; /* the time of its turns, and that divided by its weight */
} Racer;

static gpointer run_racer(gpointer data) {
  Racer *racer = data;
  /* One that cannot run has lost, and the others may still win. */
  if (!racer->entrant->solve(racer->arena, &racer->query, &racer->options, racer->answers, NULL))
    racer->goals.len = 0;
  g_async_queue_push(racer->finished, racer);
  return NULL;
}

typedef struct {
  Arena *arena;
  const Query *query;
  const EngineOptions *options;
  Answer *answers;
  bool *is_weak;   /* by goal: see heed_weak_proofs() */
  gint64 patience; /* until when a weak proof may be bettered; 0 if there is none */
  gint explore_meets_full_queue;
  GCancellable *over;
  GAsyncQueue *finished;
  Racer racers[ENTRANTS];
  guint running;
  gint64 start, last_turn;
} Race;

static bool is_decided(const Race *race) {
  for (guint i = 0; i < race->query->goals.len; i++) {
    if (race->answers[i].finding == FINDING_UNKNOWN)
      return false;
  }
  return true;
}

/* No engine needs to be waited for on these. */
static void rule_out_goals(const Race *race) {
  for (guint i = 0; i < race->query->goals.len; i++) {
    if (race->answers[i].finding == FINDING_UNKNOWN &&
        goal_is_out_of_reach(race->query->system, &race->query->goals.items[i]))
      race->answers[i] =
          (Answer){.finding = FINDING_ABSENT, .held_back = FINDING_ABSENT, .engine = "analysis"};
  }
}

/* ---- Turns ---- */

static guint cores_for_explore(const Race *race) {
  const guint jobs = race->options->jobs;
  return jobs > 2 * (ENTRANTS - 1) ? jobs - (ENTRANTS - 1) : MAX(jobs / 2, 1);
}

static void start(Race *race, Racer *racer) {
  racer->arena = arena_adopt(race->arena, arena_new(), (GDestroyNotify)arena_free);
  racer->query = (Query){race->query->system, race->query->observer, {0}};
  racer->goals = (IndexList){0};
  racer->answers = ARENA_ARRAY(racer->arena, Answer, race->query->goals.len);
  for (guint i = 0; i < race->query->goals.len; i++) {
    if (race->answers[i].finding != FINDING_UNKNOWN)
      continue;
    LIST_PUSH(racer->arena, racer->query.goals, race->query->goals.items[i]);
    LIST_PUSH(racer->arena, racer->goals, i);
  }
  racer->options = *race->options;
  racer->options.jobs = racer == &race->racers[EXPLORE] ? cores_for_explore(race) : 1;
  if (racer == &race->racers[EXPLORE])
    racer->options.meets_full_queue = &race->explore_meets_full_queue;
  if (racer == &race->racers[WALK])
    racer->options.max_states = 0;
  Budget *budget = &racer->options.budget;
  budget->cancellable = race->over;
  budget->turnstile = &racer->turnstile;
  if (budget->memory_mb != 0)
    budget->memory_mb = MAX(budget->memory_mb * racer->entrant->memory_sixteenths / 16, 1);
  racer->has_turn = true;
  racer->thread = g_thread_new("racer", run_racer, racer);
  race->running++;
}

static void charge_turns(Race *race) {
  const gint64 now = g_get_monotonic_time();
  for (Racer *racer = race->racers; racer < race->racers + ENTRANTS; racer++) {
    const bool is_weary = racer == &race->racers[WALK] && racer->used > EAGER_WALKING;
    const gint64 time = racer->has_turn ? now - race->last_turn : 0;
    racer->used += time;
    const bool is_favoured = racer == &race->racers[SATURATE] && race->options->favours_saturation;
    racer->charged += time / (is_weary      ? 1
                              : is_favoured ? FAVOURED_WEIGHT
                                            : racer->entrant->weight);
    racer->has_turn = false;
  }
  race->last_turn = now;
}

/* Of those that have no turn, the one that is furthest behind its share. */
static Racer *next_racer(Race *race) {
  Racer *next = NULL;
  for (Racer *racer = race->racers; racer < race->racers + ENTRANTS; racer++) {
    const Entrant *entrant = racer->entrant;
    if (racer->is_out || racer->has_turn || (next && racer->charged >= next->charged))
      continue;
    racer->is_out = !racer->thread && entrant->is_installed && !entrant->is_installed();
    next = racer->is_out ? next : racer;
  }
  return next;
}

static void give_turns(Race *race) {
  charge_turns(race);
  Racer *explore = &race->racers[EXPLORE];
  guint cores = MAX(race->options->jobs, 2);
  /* Only the built-in search goes on for a weak proof, and with cores of its own it never waits. */
  if (!explore->is_out && (is_decided(race) || cores_for_explore(race) > 1)) {
    explore->has_turn = true;
    cores = is_decided(race) ? 0 : cores - cores_for_explore(race);
  }
  for (Racer *racer = NULL; cores > 0 && (racer = next_racer(race)); cores--)
    racer->has_turn = true;
  for (Racer *racer = race->racers; racer < race->racers + ENTRANTS; racer++) {
    turnstile_set(&racer->turnstile, racer->has_turn);
    if (racer->has_turn && !racer->thread)
      start(race, racer);
  }
}

/* ---- Answers ---- */

static bool walks_into_full_queue(const Race *race) {
  g_autoptr(Arena) arena = arena_new();
  Query query = {race->query->system, race->query->observer, {0}};
  LIST_PUSH(arena, query.goals, (Goal){.kind = GOAL_HELD_BACK});
  const EngineOptions options = {
      .budget = budget_within(&race->options->budget, (double)TURN / G_USEC_PER_SEC), .jobs = 1};
  Answer answer = {0};
  walk_solve(arena, &query, &options, &answer, NULL);
  return answer.finding == FINDING_FOUND;
}

/* Saturation takes no eager steps, so it may meet a full queue where the built-in search would not,
 * and would prove the same for any size. Such a weak proof waits for the better one: for a moment
 * while longer queues are sure to be tried, and else for half of the time that is left. The wait
 * ends once that search meets a full queue too. */
static void heed_weak_proofs(Race *race, const Racer *racer) {
  const System *system = race->query->system;
  bool has_eager = false;
  bool has_weak = false;
  guint size = 0;
  FOR_EACH (Action action, system->actions) {
    has_eager |= action.eager != NULL;
  }
  FOR_EACH (Process process, system->processes) {
    size = MAX(size, process.capacity);
  }
  for (guint i = 0; i < racer->goals.len; i++) {
    const Answer *answer = &racer->answers[i];
    const guint goal = racer->goals.items[i];
    race->is_weak[goal] = race->answers[goal].finding == FINDING_UNKNOWN &&
                          answer->finding == FINDING_ABSENT && answer->held_back != FINDING_ABSENT;
    has_weak |= race->is_weak[goal];
  }
  if (!has_weak || !has_eager || race->options->has_queue_size || walks_into_full_queue(race))
    return;
  const gint64 now = g_get_monotonic_time();
  const gint64 end = budget_end(&race->options->budget);
  race->patience = size < SHORT_QUEUE ? now + (now - race->start) / 2
                   : end != 0         ? now + (end - now) / 2
                                      : G_MAXINT64;
}

static void collect(Race *race, Racer *racer) {
  g_thread_join(g_steal_pointer(&racer->thread));
  race->running--;
  if (racer == &race->racers[SATURATE])
    heed_weak_proofs(race, racer);
  const bool is_explore = racer == &race->racers[EXPLORE];
  bool has_found = false;
  for (guint i = 0; i < racer->goals.len; i++) {
    const guint goal = racer->goals.items[i];
    const Answer *answer = &racer->answers[i];
    Answer *best = &race->answers[goal];
    const bool knows = answer->finding != FINDING_UNKNOWN;
    has_found |= knows;
    /* Of the reasons for not knowing, the built-in search's is the one to give. */
    if (best->finding == FINDING_UNKNOWN ? knows || !best->engine || is_explore
                                         : knows && is_explore && race->is_weak[goal])
      *best = *answer;
  }
  /* Walks end to hand in a run, and then start again for the other goals. */
  racer->is_out = !(racer == &race->racers[WALK] && has_found);
}

/* ---- The race ---- */

static bool is_over(const Race *race) {
  if (budget_exhausted(&race->options->budget))
    return true;
  if (is_decided(race))
    return race->racers[EXPLORE].is_out || g_get_monotonic_time() >= race->patience ||
           g_atomic_int_get(&race->explore_meets_full_queue);
  /* Walks alone would never end. */
  for (guint i = 0; i < ENTRANTS; i++) {
    if (!race->racers[i].is_out && i != WALK)
      return false;
  }
  return true;
}

static void await_racer(Race *race, guint64 time) {
  Racer *racer = g_async_queue_timeout_pop(race->finished, time);
  if (racer)
    collect(race, racer);
}

static void run_race(Race *race) {
  start(race, &race->racers[EXPLORE]);
  await_racer(race, HEAD_START);
  /* Not before, since a search that is done by then tells more. */
  if (!is_over(race))
    rule_out_goals(race);
  while (!is_over(race)) {
    give_turns(race);
    await_racer(race, TURN);
  }
  /* When the time is up they see that themselves, and give it as their reason. */
  const Budget *budget = &race->options->budget;
  if (!budget_exhausted(budget) || g_cancellable_is_cancelled(budget->cancellable))
    g_cancellable_cancel(race->over);
  for (guint i = 0; i < ENTRANTS; i++)
    turnstile_set(&race->racers[i].turnstile, true);
  while (race->running > 0)
    collect(race, g_async_queue_pop(race->finished));
}

static bool race_solve(Arena *arena, const Query *query, const EngineOptions *options,
                       Answer *answers, GError **error) {
  (void)error;
  g_autoptr(GCancellable) over = g_cancellable_new();
  g_autoptr(GAsyncQueue) finished = g_async_queue_new();
  Race race = {.arena = arena,
               .query = query,
               .options = options,
               .answers = answers,
               .is_weak = ARENA_ARRAY(arena, bool, query->goals.len),
               .over = over,
               .finished = finished,
               .start = g_get_monotonic_time()};
  race.last_turn = race.start;
  for (guint i = 0; i < ENTRANTS; i++)
    race.racers[i] = (Racer){.entrant = &entrants[i], .finished = finished};
  run_race(&race);
  for (guint i = 0; i < ENTRANTS; i++)
    turnstile_clear(&race.racers[i].turnstile);
  for (guint i = 0; i < query->goals.len; i++) {
    if (!answers[i].engine)
      answers[i] = (Answer){.engine = "explore", .reason = budget_exhausted(&options->budget)};
  }
  return true;
}

EngineFunction *engine_function(Engine engine) {
  static EngineFunction *const functions[] = {
      [ENGINE_AUTOMATIC] = race_solve,    [ENGINE_EXPLORE] = explore_solve,
      [ENGINE_SPIN] = spin_solve,         [ENGINE_BMC] = bmc_solve,
      [ENGINE_PDR] = pdr_solve,           [ENGINE_NUSMV] = nusmv_solve,
      [ENGINE_SATURATE] = saturate_solve,
  };
  return functions[engine];
}

const char *engine_name(Engine engine) {
  static const char *const names[] = {
      [ENGINE_AUTOMATIC] = "explore", [ENGINE_EXPLORE] = "explore", [ENGINE_SPIN] = "spin",
      [ENGINE_BMC] = "bmc",           [ENGINE_PDR] = "pdr",         [ENGINE_NUSMV] = "nusmv",
      [ENGINE_SATURATE] = "saturate",
  };
  return names[engine];
}
