/* With no engine named, the built-in search starts at once and answers small models alone. If it
 * takes longer, the others race it. Where they outnumber the cores they take short turns, and one
 * whose turn is over is paused. */
#include "src/engines/choice.h"

#include "base/lock.h"
#include "src/engines/analysis.h"
#include "src/engines/explore/explore.h"
#include "src/engines/saturate/saturate.h"
#include "src/engines/spin/spin.h"
#include "src/engines/symbolic/symbolic.h"
#include "src/engines/walk/walk.h"

typedef struct {
  EngineFunction *solve;
  /* Its share of the time. Where the built-in search runs on tables, Spin does the same work more
   * slowly, and there is little data for ABC to generalise over. */
  guint weight, weight_without_tables;
  guint memory_sixteenths;
  bool (*is_installed)(void);
} Entrant;

/* In the order in which they start. */
enum { EXPLORE, SATURATE, WALK, BMC, PDR, SPIN, ENTRANTS };

static const Entrant entrants[ENTRANTS] = {
    [EXPLORE] = {explore_solve, 14, 11, 7, NULL},
    [SATURATE] = {saturate_solve, 12, 8, 3, NULL},
    [WALK] = {walk_solve, 6, 6, 0, NULL},
    [BMC] = {bmc_solve, 6, 8, 2, NULL},
    [PDR] = {pdr_solve, 2, 6, 2, pdr_is_installed},
    [SPIN] = {spin_solve, 2, 6, 2, spin_is_installed},
};

/* In microseconds. */
enum { HEAD_START = 40000, TURN = 25000 };
/* Most faults are found soon or not at all. So for that many microseconds of their own, walks have
 * their weight, which then drops to 1, and --bmc has twice its weight. */
enum { EAGER_WALKING = 500000, EAGER_UNROLLING = 1000000 };
/* As much as all the others together. */
enum { FAVOURED_WEIGHT = 40 };

typedef struct {
  GMutex lock;
  GCond crossed;
} FinishLine;

typedef struct {
  const Entrant *entrant;
  GThread *thread;
  Arena *arena;
  Query query;
  IndexList goals; /* the position of each of its goals in the whole query */
  EngineOptions options;
  Answer *answers;
  FinishLine *line;
  bool has_finished; /* under the lock of that */
  Turnstile turnstile;
  bool has_turn, is_out;
  bool has_short_queues; /* so that only its runs count */
  gint64 used, charged;  /* the time of its turns, and that divided by its weight */
} Racer;

static gpointer run_racer(gpointer data) {
  Racer *racer = data;
  /* One that cannot run has lost, and the others may still win. */
  if (!racer->entrant->solve(racer->arena, &racer->query, &racer->options, racer->answers, NULL))
    racer->goals.len = 0;
  lock_acquire(&racer->line->lock);
  racer->has_finished = true;
  g_cond_signal(&racer->line->crossed);
  lock_release(&racer->line->lock);
  return NULL;
}

typedef struct {
  Arena *arena;
  const Query *query;
  const EngineOptions *options;
  Answer *answers;
  Bulletin bulletin;
  Witness filling;
  GCancellable *over;
  FinishLine line;
  Racer racers[ENTRANTS];
  guint running;
  gint64 last_turn;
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
    if (race->answers[i].finding == FINDING_UNKNOWN)
      analysis_rules_out(race->query->system, &race->query->goals.items[i], &race->answers[i]);
  }
}

/* ---- Turns ---- */

static guint cores_for_explore(const Race *race) {
  const guint jobs = race->options->jobs;
  return jobs > 2 * (ENTRANTS - 1) ? jobs - (ENTRANTS - 1) : MAX(jobs / 2, 1);
}

/* Each place in a queue makes the formula of --bmc harder, and most faults need few. So it first
 * goes on with the size that the race has left behind. NULL for the query's own system. */
static const System *short_system_for(const Race *race, const Racer *racer) {
  const guint size = race->options->unsearched_size;
  bool applies = racer == &race->racers[BMC] && size != 0 && !racer->has_short_queues;
  FOR_EACH (Goal goal, racer->query.goals) {
    applies &= goal.kind != GOAL_HELD_BACK;
  }
  return applies ? system_with_short_queues(racer->arena, racer->query.system, size) : NULL;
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
  const System *shorter = short_system_for(race, racer);
  racer->has_short_queues = shorter != NULL;
  racer->query.system = shorter ? shorter : racer->query.system;
  racer->options = *race->options;
  racer->options.jobs = racer == &race->racers[EXPLORE] ? cores_for_explore(race) : 1;
  racer->options.bulletin = &race->bulletin;
  racer->options.ends_when_held_back = false;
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

static guint weight_of(const Race *race, const Racer *racer) {
  if (racer == &race->racers[WALK] && racer->used > EAGER_WALKING)
    return 1;
  if (racer == &race->racers[SATURATE] && race->options->favours_saturation)
    return FAVOURED_WEIGHT;
  if (racer == &race->racers[BMC] && racer->used < EAGER_UNROLLING)
    return 2 * racer->entrant->weight;
  const Observer *observer = race->query->observer;
  /* Spin goes depth first, and so may close a long cycle early. */
  const bool may_do_better =
      g_atomic_int_get(&race->bulletin.lacks_tables) ||
      (racer == &race->racers[SPIN] && observer && observer_recurs(observer));
  return may_do_better ? racer->entrant->weight_without_tables : racer->entrant->weight;
}

static void charge_turns(Race *race) {
  const gint64 now = g_get_monotonic_time();
  for (Racer *racer = race->racers; racer < race->racers + ENTRANTS; racer++) {
    const gint64 time = racer->has_turn ? now - race->last_turn : 0;
    racer->used += time;
    racer->charged += time / weight_of(race, racer);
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
  /* With cores of its own, the built-in search never waits. */
  if (!explore->is_out && cores_for_explore(race) > 1) {
    explore->has_turn = true;
    cores -= cores_for_explore(race);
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

static void collect(Race *race, Racer *racer) {
  g_thread_join(g_steal_pointer(&racer->thread));
  race->running--;
  const bool is_explore = racer == &race->racers[EXPLORE];
  bool has_found = false;
  for (guint i = 0; i < racer->goals.len; i++) {
    const guint goal = racer->goals.items[i];
    const Answer *answer = &racer->answers[i];
    Answer *best = &race->answers[goal];
    if (racer->has_short_queues && answer->finding != FINDING_FOUND)
      continue;
    const bool knows = answer->finding != FINDING_UNKNOWN;
    has_found |= knows;
    if (answer->filling.actions.len > 0 && (is_explore || race->filling.actions.len == 0))
      race->filling = answer->filling;
    /* Of the reasons for not knowing, the built-in search's is the one to give. */
    if (best->finding == FINDING_UNKNOWN && (knows || !best->engine || is_explore))
      *best = *answer;
  }
  /* Walks end to hand in a run, and then start again for the other goals. */
  racer->is_out = !(racer == &race->racers[WALK] && has_found) && !racer->has_short_queues;
}

/* ---- The race ---- */

static bool is_abandoned(const Race *race) {
  return race->options->ends_when_held_back && g_atomic_int_get(&race->bulletin.meets_full_queue) &&
         g_get_monotonic_time() >= race->options->grace_end;
}

static bool is_over(const Race *race) {
  if (budget_exhausted(&race->options->budget) || is_abandoned(race) || is_decided(race))
    return true;
  /* Walks alone would never end. */
  for (guint i = 0; i < ENTRANTS; i++) {
    if (!race->racers[i].is_out && i != WALK)
      return false;
  }
  return true;
}

/* The lock is held. */
static Racer *take_finisher(Race *race) {
  for (Racer *racer = race->racers; racer < race->racers + ENTRANTS; racer++) {
    if (racer->has_finished) {
      racer->has_finished = false;
      return racer;
    }
  }
  return NULL;
}

static void await_racer(Race *race, gint64 time) {
  const gint64 end = g_get_monotonic_time() + time;
  lock_acquire(&race->line.lock);
  Racer *racer = take_finisher(race);
  while (!racer && lock_wait_until(&race->line.crossed, &race->line.lock, end))
    racer = take_finisher(race);
  lock_release(&race->line.lock);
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
    await_racer(race, TURN);
}

static bool race_solve(Arena *arena, const Query *query, const EngineOptions *options,
                       Answer *answers, GError **error) {
  (void)error;
  g_autoptr(GCancellable) over = g_cancellable_new();
  Race race = {.arena = arena,
               .query = query,
               .options = options,
               .answers = answers,
               .over = over,
               .last_turn = g_get_monotonic_time()};
  for (guint i = 0; i < ENTRANTS; i++)
    race.racers[i] = (Racer){.entrant = &entrants[i], .line = &race.line};
  run_race(&race);
  g_cond_clear(&race.line.crossed);
  g_mutex_clear(&race.line.lock);
  for (guint i = 0; i < ENTRANTS; i++)
    turnstile_clear(&race.racers[i].turnstile);
  const char *stopped = budget_exhausted(&options->budget);
  for (Answer *answer = answers; answer < answers + query->goals.len; answer++) {
    if (!answer->engine)
      *answer = (Answer){.engine = "explore", .reason = stopped};
    answer->filling = race.filling;
    answer->is_abandoned = answer->finding == FINDING_UNKNOWN && !stopped && is_abandoned(&race);
    if (answer->is_abandoned)
      answer->reason = ABANDONED_REASON;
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
