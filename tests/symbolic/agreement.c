/* On random step systems, each engine and step semantics finds what the built-in
 * search finds, and its witnesses are runs of the interpreter. */
#include "tests/symbolic/suite.h"

#include "src/engines/explore/explore.h"
#include "statemachines/interpreter.h"

#include <string.h>

typedef struct {
  const char *path;
  EngineFunction *engine;
  guint seeds;
  guint most_states; /* larger systems are left out, to keep it quick */
  guint bound;       /* 0 for none */
} Contest;

static bool contains(IndexList list, guint wanted) {
  FOR_EACH (guint item, list) {
    if (item == wanted)
      return true;
  }
  return false;
}

/* The observer is not followed: verdicts are compared for that. */
static bool replays(const System *system, const Goal *goal, Witness witness) {
  g_autoptr(Interpreter) interpreter = interpreter_new(system);
  const gsize size = interpreter_width(interpreter) * sizeof(gint32);
  g_autofree gint32 *state = g_malloc(size);
  g_autofree gint32 *loop_start = g_malloc0(size);
  interpreter_start(interpreter, state);
  Outcome outcome = OUTCOME_TAKEN;
  for (guint i = 0; i < witness.actions.len; i++) {
    const guint action = witness.actions.items[i];
    if (outcome != OUTCOME_TAKEN || !contains(interpreter_enabled(interpreter, state), action))
      return false;
    if (i == witness.loop)
      memcpy(loop_start, state, size);
    outcome = interpreter_run(interpreter, system->actions.items[action].body, state);
  }
  const Effects *effects = interpreter_effects(interpreter);
  switch (goal->kind) {
  case GOAL_FAILURE: return outcome == OUTCOME_FAILED && effects->failure->failure == goal->failure;
  case GOAL_HELD_BACK: return outcome == OUTCOME_HELD_BACK;
  case GOAL_DISCARD: return outcome == OUTCOME_TAKEN && contains(effects->marks, MARK_DISCARD);
  case GOAL_STATE:
    return outcome == OUTCOME_TAKEN && interpreter_evaluate(interpreter, goal->condition, state);
  default:
    return outcome == OUTCOME_TAKEN &&
           (witness.loop == NO_LOOP ||
            (witness.loop < witness.actions.len && memcmp(state, loop_start, size) == 0));
  }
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
  if (answer->finding == FINDING_FOUND && !replays(query->system, goal, answer->witness))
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
