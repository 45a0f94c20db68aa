/* On random step systems, each engine and step semantics finds what the built-in
 * search finds, and its witnesses replay. */
#include "tests/symbolic/suite.h"

#include "src/engines/explore/explore.h"

#include <string.h>

typedef struct {
  const char *path;
  EngineFunction *engine;
  guint seeds;
  guint most_states; /* larger systems are left out, to keep it quick */
  guint bound;       /* 0 for none */
} Contest;

/* The built-in search finds the goal when it may take only the witness's actions. */
static bool replays(const Query *query, const Goal *goal, Witness witness) {
  g_autoptr(Arena) arena = arena_new();
  Query single = {.system = query->system, .observer = query->observer};
  LIST_PUSH(arena, single.goals, *goal);
  Answer answer = {0};
  explore_along(arena, &single, &witness, &(EngineOptions){.jobs = 1}, &answer);
  return answer.finding == FINDING_FOUND;
}

static const char *find_fault(const Query *query, const Goal *goal, const EngineOptions *options,
                              const Answer *truth, const Answer *answer) {
  const guint shortest = truth->witness.actions.len;
  const bool has_short_witness = truth->finding == FINDING_FOUND && !query->observer &&
                                 goal->kind != GOAL_COVERAGE && shortest <= options->bound;
  if (answer->finding == FINDING_UNKNOWN)
    return options->has_bound && !has_short_witness && strstr(answer->reason, "up to the bound")
               ? NULL
               : answer->reason;
  if (answer->finding != truth->finding)
    return "the verdict is wrong";
  if (goal->kind == GOAL_COVERAGE)
    return memcmp(answer->reached + MARK_FIRST_COVERAGE, truth->reached + MARK_FIRST_COVERAGE,
                  query->system->mark_names.len - MARK_FIRST_COVERAGE) == 0
               ? NULL
               : "other marks are reached";
  if (answer->finding == FINDING_FOUND && !replays(query, goal, answer->witness))
    return "the witness does not replay";
  if (has_short_witness && answer->has_bound && options->steps == STEPS_INTERLEAVING &&
      (answer->bound != shortest || answer->witness.actions.len != shortest))
    return "the witness is no shortest one";
  return NULL;
}

static void test_agreement(gconstpointer data) {
  const Contest *contest = data;
  if (!can_run(contest->engine))
    return;
  guint findings[FINDING_ABSENT + 1] = {0};
  for (guint seed = 0; seed < contest->seeds * (test_is_thorough() ? 40 : 1); seed++) {
    g_autoptr(Arena) arena = arena_new();
    const Query query = random_query(arena, seed, seed % 2 == 1);
    const Answer *truths =
        solve(arena, explore_solve, &query, (EngineOptions){.max_states = contest->most_states});
    bool is_small = true;
    for (guint i = 0; i < query.goals.len; i++)
      is_small = is_small && truths[i].finding != FINDING_UNKNOWN;
    if (!is_small)
      continue;
    const EngineOptions options = {.steps = (StepSemantics)(seed % 3),
                                   .has_steps = true,
                                   .bound = contest->bound,
                                   .has_bound = contest->bound > 0};
    const Answer *answers = solve(arena, contest->engine, &query, options);
    for (guint i = 0; i < query.goals.len; i++) {
      const char *fault =
          find_fault(&query, &query.goals.items[i], &options, &truths[i], &answers[i]);
      if (fault) {
        g_test_message("seed %u, goal %u: %s", seed, i, fault);
        g_test_fail();
      }
      findings[answers[i].finding]++;
    }
  }
  g_test_message("%u found, %u absent, %u unknown", findings[FINDING_FOUND],
                 findings[FINDING_ABSENT], findings[FINDING_UNKNOWN]);
  g_assert_cmpuint(findings[FINDING_FOUND], >, 0);
  g_assert_cmpuint(findings[FINDING_ABSENT], >, 0);
}

void add_agreement_tests(void) {
  static const Contest contests[] = {{"/symbolic/agreement/bmc", bmc_solve, 60, 300, 10},
                                     {"/symbolic/agreement/pdr", pdr_solve, 6, 40, 0},
                                     {"/symbolic/agreement/nusmv", nusmv_solve, 6, 40, 0},
                                     {"/symbolic/agreement/nusmv-bmc", nusmv_solve, 6, 40, 2}};
  for (guint i = 0; i < G_N_ELEMENTS(contests); i++)
    g_test_add_data_func(contests[i].path, &contests[i], test_agreement);
}
