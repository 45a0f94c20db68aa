/* Reads what a program printed, and fails the test where it is not as expected. */
#include "tests/support/support.h"

enum { SHOWN_BYTES = 3000 };

/* NULL where the member is absent or null. */
static JsonNode *member(JsonObject *object, const char *name) {
  JsonNode *node = object ? json_object_get_member(object, name) : NULL;
  return node && !JSON_NODE_HOLDS_NULL(node) ? node : NULL;
}

bool outcome_has_verdict_status(const TestOutcome *outcome) {
  return outcome->status == 0 || outcome->status == 1 || outcome->status == 3;
}

JsonArray *outcome_results(const TestOutcome *outcome) {
  JsonNode *node = outcome->json ? member(json_node_get_object(outcome->json), "results") : NULL;
  return node ? json_node_get_array(node) : NULL;
}

JsonObject *outcome_result(const TestOutcome *outcome, const char *name) {
  JsonArray *results = outcome_results(outcome);
  for (guint i = 0; results && i < json_array_get_length(results); i++) {
    JsonObject *result = json_array_get_object_element(results, i);
    if (g_str_equal(json_object_get_string_member(result, "name"), name))
      return result;
  }
  return NULL;
}

const char *outcome_verdict(const TestOutcome *outcome, const char *name) {
  JsonNode *verdict = member(outcome_result(outcome, name), "verdict");
  return verdict ? json_node_get_string(verdict) : "missing";
}

gint64 outcome_states(const TestOutcome *outcome, const char *name) {
  JsonNode *states = member(outcome_result(outcome, name), "states");
  return states ? json_node_get_int(states) : -1;
}

gint64 outcome_run_length(const TestOutcome *outcome, const char *name) {
  JsonNode *run = member(outcome_result(outcome, name), "run");
  if (!run)
    return -1;
  return json_array_get_length(json_object_get_array_member(json_node_get_object(run), "steps"));
}

void test_show(const char *label, const char *text) {
  g_autofree char *start = g_strndup(text, SHOWN_BYTES);
  g_auto(GStrv) lines = g_strsplit(g_strchomp(start), "\n", -1);
  for (char **line = lines; *line; line++)
    g_test_message("%s: %s", label, *line);
}

bool outcome_expect(const TestOutcome *outcome, bool ok, const char *format, ...) {
  if (ok)
    return true;
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  test_show("FAILED", message);
  test_show("command", outcome->command);
  g_test_message("status: %d", outcome->status);
  test_show("stdout", outcome->output);
  test_show("stderr", outcome->errors);
  g_test_fail();
  return false;
}

bool expect_status(const TestOutcome *outcome, int status) {
  return outcome_expect(outcome, outcome->status == status, "expected exit status %d", status);
}

bool expect_verdict(const TestOutcome *outcome, const char *name, const char *verdict) {
  const char *found = outcome_verdict(outcome, name);
  return outcome_expect(outcome, g_str_equal(found, verdict), "%s is %s, expected %s", name, found,
                        verdict);
}

bool expect_states(const TestOutcome *outcome, const char *name, gint64 states) {
  gint64 found = outcome_states(outcome, name);
  return outcome_expect(outcome, found == states, "%s stored %d states, expected %d", name,
                        (int)found, (int)states);
}

bool expect_run_length(const TestOutcome *outcome, const char *name, gint64 steps) {
  gint64 found = outcome_run_length(outcome, name);
  return outcome_expect(outcome, found == steps, "the run of %s has %d steps, expected %d", name,
                        (int)found, (int)steps);
}

bool expect_output(const TestOutcome *outcome, const char *text) {
  return outcome_expect(outcome, strstr(outcome->output, text) != NULL, "stdout lacks: %s", text);
}

bool expect_errors(const TestOutcome *outcome, const char *text) {
  return outcome_expect(outcome, strstr(outcome->errors, text) != NULL, "stderr lacks: %s", text);
}
