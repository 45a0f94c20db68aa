/* From a seed to a problem: a design of a fitting size, its options, and scenarios
 * from its runs. */
#include "tests/random/compare.h"
#include "tests/random/generate.h"

#include <string.h>

enum {
  MIN_STATES = 12,
  MAX_STATES = 1500,
  MAX_PROTOCOL_STATES = 1000,
  MAX_CROWD_STATES = 2000,
  MAX_PRODUCT_STATES = 3000,
  TIMED_PROTOCOLS_PERCENT = 10,
  CANDIDATES = 8, /* scenarios drawn */
  KEPT = 2,       /* of those with a run, and of those without */
};

/* Timed designs are smaller, since thousands are drawn, and a zone costs more than a state. */
enum { MAX_TIMED_BYTES = 2200, MAX_ZONES = 120, MAX_TICKED_STATES = 400, MAX_PRODUCT_ZONES = 300 };

static int product_limit(const Grammar *grammar) {
  return grammar_has(grammar, TIMED) ? MAX_PRODUCT_ZONES : MAX_PRODUCT_STATES;
}

static const char *draw_options(Grammar *grammar) {
  g_autoptr(GString) options = g_string_new(NULL);
  g_string_append_printf(options, "--queue-size %u", 1 + draw(grammar, 2) + chance(grammar, 10));
  for (const char *const *option = STRINGS("--fair", "--anywhere", "--partial", "--endless");
       *option; option++)
    if (chance(grammar, g_str_equal(*option, "--fair") ? 40 : 15))
      g_string_append_printf(options, " %s", *option);
  /* Left unsaid, a scenario's lifeline would open the design after its size was taken. */
  if (grammar_has(grammar, OPEN))
    g_string_append(options, chance(grammar, 80) ? " --open" : " --closed");
  if (grammar_has(grammar, TIMED))
    g_string_append(options, " --timed");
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

/* NULL if hugoc broke down; the problem is then worth keeping as it is. */
static TestOutcome *probe(Arena *arena, Problem problem, const char *checks, int max_states) {
  const TestEngine *plain = test_engine_named(REFERENCE_ENGINE);
  problem.checks = checks;
  problem.options = arena_printf(arena, "%s --max-states %d", problem.options, max_states);
  g_autoptr(TestOutcome) outcome = problem_run(&problem, plain);
  return find_breakdown(arena, plain, outcome).kind == FAULT_NONE ? g_steal_pointer(&outcome)
                                                                  : NULL;
}

static bool has_fitting_size(Arena *arena, Problem problem, int max_states) {
  g_autoptr(TestOutcome) outcome = probe(arena, problem, "coverage", max_states);
  if (!outcome)
    return true;
  gint64 states = outcome_states(outcome, "coverage");
  return states >= MIN_STATES && states < max_states;
}

/* Ticks can make many more states than zones do, and zones fewer than they have had to store. */
static bool has_fitting_timed_size(Arena *arena, Problem problem) {
  problem.checks = "deadlock,assert,error";
  const char *const engines[] = {"ticks-unreduced", REFERENCE_ENGINE};
  const char *options = problem.options;
  for (gsize i = 0; i < G_N_ELEMENTS(engines); i++) {
    const TestEngine *engine = random_engine_named(engines[i]);
    problem.options = arena_printf(arena, "%s --max-states %d", options,
                                   engine_counts_ticks(engine) ? MAX_TICKED_STATES : MAX_ZONES);
    g_autoptr(TestOutcome) outcome = problem_run(&problem, engine);
    if (find_breakdown(arena, engine, outcome).kind != FAULT_NONE)
      return true;
    gint64 states = 0;
    for (const char *const *check = STRINGS("deadlock", "assert", "error"); *check; check++) {
      if (g_str_equal(outcome_verdict(outcome, *check), "unknown"))
        return false;
      states = MAX(states, outcome_states(outcome, *check));
    }
    if (states < MIN_STATES)
      return false;
  }
  return true;
}

/* A few drawn scenarios and formulas need a larger observer than hugoc builds, and it says so. */
static bool is_past_limit(Problem problem) {
  g_autoptr(TestOutcome) outcome = problem_run(&problem, test_engine_named(REFERENCE_ENGINE));
  return has_too_large_observer(outcome);
}

/* Adds scenarios that are quickly decided, some of them each way. */
static Problem add_scenarios(Grammar *grammar, Problem design, StringList objects,
                             const TestOutcome *runs) {
  Arena *arena = grammar->arena;
  const char *names[CANDIDATES];
  const char *texts[CANDIDATES];
  Problem all = design;
  for (guint i = 0; i < CANDIDATES; i++) {
    g_autoptr(GString) text = g_string_new(NULL);
    names[i] = arena_printf(arena, "story%u", i);
    generate_scenario(grammar, names[i], objects, draw_run(grammar, runs), text);
    texts[i] = arena_strdup(arena, text->str);
    all.text = arena_printf(arena, "%s%s", all.text, texts[i]);
  }

  g_autoptr(TestOutcome) verdicts = probe(arena, all, "scenarios", product_limit(grammar));
  if (!verdicts)
    return is_past_limit(all) ? design : all;
  guint kept[2] = {0, 0};
  for (guint i = 0; i < CANDIDATES; i++) {
    bool has_run = outcome_run_length(verdicts, names[i]) >= 0;
    if (!g_str_equal(outcome_verdict(verdicts, names[i]), "unknown") && kept[has_run]++ < KEPT)
      design.text = arena_printf(arena, "%s%s", design.text, texts[i]);
  }
  return design;
}

/* What makes a design large is drawn anew with it, so whether it is timed is drawn before. */
static Problem draw_protocol(Arena *arena, GRand *seeds) {
  const bool is_timed = g_rand_int_range(seeds, 0, 100) < TIMED_PROTOCOLS_PERCENT;
  for (;;) {
    g_autoptr(GString) text = g_string_new(NULL);
    Grammar *grammar = grammar_new(arena, g_rand_int(seeds));
    grammar_set(grammar, OPEN, false);
    grammar_set(grammar, TIMED, is_timed);
    const char *needed = generate_protocol(grammar, text);
    const Problem problem = {arena_strdup(arena, text->str),
                             arena_printf(arena, "%s%s", draw_options(grammar), needed),
                             .checks = "all"};
    if (is_timed ? has_fitting_timed_size(arena, problem)
                 : has_fitting_size(arena, problem, MAX_PROTOCOL_STATES))
      return problem;
  }
}

/* Queues of 3 mostly have room for all that is sent, so that the verdicts hold for any size. */
static Problem draw_crowd(Arena *arena, GRand *seeds) {
  for (;;) {
    g_autoptr(GString) text = g_string_new(NULL);
    Grammar *grammar = grammar_new(arena, g_rand_int(seeds));
    generate_crowd(grammar, text);
    const guint size = chance(grammar, 50) ? 3 : 1 + chance(grammar, 70);
    const char *fairness = chance(grammar, 25) ? " --fair" : "";
    const Problem problem = {arena_strdup(arena, text->str),
                             arena_printf(arena, "--queue-size %u%s", size, fairness),
                             .checks = "all"};
    if (has_fitting_size(arena, problem, MAX_CROWD_STATES))
      return problem;
  }
}

Problem problem_draw(Arena *arena, guint32 seed, DesignKind kind) {
  g_autoptr(GRand) seeds = g_rand_new_with_seed(seed);
  if (kind == DESIGNS_PROTOCOLS)
    return draw_protocol(arena, seeds);
  if (kind == DESIGNS_ALIKE)
    return draw_crowd(arena, seeds);
  const bool is_timed = kind == DESIGNS_TIMED;
  for (;;) {
    g_autoptr(GString) text = g_string_new(NULL);
    Grammar *grammar = grammar_new(arena, g_rand_int(seeds));
    if (is_timed)
      grammar_make_timed(grammar);
    StringList objects = generate_design(grammar, text);
    Problem design = {arena_strdup(arena, text->str), draw_options(grammar), .checks = "all"};
    if (!(is_timed ? text->len <= MAX_TIMED_BYTES && has_fitting_timed_size(arena, design)
                   : has_fitting_size(arena, design, MAX_STATES)))
      continue;
    g_autoptr(TestOutcome) runs = probe(arena, design, "all", product_limit(grammar));
    if (runs)
      return add_scenarios(grammar, design, objects, runs);
    if (!is_past_limit(design))
      return design;
  }
}

/* Most designs have no assertion to fail, and few a run-time error. */
static gint32 weight_of(const char *kind, const char *verdict) {
  if (g_strv_contains(STRINGS("assert", "error"), kind))
    return g_str_equal(verdict, "violated") ? 6 : 1;
  return g_strv_contains(STRINGS("scenario", "deadlock"), kind) ? 5 : 3;
}

static void keep_only(Arena *arena, Problem *problem, const char *kind, const char *name) {
  if (g_str_equal(kind, "scenario")) {
    problem->checks = "scenarios";
    problem->options = arena_printf(arena, "%s --scenario %s", problem->options, name);
  } else if (g_str_equal(kind, "property")) {
    const char *others = arena_printf(arena, "^\\{(invariant|reachable|ltl) (?!%s:).*\\n", name);
    g_autoptr(GRegex) regex = g_regex_new(others, G_REGEX_MULTILINE, 0, NULL);
    problem->checks = "properties";
    problem->text =
        arena_adopt(arena, g_regex_replace(regex, problem->text, -1, 0, "", 0, NULL), g_free);
  } else {
    problem->checks = arena_strdup(arena, kind);
  }
}

bool problem_draw_check(Arena *arena, GRand *random, const TestEngine *engine,
                        const TestOutcome *reference, Problem *problem) {
  JsonArray *results = outcome_results(reference);
  JsonObject *chosen = NULL;
  gint32 total = 0;
  for (guint i = 0; i < json_array_get_length(results); i++) {
    JsonObject *result = json_array_get_object_element(results, i);
    if (!can_compare(engine, result))
      continue;
    const gint32 weight = weight_of(json_object_get_string_member(result, "kind"),
                                    json_object_get_string_member(result, "verdict"));
    total += weight;
    if (g_rand_int_range(random, 0, total) < weight)
      chosen = result;
  }
  if (chosen)
    keep_only(arena, problem, json_object_get_string_member(chosen, "kind"),
              json_object_get_string_member(chosen, "name"));
  return chosen != NULL;
}
