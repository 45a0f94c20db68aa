/* UPPAAL's parser must accept each export, and TChecker must answer its queries as hugoc does.
 * Files on the command line take the place of the usual ones. A line `' test: args` in a model
 * gives its options. */
#include "tests/uppaal/tchecker.h"

#define WITHOUT_SCENARIOS "properties,deadlock,assert,error,discard,overflow,coverage"

typedef struct {
  const char *path;
  TestOutcome *checked; /* by hugoc */
  bool owes_steps;      /* a run cannot put off for ever all that UPPAAL's can */
  guint compared;
} Trial;

static TestOutcome *run_hugoc(const char *path, const char *const *more) {
  g_autofree char *text = test_read_file(path);
  const char *line = strstr(text, "' test: args ");
  g_autofree char *options = line ? g_strndup(line + strlen("' test: args "),
                                              strcspn(line, "\n") - strlen("' test: args "))
                                  : g_strdup("--queue-size 2");
  g_auto(GStrv) words = g_strsplit(options, " ", -1);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (char **word = words; *word; word++) {
    if (g_str_equal(*word, "--check") && word[1])
      word++;
    else
      g_strv_builder_add(builder, *word);
  }
  g_strv_builder_addv(builder, (const char **)more);
  g_strv_builder_add(builder, path);
  g_auto(GStrv) arguments = g_strv_builder_end(builder);
  return test_run(&(Invocation){.arguments = (const char *const *)arguments});
}

/* The formulas whose comments begin with the name of the check. */
static GStrv queries_of(const char *xml, const char *check) {
  g_autofree char *name = g_regex_escape_string(check, -1);
  g_autofree char *pattern = g_strdup_printf("<formula>(.*)</formula>\\s*<comment>%s: ", name);
  g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (g_regex_match(regex, xml, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *escaped = g_match_info_fetch(match, 1);
    g_autoptr(GString) formula = g_string_new(escaped);
    g_string_replace(formula, "&lt;", "<", 0);
    g_string_replace(formula, "&gt;", ">", 0);
    g_string_replace(formula, "&amp;", "&", 0);
    g_strv_builder_add(builder, formula->str);
  }
  return g_strv_builder_end(builder);
}

static bool holds(const Trial *trial, const char *check) {
  return g_str_equal(outcome_verdict(trial->checked, check), "holds");
}

static void expect_agreement(Trial *trial, const char *name, bool agrees) {
  trial->compared++;
  if (!agrees)
    g_test_fail_printf("%s: TChecker contradicts '%s', which is %s", trial->path, name,
                       outcome_verdict(trial->checked, name));
}

/* The first query is about finite runs. One about runs can only show that there is no other. */
static void compare_scenario(Trial *trial, const char *name, GStrv queries,
                             const QueryAnswer *answers) {
  const bool has_run = outcome_run_length(trial->checked, name) >= 0;
  const bool is_found = (answers[0] == QUERY_HOLDS) == (queries[0][0] == 'E');
  bool is_finite = !queries[1] || !query_is_about_runs(queries[1]) || answers[1] == QUERY_HOLDS;
  if (has_run)
    is_finite |= json_object_get_null_member(
        json_object_get_object_member(outcome_result(trial->checked, name), "run"), "loop");
  if (is_found || is_finite)
    expect_agreement(trial, name, is_found == has_run);
}

/* Where runs are concerned, the manual says which answers carry over, and when. */
static void compare_check(Trial *trial, JsonObject *result, GStrv queries,
                          const QueryAnswer *answers, bool is_ltl) {
  const char *name = json_object_get_string_member(result, "name");
  guint failures = 0;
  bool is_whole = true;
  for (guint i = 0; queries[i]; i++) {
    failures += answers[i] == QUERY_FAILS;
    is_whole &= *queries[i] != '\0';
  }
  if (g_str_equal(json_object_get_string_member(result, "kind"), "coverage")) {
    JsonObject *uncovered = json_object_get_object_member(result, "uncovered");
    const guint count =
        json_array_get_length(json_object_get_array_member(uncovered, "states")) +
        json_array_get_length(json_object_get_array_member(uncovered, "transitions"));
    expect_agreement(trial, name, failures == count);
  } else if (!is_ltl || (failures > 0 ? !trial->owes_steps && holds(trial, "timelock")
                                      : is_whole && holds(trial, "assert") &&
                                            holds(trial, "error") && holds(trial, "overflow"))) {
    expect_agreement(trial, name, (failures == 0) == holds(trial, name));
  }
}

static void compare(Trial *trial, const char *xml, JsonObject *result) {
  const char *name = json_object_get_string_member(result, "name");
  g_auto(GStrv) queries = queries_of(xml, name);
  g_autofree QueryAnswer *answers = g_new(QueryAnswer, g_strv_length(queries));
  if (!queries[0])
    g_test_fail_printf("%s: '%s' has no query", trial->path, name);
  for (guint i = 0; queries[i]; i++) {
    answers[i] = *queries[i] ? tchecker_answer(xml, queries[i]) : QUERY_HOLDS;
    if (answers[i] == QUERY_OUT_OF_REACH) {
      g_test_message("'%s' is out of TChecker's reach", name);
      return;
    }
  }
  if (!queries[0] || g_str_equal(outcome_verdict(trial->checked, name), "unknown"))
    return;
  g_autofree char *text = test_read_file(trial->path);
  g_autofree char *declaration = g_strdup_printf("{ltl %s:", name);
  if (g_str_equal(json_object_get_string_member(result, "kind"), "scenario"))
    compare_scenario(trial, name, queries, answers);
  else
    compare_check(trial, result, queries, answers, strstr(text, declaration));
}

static void expect_parsed(Trial *trial, const char *xml, JsonObject *result) {
  (void)result;
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "model.xml", xml);
  g_autoptr(TestOutcome) outcome = test_run(&(Invocation){
      .program = "syntaxcheck", .arguments = STRINGS("model.xml"), .directory = scratch->path});
  trial->compared += expect_status(outcome, 0);
}

/* Calls `judge` for each check of the model, with the file that holds it. */
static void try_exports(const char *path,
                        void (*judge)(Trial *trial, const char *xml, JsonObject *result)) {
  g_autoptr(TestOutcome) checked = run_hugoc(path, STRINGS("--timed", "--json", "--check", "all"));
  g_autoptr(TestOutcome) plain =
      run_hugoc(path, STRINGS("--emit", "uppaal", "--check", WITHOUT_SCENARIOS));
  JsonArray *results = outcome_results(checked);
  if (!outcome_expect(checked, results, "there are no results") || !expect_status(plain, 0))
    return;
  g_autofree char *text = test_read_file(path);
  Trial trial = {path, checked, strstr(text, "do /") || strstr(text, "--fair"), 0};
  for (guint i = 0; i < json_array_get_length(results); i++) {
    JsonObject *result = json_array_get_object_element(results, i);
    const char *kind = json_object_get_string_member(result, "kind");
    const char *name = json_object_get_string_member(result, "name");
    if (g_str_equal(kind, "scenario")) {
      g_autoptr(TestOutcome) own = run_hugoc(path, STRINGS("--emit", "uppaal", "--scenario", name));
      if (expect_status(own, 0))
        judge(&trial, own->output, result);
    } else if (!g_str_equal(kind, "timelock")) {
      judge(&trial, plain->output, result);
    }
  }
  g_test_message("%u of %u checks were judged", trial.compared, json_array_get_length(results));
  if (trial.compared == 0 && !g_test_failed())
    g_test_skip("no check is within reach");
}

static void test_parser(const void *path) {
  if (test_has_program("syntaxcheck"))
    try_exports(path, expect_parsed);
}

/* It is too large for a quick search. */
static void test_parser_on_benchmark(void) {
  if (!test_has_program("syntaxcheck"))
    return;
  g_autofree char *path = test_source_path("bench/models/fischer-8.puml");
  g_autoptr(TestOutcome) outcome = run_hugoc(path, STRINGS("--emit", "uppaal"));
  if (expect_status(outcome, 0))
    expect_parsed(&(Trial){0}, outcome->output, NULL);
}

static void test_meaning(const void *path) {
  if (tchecker_is_installed())
    try_exports(path, compare);
}

static void add_tests(Arena *arena, const char *path) {
  const char *whole = arena_adopt(arena, g_canonicalize_filename(path, NULL), g_free);
  g_autofree char *name = g_path_get_basename(path);
  g_test_add_data_func(arena_printf(arena, "/parser/%s", name), whole, test_parser);
  g_test_add_data_func(arena_printf(arena, "/meaning/%s", name), whole, test_meaning);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_autoptr(Arena) arena = arena_new();
  g_autofree char *folder = test_source_path("tests/uppaal/models");
  g_auto(GStrv) usual = test_list_folder(folder, ".puml");
  for (char **path = argc > 1 ? argv + 1 : usual; *path; path++)
    add_tests(arena, *path);
  if (argc == 1)
    g_test_add_func("/parser/benchmark", test_parser_on_benchmark);
  return g_test_run();
}
