/* The OMG's PSSM test suite. */
#include "tests/statemachines/suites.h"
#include "tests/support/support.h"

static bool gives_expected_traces(const char *folder, const char *name, JsonObject *expected) {
  g_autofree char *path = g_strdup_printf("%s/%s.uml", folder, name);
  g_autoptr(TestOutcome) outcome = RUN_HUGOC("--traces", "--queue-size", "8", path);
  expect_status(outcome, 0);
  g_auto(GStrv) traces = g_strsplit(g_strchomp(outcome->output), "\n", -1);
  const bool is_exact = json_object_has_member(expected, "exactly");
  JsonArray *wanted = json_object_get_array_member(expected, is_exact ? "exactly" : "includes");
  for (guint i = 0; i < json_array_get_length(wanted); i++) {
    if (!g_strv_contains((const char *const *)traces, json_array_get_string_element(wanted, i)))
      return false;
  }
  return !is_exact || g_strv_length(traces) == json_array_get_length(wanted);
}

static void test_pssm(void) {
  /* docs/reference/semantics.md gives the rule for each. */
  const char *const *decided_otherwise = STRINGS(
      "Deferred_004_A", "Deferred_004_B", "Transition_011_C", "Transition_017", "Transition_019");
  g_autofree char *folder = test_shared_path("pssm");
  if (!folder)
    return;
  g_autofree char *path = g_build_filename(folder, "expected.json", NULL);
  g_autoptr(JsonNode) root = test_read_json(path);
  JsonObject *cases = json_node_get_object(root);
  g_assert_cmpuint(json_object_get_size(cases), >, 0);
  g_autoptr(GList) names = json_object_get_members(cases);
  for (const GList *name = names; name; name = name->next) {
    const bool agrees =
        gives_expected_traces(folder, name->data, json_object_get_object_member(cases, name->data));
    if (agrees == g_strv_contains(decided_otherwise, name->data))
      g_test_fail_printf("%s %s", (const char *)name->data,
                         agrees ? "now agrees with PSSM" : "has other traces");
  }
}

void add_pssm_tests(void) { g_test_add_func("/pssm", test_pssm); }
