/* What counts as a disagreement. */
#include "tests/random/compare.h"

enum {
  BOUND = 12,
  /* The observer's own moves, and the step that ends a run, may take solver steps too. */
  BOUND_SLACK = 2,
  STATUS_REFUSED = 2,
};

static const TestEngine ticks[] = {
    {"ticks", {"--explore"}, .program = NULL},
    {"ticks-unreduced", {"--explore", "--no-reduce"}, .program = NULL},
    {.name = NULL},
};

bool engine_counts_ticks(const TestEngine *engine) {
  return g_str_has_prefix(engine->name, "ticks");
}

const TestEngine *random_engine_named(const char *name) {
  for (const TestEngine *engine = ticks; engine->name; engine++)
    if (g_str_equal(engine->name, name))
      return engine;
  return test_engine_named(name);
}

static const char *time_limit(const Problem *problem, const TestEngine *engine) {
  if (!engine->may_give_up)
    return "30";
  return g_str_equal(problem->checks, "all") ? "5" : "1";
}

TestOutcome *problem_run(const Problem *problem, const TestEngine *engine) {
  g_auto(GStrv) options = g_strsplit(problem->options, " ", -1);
  g_assert(g_str_equal(options[0], "--queue-size"));
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_addv(builder, (const char **)options + (engine->grows_queues ? 2 : 0));
  g_strv_builder_add_many(builder, "--check", problem->checks, "--json", "--jobs", "1",
                          "--time-limit", time_limit(problem, engine), "--memory-limit", "2000",
                          "-", NULL);
  g_auto(GStrv) arguments = g_strv_builder_end(builder);
  if (!engine_counts_ticks(engine))
    return test_engine_run(engine, BOUND, (const char *const *)arguments, problem->text);
  g_strv_builder_addv(builder, (const char **)engine->options);
  g_strv_builder_addv(builder, (const char **)arguments);
  g_auto(GStrv) all = g_strv_builder_end(builder);
  return test_run(&(Invocation){.arguments = (const char *const *)all,
                                .input = problem->text,
                                .environment = STRINGS("HUGOC_TICKS=1")});
}

/* The line of `text` that says what went wrong, from its telling word on. */
static const char *find_complaint(Arena *arena, const char *text, const char *pattern) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(regex, text, 0, &match))
    return NULL;
  return arena_adopt(arena, g_match_info_fetch(match, 0), g_free);
}

bool has_too_large_observer(const TestOutcome *outcome) {
  return outcome->status == STATUS_REFUSED && strstr(outcome->errors, "is too large: its observer");
}

Fault find_breakdown(Arena *arena, const TestEngine *engine, const TestOutcome *outcome) {
  const char *pattern = "(internal error|CRITICAL|ERROR:|runtime error:).*";
  const char *complaint = find_complaint(arena, outcome->errors, pattern);
  if (!complaint)
    complaint = find_complaint(arena, outcome->output, "internal error.*");
  if (complaint)
    return (Fault){FAULT_CRASH, engine, NULL, complaint};
  if (outcome->status == STATUS_REFUSED) {
    complaint = find_complaint(arena, outcome->errors, "error: .*");
    return (Fault){FAULT_REFUSED, engine, NULL, complaint ? complaint : "exit status 2"};
  }
  if (!outcome_has_verdict_status(outcome) || !outcome->json)
    return (Fault){FAULT_CRASH, engine, NULL,
                   arena_printf(arena, "exit status %d", outcome->status)};
  return (Fault){.kind = FAULT_NONE};
}

/* A lasso is not. */
static bool has_finite_run(const TestOutcome *outcome, const char *name) {
  return outcome_run_length(outcome, name) >= 0 &&
         json_object_get_null_member(
             json_object_get_object_member(outcome_result(outcome, name), "run"), "loop");
}

/* Ticks are steps to an engine, so the length of such a run says nothing of the engine's. */
static bool is_timed(const TestOutcome *outcome, const char *name) {
  return json_object_has_member(outcome_result(outcome, name), "timed");
}

/* Whether the engine had to decide a check that the reference decided. */
static bool had_to_decide(const TestEngine *engine, const char *name, const char *reason,
                          const TestOutcome *reference) {
  if (g_regex_match_simple("(time|memory) limit|drift|ahead|too large for Spin", reason, 0, 0) ||
      g_regex_match_simple("a strict bound|only the built-in search", reason, 0, 0))
    return false;
  if (g_regex_match_simple("does not look for endless", reason, 0, 0))
    return has_finite_run(reference, name);
  if (!engine->is_bounded)
    return !engine->grows_queues;
  /* A lasso may have to go round several times before the observer repeats, too. */
  return has_finite_run(reference, name) && !is_timed(reference, name) &&
         outcome_run_length(reference, name) <= BOUND - BOUND_SLACK;
}

bool can_compare(const TestEngine *engine, JsonObject *result) {
  return !g_str_equal(json_object_get_string_member(result, "verdict"), "unknown") &&
         !(engine->grows_queues && json_object_get_boolean_member(result, "bounded"));
}

static bool leave_same_uncovered(const TestOutcome *a, const TestOutcome *b, const char *name) {
  JsonNode *left = json_object_get_member(outcome_result(a, name), "uncovered");
  JsonNode *right = json_object_get_member(outcome_result(b, name), "uncovered");
  return left && right ? json_node_equal(left, right) : left == right;
}

static Fault compare_details(Arena *arena, const TestEngine *engine, const char *name,
                             const TestOutcome *outcome, const TestOutcome *reference) {
  const char *kind = json_object_get_string_member(outcome_result(reference, name), "kind");
  int length = (int)outcome_run_length(outcome, name);
  int shortest = (int)outcome_run_length(reference, name);
  bool is_built_in = g_str_equal(kind, name);
  /* Other queues allow other runs. */
  if (is_built_in && !engine->grows_queues && !is_timed(reference, name) &&
      (engine->finds_shortest ? length != shortest : length < shortest))
    return (Fault){
        FAULT_DETAIL, engine, name,
        arena_printf(arena, "a run of %d steps, where the shortest has %d", length, shortest)};
  if (!leave_same_uncovered(outcome, reference, name))
    return (Fault){FAULT_DETAIL, engine, name, "other elements are not covered"};
  return (Fault){.kind = FAULT_NONE};
}

static void count(Tally *tally, const TestEngine *engine, const char *what) {
  g_autofree char *subject = g_strconcat("hugoc ", engine->name, NULL);
  if (tally)
    tally_add(tally, subject, what, 1);
}

static Fault compare_check(Arena *arena, const TestEngine *engine, const char *name,
                           const TestOutcome *outcome, const TestOutcome *reference, Tally *tally) {
  const char *expected = outcome_verdict(reference, name);
  const char *found = outcome_verdict(outcome, name);
  if (!can_compare(engine, outcome_result(reference, name)))
    return (Fault){.kind = FAULT_NONE};
  if (g_str_equal(found, "unknown")) {
    count(tally, engine, "unknown");
    const char *reason = json_object_get_string_member(outcome_result(outcome, name), "reason");
    if (!engine->may_give_up)
      g_test_message("%s left %s unknown: %s", engine->name, name, reason);
    return (Fault){had_to_decide(engine, name, reason, reference) ? FAULT_GAVE_UP : FAULT_NONE,
                   engine, name, arena_printf(arena, "unknown (%s), against %s", reason, expected)};
  }
  if (!g_str_equal(found, expected))
    return (Fault){FAULT_VERDICT, engine, name,
                   arena_printf(arena, "%s, against %s", found, expected)};
  count(tally, engine, "agreed");
  return compare_details(arena, engine, name, outcome, reference);
}

Fault find_fault(Arena *arena, const TestEngine *engine, const TestOutcome *outcome,
                 const TestOutcome *reference, Tally *tally) {
  /* With a state for each phase, an observer may pass the limit that the reference's keeps. */
  if (g_strv_contains(engine->options, "--phases") && has_too_large_observer(outcome)) {
    count(tally, engine, "unknown");
    return (Fault){.kind = FAULT_NONE};
  }
  Fault worst = find_breakdown(arena, engine, outcome);
  if (worst.kind != FAULT_NONE)
    return worst;
  JsonArray *results = outcome_results(outcome);
  for (guint i = 0; i < json_array_get_length(results); i++) {
    JsonObject *result = json_array_get_object_element(results, i);
    const char *name = arena_strdup(arena, json_object_get_string_member(result, "name"));
    Fault fault = compare_check(arena, engine, name, outcome, reference, tally);
    if (fault.kind != FAULT_NONE && (worst.kind == FAULT_NONE || fault.kind < worst.kind))
      worst = fault;
  }
  return worst;
}

/* ---- The examiner ---- */

static TestOutcome *run_examiner(const Problem *problem) {
  g_autofree char *program = test_build_path("tests/run-random");
  g_autofree char *line =
      g_strdup_printf("--examine %s --seed %u %s%s -", problem->contenders, problem->seed,
                      problem->options, problem->is_sketchy ? " --lenient" : "");
  g_auto(GStrv) arguments = g_strsplit(line, " ", -1);
  return test_run(&(Invocation){
      .program = program, .arguments = (const char *const *)arguments, .input = problem->text});
}

Fault problem_examine(Arena *arena, const Problem *problem, Tally *tally) {
  g_autoptr(TestOutcome) outcome = run_examiner(problem);
  TestEngine *contender = ARENA_NEW(arena, TestEngine);
  contender->name = "reference";
  Fault fault = {FAULT_NONE, contender, NULL, NULL};
  g_auto(GStrv) lines = g_strsplit(outcome->output, "\n", -1);
  for (char **line = lines; *line && **line; line++) {
    g_auto(GStrv) fields = g_strsplit(*line, "\t", -1);
    if (g_str_equal(fields[0], "trying")) {
      contender->name = arena_strdup(arena, fields[1]);
    } else if (g_str_equal(fields[0], "fault")) {
      fault = (Fault){(FaultKind)g_ascii_strtoull(fields[2], NULL, 10), contender,
                      arena_strdup(arena, fields[3]), arena_strdup(arena, fields[4])};
    } else if (tally && g_str_equal(fields[0], "tally")) {
      g_auto(GStrv) name = g_strsplit(fields[2], ": ", 2);
      tally_add(tally, name[0], name[1], (guint)g_ascii_strtoull(fields[1], NULL, 10));
    }
  }
  const bool is_silent = fault.kind == FAULT_NONE && outcome->status == 0 && !*outcome->errors;
  return is_silent || fault.kind != FAULT_NONE ? fault : find_breakdown(arena, contender, outcome);
}
