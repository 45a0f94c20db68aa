/* From a seed to a problem: a design of a fitting size, its options, and scenarios
 * from its runs. */
#include "tests/random/compare.h"
#include "tests/random/generate.h"

enum { MIN_STATES = 12, MAX_STATES = 2000, SCENARIOS = 3 };

static const char *draw_options(Grammar *grammar) {
  g_autoptr(GString) options = g_string_new(NULL);
  g_string_append_printf(options, "--queue-size %u", 1 + draw(grammar, 2) + chance(grammar, 10));
  for (const char *const *option = STRINGS("--fair", "--anywhere", "--partial", "--endless");
       *option; option++)
    if (chance(grammar, g_str_equal(*option, "--fair") ? 40 : 15))
      g_string_append_printf(options, " %s", *option);
  if (chance_of(grammar, OPEN, 80))
    g_string_append(options, " --open");
  return arena_strdup(grammar->arena, options->str);
}

/* The longer of two of the runs in an outcome; NULL if it has none. */
static JsonObject *draw_run(Grammar *grammar, const TestOutcome *outcome) {
  StringList names = {0};
  JsonArray *results = outcome_results(outcome);
  for (guint i = 0; i < json_array_get_length(results); i++) {
    const char *name =
        json_object_get_string_member(json_array_get_object_element(results, i), "name");
    if (outcome_run_length(outcome, name) > 0)
      LIST_PUSH(grammar->arena, names, name);
  }
  if (!names.len)
    return NULL;
  const char *one = DRAW_FROM(grammar, names);
  const char *other = DRAW_FROM(grammar, names);
  bool is_longer = outcome_run_length(outcome, one) > outcome_run_length(outcome, other);
  return json_object_get_object_member(outcome_result(outcome, is_longer ? one : other), "run");
}

/* Whether the design is worth checking. One that breaks hugoc is. */
static bool has_fitting_size(Arena *arena, Problem problem) {
  const TestEngine *plain = test_engine_named(REFERENCE_ENGINE);
  problem.checks = "coverage";
  problem.options = arena_printf(arena, "%s --max-states %d", problem.options, MAX_STATES);
  g_autoptr(TestOutcome) outcome = problem_run(&problem, plain);
  if (find_breakdown(arena, plain, outcome).kind != FAULT_NONE)
    return true;
  gint64 states = outcome_states(outcome, "coverage");
  return states >= MIN_STATES && states < MAX_STATES;
}

Problem problem_draw(Arena *arena, guint32 seed) {
  g_autoptr(GRand) seeds = g_rand_new_with_seed(seed);
  g_autoptr(GString) text = g_string_new(NULL);
  Problem problem = {.checks = "all"};
  Grammar *grammar = NULL;
  StringList objects = {0};
  do {
    grammar = grammar_new(arena, g_rand_int(seeds));
    objects = generate_design(grammar, g_string_truncate(text, 0));
    problem.text = text->str;
    problem.options = draw_options(grammar);
  } while (!has_fitting_size(arena, problem));

  g_autoptr(TestOutcome) runs = problem_run(&problem, test_engine_named(REFERENCE_ENGINE));
  for (guint i = 0; outcome_results(runs) && i < SCENARIOS; i++)
    generate_scenario(grammar, arena_printf(arena, "story%u", i), objects, draw_run(grammar, runs),
                      text);
  problem.text = arena_strdup(arena, text->str);
  return problem;
}
