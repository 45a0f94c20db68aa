/* Runs each file in the folders of tests/cases/ as its comment lines say. */
#include "tests/support/case.h"

enum { STATUS_UNKNOWN = 3 };

typedef struct {
  const CaseRun *run;
  const TestEngine *engine;
} Trial;

static TestOutcome *run_trial(const Trial *trial) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  if (case_needs_json(trial->run))
    g_strv_builder_add(builder, "--json");
  FOR_EACH (const char *argument, trial->run->arguments) {
    g_strv_builder_add(builder, argument);
  }
  FOR_EACH (const char *file, trial->run->files) {
    g_strv_builder_add(builder, file);
  }
  g_auto(GStrv) arguments = g_strv_builder_end(builder);
  return test_engine_run(trial->engine, trial->run->bound, (const char *const *)arguments, NULL);
}

/* Returns whether a bounded engine left a proof open. */
static bool check_verdicts(const Trial *trial, const TestOutcome *outcome) {
  bool left_open = false;
  FOR_EACH (CaseVerdict expected, trial->run->verdicts) {
    if (trial->engine->is_bounded && expected.is_proof &&
        g_str_equal(outcome_verdict(outcome, expected.name), "unknown"))
      left_open = true;
    else
      expect_verdict(outcome, expected.name, expected.verdict);
  }
  return left_open;
}

static void check_counts(const Trial *trial, const TestOutcome *outcome) {
  if (trial->engine->counts_all_states)
    FOR_EACH (CaseCount states, trial->run->states) {
      expect_states(outcome, states.name, states.count);
    }
  if (trial->engine->finds_shortest)
    FOR_EACH (CaseCount length, trial->run->lengths) {
      expect_run_length(outcome, length.name, length.count);
    }
}

static void check_doubts(CaseDoubts expected, const TestOutcome *outcome) {
  JsonObject *result = outcome_result(outcome, expected.name);
  if (!outcome_expect(outcome, result != NULL, "there is no result '%s'", expected.name))
    return;
  g_autoptr(Arena) arena = arena_new();
  StringList kinds = {0};
  JsonArray *doubts = json_object_get_array_member(result, "doubts");
  for (guint i = 0; i < json_array_get_length(doubts); i++)
    string_list_add_once(
        arena, &kinds,
        json_object_get_string_member(json_array_get_object_element(doubts, i), "kind"));
  const char *found = string_list_join(arena, kinds, " ");
  const guint count = kinds.len;
  FOR_EACH (const char *kind, expected.kinds) {
    string_list_add_once(arena, &kinds, kind);
  }
  outcome_expect(outcome, count == kinds.len && count == expected.kinds.len,
                 "%s has the doubts [%s], expected [%s]", expected.name, found,
                 string_list_join(arena, expected.kinds, " "));
}

static void check_traces(const CaseRun *run, const TestOutcome *outcome) {
  g_autofree char *framed = g_strconcat("\n", outcome->output, NULL);
  FOR_EACH (const char *trace, run->traces) {
    g_autofree char *line = g_strconcat("\n", trace, "\n", NULL);
    outcome_expect(outcome, strstr(framed, line) != NULL, "no trace is '%s'", trace);
  }
  guint lines = 0;
  for (const char *at = outcome->output; *at; at++)
    lines += *at == '\n';
  outcome_expect(outcome, lines == run->traces.len, "expected %u traces", run->traces.len);
}

static void check_texts(const CaseRun *run, const TestOutcome *outcome) {
  FOR_EACH (const char *text, run->in_output) {
    expect_output(outcome, text);
  }
  FOR_EACH (const char *text, run->in_errors) {
    expect_errors(outcome, text);
  }
  FOR_EACH (const char *text, run->not_in_output) {
    outcome_expect(outcome, !strstr(outcome->output, text), "stdout has: %s", text);
  }
  FOR_EACH (const char *text, run->not_in_errors) {
    outcome_expect(outcome, !strstr(outcome->errors, text), "stderr has: %s", text);
  }
}

static void test_trial(const void *data) {
  const Trial *trial = data;
  const CaseRun *run = trial->run;
  if (trial->engine->program && !test_has_program(trial->engine->program))
    return;
  g_autoptr(TestOutcome) outcome = run_trial(trial);
  if (run->status < 0 && !outcome_expect(outcome, outcome_has_verdict_status(outcome),
                                         "expected the exit status of a verdict"))
    return;
  bool left_open = check_verdicts(trial, outcome);
  if (run->status >= 0 && !(left_open && outcome->status == STATUS_UNKNOWN))
    expect_status(outcome, run->status);
  check_counts(trial, outcome);
  FOR_EACH (CaseDoubts doubts, run->doubts) {
    if (!left_open)
      check_doubts(doubts, outcome);
  }
  if (run->traces.len)
    check_traces(run, outcome);
  check_texts(run, outcome);
}

static void add_file(Arena *arena, const char *path, const char *name) {
  CaseRunList runs = case_read(arena, path);
  for (guint i = 0; i < runs.len; i++) {
    FOR_EACH (const TestEngine *engine, runs.items[i]->engines) {
      Trial *trial = ARENA_NEW(arena, Trial);
      *trial = (Trial){runs.items[i], engine};
      g_test_add_data_func(arena_printf(arena, "%s/%u/%s", name, i + 1, engine->name), trial,
                           test_trial);
    }
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_autoptr(Arena) arena = arena_new();
  g_autofree char *root = test_source_path("tests/cases");
  g_auto(GStrv) parts = test_list_folder(root, "");
  for (char **part = parts; *part; part++) {
    g_auto(GStrv) files = test_list_folder(*part, "");
    for (char **file = files; *file; file++)
      if (g_file_test(*file, G_FILE_TEST_IS_REGULAR))
        add_file(arena, *file, *file + strlen(root));
  }
  return g_test_run();
}
