/* SARIF 2.1.0, which code hosts show as remarks on lines. */
#include "config.h"

#include "src/report/json_tree.h"
#include "src/report/review/review.h"
#include "src/report/verdict_text.h"

#include <string.h>

typedef struct {
  Arena *arena;
  JsonArray *rules, *results;
  StringList rule_names;
  const char *first_file; /* for a result that has no place; may be NULL */
} Sarif;

static const char *description_of(const char *rule) {
  static const char *const descriptions[][2] = {
      {"coverage", "A state is never entered, or a transition never fires"},
      {"finish", "From some state, no end can be reached"},
      {"livelock", "A machine can step for ever and never read its queue"},
      {"overlap", "Two transitions take one message at once"},
      {"slip", "The names of two states differ by a slip"},
      {"race", "The drawn order of two receives is not forced"},
      {"choice", "No one lifeline makes a choice"},
      {"destroyed", "A message involves a lifeline that is destroyed"},
      {"scenario", "A sequence diagram and the state machines disagree"},
      {"input", "A diagram cannot be read as it is"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(descriptions); i++) {
    if (g_str_equal(rule, descriptions[i][0]))
      return descriptions[i][1];
  }
  return "This check of the design fails";
}

static void add_message(JsonObject *parent, const char *key, const char *text) {
  tree_add_text(tree_add_object(parent, key), "text", text);
}

/* Hosts match a path against the repository, so one below the present folder is made relative. */
static const char *uri_of(Arena *arena, const char *file) {
  g_autofree char *whole = g_canonicalize_filename(file, NULL);
  g_autofree char *here = g_get_current_dir();
  const bool is_below = g_str_has_prefix(whole, here) && whole[strlen(here)] == '/';
  g_autofree char *path =
      g_uri_escape_string(whole + (is_below ? strlen(here) + 1 : 0), "/", FALSE);
  return arena_printf(arena, "%s%s", is_below ? "" : "file://", path);
}

static void describe_location(const Sarif *sarif, JsonObject *location, Place place) {
  if (!place.file)
    return;
  JsonObject *physical = tree_add_object(location, "physicalLocation");
  tree_add_text(tree_add_object(physical, "artifactLocation"), "uri",
                uri_of(sarif->arena, place.file));
  if (place.line == 0)
    return;
  JsonObject *region = tree_add_object(physical, "region");
  json_object_set_int_member(region, "startLine", place.line);
  if (place.column > 0)
    json_object_set_int_member(region, "startColumn", place.column);
}

static JsonObject *add_result(Sarif *sarif, const char *rule, const char *level, Place place,
                              const char *message, const char *hint) {
  const guint known = sarif->rule_names.len;
  string_list_add_once(sarif->arena, &sarif->rule_names, rule);
  if (sarif->rule_names.len > known) {
    JsonObject *described = tree_append_object(sarif->rules);
    tree_add_text(described, "id", rule);
    add_message(described, "shortDescription", description_of(rule));
  }
  JsonObject *result = tree_append_object(sarif->results);
  tree_add_text(result, "ruleId", rule);
  tree_add_text(result, "level", level);
  add_message(result, "message",
              hint ? arena_printf(sarif->arena, "%s (hint: %s)", message, hint) : message);
  place.file = place.file ? place.file : sarif->first_file;
  if (place.file)
    describe_location(sarif, tree_append_object(tree_add_array(result, "locations")), place);
  return result;
}

static void add_finding_of(Sarif *sarif, const char *rule, const ReviewFinding *finding) {
  JsonObject *result =
      add_result(sarif, rule, "warning", finding->place, finding->message, finding->hint);
  JsonArray *suppressions = tree_add_array(result, "suppressions");
  if (finding->accepted) {
    JsonObject *suppression = tree_append_object(suppressions);
    tree_add_text(suppression, "kind", "inSource");
    tree_add_text(suppression, "justification", finding->accepted);
  }
  if (finding->steps.len == 0)
    return;
  JsonObject *flow = tree_append_object(tree_add_array(result, "codeFlows"));
  JsonObject *thread = tree_append_object(tree_add_array(flow, "threadFlows"));
  JsonArray *locations = tree_add_array(thread, "locations");
  FOR_EACH (FindingStep step, finding->steps) {
    JsonObject *location = tree_add_object(tree_append_object(locations), "location");
    describe_location(sarif, location, step.place);
    add_message(location, "message", step.text);
  }
}

static void add_check(Sarif *sarif, const Result *result) {
  const char *rule = check_kind_name(result->kind);
  FOR_EACH (ReviewFinding finding, result->findings)
    add_finding_of(sarif, rule, &finding);
  const bool is_unknown = result->verdict == VERDICT_UNKNOWN;
  if (is_unknown || (!result->passed && result->findings.len == 0))
    add_result(sarif, rule, is_unknown ? "warning" : "error",
               result->breach ? result->breach_place : result->place,
               arena_printf(sarif->arena, "%s: %s%s", result->name, verdict_name(result->verdict),
                            explain_qualifications(sarif->arena, result)),
               result->breach);
  FOR_EACH (Doubt doubt, result->doubts)
    add_result(sarif, rule, "note", doubt.place, doubt.message, NULL);
}

static void add_notification(const Sarif *sarif, JsonArray *notifications, const char *level,
                             Place place, const char *message) {
  JsonObject *notification = tree_append_object(notifications);
  tree_add_text(notification, "level", level);
  add_message(notification, "message", message);
  if (place.file)
    describe_location(sarif, tree_append_object(tree_add_array(notification, "locations")), place);
}

void report_sarif(GString *out, const Report *report, ReviewNoteList notes) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(JsonObject) document = json_object_new();
  tree_add_text(document, "$schema",
                "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
                "sarif-schema-2.1.0.json");
  tree_add_text(document, "version", "2.1.0");
  JsonObject *run = tree_append_object(tree_add_array(document, "runs"));
  JsonObject *driver = tree_add_object(tree_add_object(run, "tool"), "driver");
  tree_add_text(driver, "name", PACKAGE_NAME);
  tree_add_text(driver, "version", PACKAGE_VERSION);
  const UmlModel *model = report->model;
  Sarif sarif = {.arena = arena,
                 .rules = tree_add_array(driver, "rules"),
                 .results = tree_add_array(run, "results"),
                 .first_file = model && model->files.len > 0 ? model->files.items[0].path : NULL};
  FOR_EACH (const Result *result, report->results)
    add_check(&sarif, result);
  JsonObject *invocation = tree_append_object(tree_add_array(run, "invocations"));
  json_object_set_boolean_member(invocation, "executionSuccessful",
                                 report->diagnostics->errors == 0);
  JsonArray *notifications = tree_add_array(invocation, "toolExecutionNotifications");
  FOR_EACH (const Diagnostic *diagnostic, report->diagnostics->all) {
    const bool is_error = diagnostic->severity == SEVERITY_ERROR;
    if (is_error && diagnostic->place.file)
      add_result(&sarif, "input", "error", diagnostic->place, diagnostic->message,
                 diagnostic->hint);
    else
      add_notification(&sarif, notifications, is_error ? "error" : "warning", diagnostic->place,
                       diagnostic->message);
  }
  FOR_EACH (ReviewNote note, notes)
    add_notification(&sarif, notifications, "note", note.place, note.message);
  tree_write(out, document, TREE_INDENTED);
}
