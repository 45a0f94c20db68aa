/* Cuts a model down, piece by piece, for as long as its fault stays. It works on
 * the text: a cut that makes the model invalid loses the fault, and is undone. */
#include "tests/random/compare.h"

enum { SHRINK_SECONDS = 90 };

typedef struct {
  Arena *arena;
  Problem problem;
  Fault fault;
  gint64 deadline;
} Shrinker;

#define FRAGMENT "(?:alt|opt|par|loop|break|critical|group)\\b.*\\n"
#define BRACKETS "(?<b>\\[(?:[^][\\n]|(?&b))*\\])"

/* Each match is tried in turn, the largest kinds first. */
static const struct {
  const char *pattern, *replacement;
} cuts[] = {
    {"^@startuml.*\\n(?:[^@].*\\n)*@enduml\\n", ""},
    {"^( *)\\S.* \\{\\n(?:\\1 .*\\n)*\\1\\}\\n", ""},
    {"^(?<f>" FRAGMENT "(?:(?&f)|(?!end\\n|" FRAGMENT ").*\\n)*end\\n)", ""},
    {"^(?:\\w+ (?:-->|:) .*\\n){2,6}", ""},
    {"^(?!@|end|legend| *\\}).*[^{\\n]\\n", ""},
    {"^" FRAGMENT "((?:(?!end\\n|else|" FRAGMENT ").*\\n)*)end\\n", "\\1"},
    {"^( *)state .* \\{\\n((?:\\1 .*\\n)*)\\1\\}\\n", "\\2"},
    {"^legend\\nend legend\\n", ""},
    {"( :)? / .*$", ""},
    {" " BRACKETS, ""},
    {"if \\([^{};]*\\) \\{ ([^{}]*); \\}(?! else)", "\\1"},
    {" else \\{[^{}]*\\}", ""},
    {"(?<=/ |; )(?:[^;{}\\n]|\\{[^{}\\n]*\\})+; ", ""},
    {"; (?:[^;{}\\n]|\\{[^{}\\n]*\\})+$", ""},
    {" (?:&&|\\|\\|) (?:[^&|(){};\\]\\n]|(?<p>\\((?:[^()\\n]|(?&p))*\\)))+", ""},
};

/* Two complaints are alike if they begin alike; names and numbers come later. */
static bool is_same_fault(Fault a, Fault b) {
  enum { TELLING_BYTES = 24 };
  if (a.kind == FAULT_NONE || a.kind != b.kind)
    return false;
  if (a.kind == FAULT_VERDICT)
    return g_str_equal(a.check, b.check);
  return a.kind == FAULT_DETAIL || strncmp(a.description, b.description, TELLING_BYTES) == 0;
}

static Fault find_fault_of(Arena *arena, const Problem *problem, const TestEngine *engine) {
  if (problem->contenders)
    return problem_examine(arena, problem, NULL);
  const TestEngine *plain = test_engine_named(REFERENCE_ENGINE);
  g_autoptr(TestOutcome) reference = problem_run(problem, plain);
  const Fault breakdown = find_breakdown(arena, plain, reference);
  if (engine == plain)
    return breakdown;
  if (breakdown.kind != FAULT_NONE)
    return (Fault){.kind = FAULT_NONE};
  g_autoptr(TestOutcome) outcome = problem_run(problem, engine);
  return find_fault(arena, engine, outcome, reference, NULL);
}

/* Keeps the candidate if it shows the fault. */
static bool try_problem(Shrinker *shrinker, Problem candidate) {
  if (g_get_monotonic_time() > shrinker->deadline)
    return false;
  const Fault fault = find_fault_of(shrinker->arena, &candidate, shrinker->fault.engine);
  if (!is_same_fault(fault, shrinker->fault))
    return false;
  shrinker->problem = candidate;
  shrinker->fault = fault;
  return true;
}

/* Tries one kind of cut all along the text that `field` points to in the problem. */
static bool try_cuts(Shrinker *shrinker, gsize field, const char *pattern,
                     const char *replacement) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
  bool has_shrunk = false;
  for (int from = 0;;) {
    Problem candidate = shrinker->problem;
    const char **text = G_STRUCT_MEMBER_P(&candidate, field);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match_full(regex, *text, -1, from, 0, &match, NULL))
      return has_shrunk;
    int end = 0;
    g_match_info_fetch_pos(match, 0, &from, &end);
    g_autofree char *kept = g_match_info_expand_references(match, replacement, NULL);
    *text = arena_printf(shrinker->arena, "%.*s%s%s", from, *text, kept, *text + end);
    if (try_problem(shrinker, candidate))
      has_shrunk = true;
    else
      from++;
  }
}

static void narrow_checks(Shrinker *shrinker) {
  for (const char *const *check = STRINGS("deadlock", "scenarios", "properties", "assert", "error",
                                          "discard", "overflow", "coverage", "timelock");
       *check; check++) {
    Problem candidate = shrinker->problem;
    candidate.checks = *check;
    if (try_problem(shrinker, candidate))
      return;
  }
}

static const char *write_case(const Shrinker *shrinker) {
  const Problem *problem = &shrinker->problem;
  const Fault *fault = &shrinker->fault;
  g_autoptr(GString) out = g_string_new(NULL);
  g_string_append_printf(out, "' %s gave: %s\n", fault->engine->name, fault->description);
  g_string_append_printf(out, "' test: args %s --check %s\n", problem->options, problem->checks);
  if (problem->contenders)
    g_string_append_printf(out, "' run-random --examine %s --seed %u %s --lenient FILE\n",
                           problem->contenders, problem->seed, problem->options);
  else
    g_string_append_printf(out, "' test: engines " REFERENCE_ENGINE " %s\n",
                           engine_counts_ticks(fault->engine) ? "spin" : fault->engine->name);
  g_autoptr(TestOutcome) reference = problem_run(problem, test_engine_named(REFERENCE_ENGINE));
  JsonArray *results = outcome_results(reference);
  for (guint i = 0; results && i < json_array_get_length(results); i++) {
    JsonObject *result = json_array_get_object_element(results, i);
    g_string_append_printf(out, "' test: %s %s\n", json_object_get_string_member(result, "verdict"),
                           json_object_get_string_member(result, "name"));
  }
  return arena_printf(shrinker->arena, "%s%s", out->str, problem->text);
}

const char *shrink_to_case(Arena *arena, Problem problem, Fault fault) {
  Shrinker shrinker = {arena, problem, fault,
                       g_get_monotonic_time() + SHRINK_SECONDS * G_TIME_SPAN_SECOND};
  if (problem.contenders && !g_str_equal(fault.engine->name, "reference"))
    shrinker.problem.contenders = fault.engine->name;
  else if (!problem.contenders && g_str_equal(problem.checks, "all"))
    narrow_checks(&shrinker);
  for (bool has_shrunk = true; has_shrunk;) {
    has_shrunk = try_cuts(&shrinker, offsetof(Problem, options), " --(?!timed)[a-z]+(?= |$)", "");
    for (gsize i = 0; i < G_N_ELEMENTS(cuts); i++)
      has_shrunk |=
          try_cuts(&shrinker, offsetof(Problem, text), cuts[i].pattern, cuts[i].replacement);
  }
  return write_case(&shrinker);
}
