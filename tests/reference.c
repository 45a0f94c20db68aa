/* The generated designs of the shared folder give, end to end, the results that
 * a separate reference checker found for them. */
#include "tests/support/engines.h"

#include <string.h>

/* Without HUGOC_THOROUGH, Spin gets one design in so many. */
enum { DESIGNS = 24, SPIN_SAMPLE = 8 };

typedef struct {
  const TestEngine *engine;
  guint design;
} Trial;

static TestOutcome *run_design(const Trial *trial, JsonObject *expected, const char *stem,
                               const char *checks) {
  g_autofree char *size =
      g_strdup_printf("%d", (int)json_object_get_int_member(expected, "queue_size"));
  g_autofree char *design = g_strconcat(stem, ".xmi", NULL);
  g_autofree char *scenarios = g_strconcat(stem, ".scenarios.xmi", NULL);
  return test_engine_run(
      trial->engine, 0,
      STRINGS("--json", "--queue-size", size, "--check", checks, design, scenarios), NULL);
}

/* Saturation says so where the verdict may rest on an endless run. */
static bool is_left_open(const Trial *trial, const TestOutcome *outcome, const char *name) {
  JsonObject *result = outcome_result(outcome, name);
  return trial->engine->may_give_up && result &&
         g_str_equal(json_object_get_string_member(result, "verdict"), "unknown") &&
         strstr(json_object_get_string_member(result, "reason"), "endless");
}

static void check_scenarios(const Trial *trial, const TestOutcome *outcome, JsonObject *scenarios) {
  g_autoptr(GList) names = json_object_get_members(scenarios);
  g_assert_nonnull(names);
  for (GList *name = names; name; name = name->next) {
    if (!is_left_open(trial, outcome, name->data))
      expect_verdict(outcome, name->data, json_object_get_string_member(scenarios, name->data));
  }
}

static void check_built_in(const Trial *trial, const TestOutcome *outcome, JsonObject *shortest) {
  g_autoptr(GList) names = json_object_get_members(shortest);
  g_assert_nonnull(names);
  for (GList *name = names; name; name = name->next) {
    bool holds = json_object_get_null_member(shortest, name->data);
    expect_verdict(outcome, name->data, holds ? "holds" : "violated");
    if (!holds && trial->engine->finds_shortest)
      expect_run_length(outcome, name->data, json_object_get_int_member(shortest, name->data));
  }
  expect_verdict(outcome, "error", "holds");
}

static void test_design(const void *data) {
  const Trial *trial = data;
  g_autofree char *folder = test_shared_path("cases");
  if (!folder || (trial->engine->program && !test_has_program(trial->engine->program)))
    return;
  g_autofree char *path = g_build_filename(folder, "expected.json", NULL);
  g_autoptr(JsonNode) all = test_read_json(path);
  g_autofree char *name = g_strdup_printf("d%02u", trial->design);
  g_autofree char *stem = g_build_filename(folder, name, NULL);
  g_assert_cmpuint(json_object_get_size(json_node_get_object(all)), ==, DESIGNS);
  JsonObject *expected = json_object_get_object_member(json_node_get_object(all), name);

  g_autoptr(TestOutcome) outcome =
      run_design(trial, expected, stem, "scenarios,deadlock,assert,error,discard,overflow");
  check_scenarios(trial, outcome, json_object_get_object_member(expected, "scenarios"));
  check_built_in(trial, outcome, json_object_get_object_member(expected, "shortest_run"));
  if (trial->engine->counts_all_states) {
    g_autoptr(TestOutcome) count = run_design(trial, expected, stem, "coverage");
    expect_states(count, "coverage", json_object_get_int_member(expected, "configurations"));
  }
}

static void add_engine(Arena *arena, const char *name, guint first, guint stride) {
  if (test_is_thorough())
    first = stride = 1;
  for (guint design = first; design <= DESIGNS; design += stride) {
    Trial *trial = ARENA_NEW(arena, Trial);
    *trial = (Trial){test_engine_named(name), design};
    g_test_add_data_func(arena_printf(arena, "/reference/%s/d%02u", name, design), trial,
                         test_design);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_autoptr(Arena) arena = arena_new();
  add_engine(arena, "unreduced", 1, 1);
  add_engine(arena, "explore", 1, 1);
  add_engine(arena, "saturate-unreduced", 1, 1);
  add_engine(arena, "saturate", 1, 1);
  add_engine(arena, "spin", 1, SPIN_SAMPLE);
  add_engine(arena, "spin-phases", 2, SPIN_SAMPLE);
  return g_test_run();
}
