/* With no engine named, the built-in search starts at once and answers small
 * models alone. If it takes longer, the others race it. */
#include "src/engines/choice.h"

#include "src/engines/analysis.h"
#include "src/engines/explore/explore.h"
#include "src/engines/saturate/saturate.h"
#include "src/engines/spin/spin.h"
#include "src/engines/symbolic/symbolic.h"

#include <math.h>

typedef struct {
  Engine engine;
  guint memory_eighths;
  bool (*is_installed)(void);
} Entrant;

static const Entrant entrants[] = {
    {ENGINE_EXPLORE, 4, NULL},
    {ENGINE_BMC, 1, NULL},
    {ENGINE_PDR, 1, pdr_is_installed},
    {ENGINE_SPIN, 2, spin_is_installed},
};

enum { ENTRANTS = G_N_ELEMENTS(entrants), HEAD_START_MS = 40 };

/* Where the racers outnumber the cores, the later ones take turns with the last core: each
 * gets a slice of time, and starts again with a longer one. */
enum { POLL_MS = 50, FIRST_SLICE_MS = 1500, SLICE_GROWTH = 4 };

typedef struct {
  EngineFunction *solve;
  GThread *thread;
  Arena *arena;
  Query query;
  IndexList goals; /* the position of each of its goals in the whole query */
  EngineOptions options;
  Answer *answers;
  GAsyncQueue *finished;
  guint turns;
  bool is_out; /* more time would not help it */
} Racer;

static gpointer run_racer(gpointer data) {
  Racer *racer = data;
  /* One that cannot run has lost, and the others may still win. */
  if (!racer->solve(racer->arena, &racer->query, &racer->options, racer->answers, NULL))
    racer->goals.len = 0;
  g_async_queue_push(racer->finished, racer);
  return NULL;
}

typedef struct {
  Arena *arena;
  const Query *query;
  const EngineOptions *options;
  Answer *answers;
  GCancellable *over;
  GAsyncQueue *finished;
  Racer racers[ENTRANTS];
  guint running;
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

static guint cores_of(const Race *race) { return MAX(race->options->jobs, 2); }

/* The one that has had the fewest turns, if a core is free. */
static Racer *next_racer(Race *race) {
  Racer *next = NULL;
  for (Racer *racer = race->racers; racer < race->racers + ENTRANTS; racer++) {
    if (!racer->thread && !racer->is_out && (!next || racer->turns < next->turns))
      next = racer;
  }
  const bool is_first = next == race->racers;
  return race->running < cores_of(race) && (is_first || !budget_exhausted(&race->options->budget))
             ? next
             : NULL;
}

static double slice_seconds(const Race *race, const Racer *racer) {
  guint contenders = 0;
  for (guint i = 0; i < ENTRANTS; i++)
    contenders += !race->racers[i].is_out;
  if (racer == race->racers || contenders <= cores_of(race))
    return 0;
  return FIRST_SLICE_MS / 1000.0 * pow(SLICE_GROWTH, MIN(racer->turns, 10));
}

static void start(Race *race, Racer *racer) {
  const Entrant *entrant = &entrants[racer - race->racers];
  /* Not before the first rival starts, since a search that is done by then tells more. */
  if (racer == race->racers + 1 && racer->turns == 0)
    rule_out_goals(race);
  racer->is_out = is_decided(race) || (entrant->is_installed && !entrant->is_installed());
  if (racer->is_out)
    return;
  const double slice = slice_seconds(race, racer);
  Arena *arena = arena_adopt(race->arena, arena_new(), (GDestroyNotify)arena_free);
  *racer = (Racer){.solve = engine_function(entrant->engine),
                   .arena = arena,
                   .query = {race->query->system, race->query->observer, {0}},
                   .options = *race->options,
                   .answers = ARENA_ARRAY(arena, Answer, race->query->goals.len),
                   .finished = race->finished,
                   .turns = racer->turns + 1};
  for (guint i = 0; i < race->query->goals.len; i++) {
    if (race->answers[i].finding != FINDING_UNKNOWN)
      continue;
    LIST_PUSH(arena, racer->query.goals, race->query->goals.items[i]);
    LIST_PUSH(arena, racer->goals, i);
  }
  Budget *budget = &racer->options.budget;
  budget->cancellable = race->over;
  if (slice > 0)
    *budget = budget_within(budget, slice);
  if (budget->memory_mb != 0)
    budget->memory_mb = MAX(budget->memory_mb * entrant->memory_eighths / 8, 1);
  racer->options.jobs = 1;
  racer->thread = g_thread_new("racer", run_racer, racer);
  race->running++;
}

static void collect(Race *race, Racer *racer) {
  g_thread_join(g_steal_pointer(&racer->thread));
  racer->is_out =
      !budget_exhausted(&racer->options.budget) || budget_exhausted(&race->options->budget);
  race->running--;
  for (guint i = 0; i < racer->goals.len; i++) {
    Answer *best = &race->answers[racer->goals.items[i]];
    /* Of the reasons for not knowing, the built-in search's is the one to give. */
    if (best->finding == FINDING_UNKNOWN &&
        (racer->answers[i].finding != FINDING_UNKNOWN || !best->engine || racer == race->racers))
      *best = racer->answers[i];
  }
}

static void run_race(Race *race) {
  start(race, race->racers);
  guint wait_ms = HEAD_START_MS;
  while (race->running > 0 && !g_cancellable_is_cancelled(race->options->budget.cancellable)) {
    Racer *racer = g_async_queue_timeout_pop(race->finished, (guint64)wait_ms * 1000);
    wait_ms = POLL_MS;
    if (racer)
      collect(race, racer);
    if (is_decided(race))
      break;
    while ((racer = next_racer(race)))
      start(race, racer);
    if (is_decided(race))
      break;
  }
  g_cancellable_cancel(race->over);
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
               .over = over,
               .finished = finished};
  run_race(&race);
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
