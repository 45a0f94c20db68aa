/* The results in JSON. Scripts depend on every name here: add, but do not
 * rename or remove. docs/reference/reports.md lists the fields. */
#include "src/export/words.h"
#include "src/report/doubts.h"
#include "src/report/json_findings.h"
#include "src/report/json_run.h"
#include "src/report/play/uncovered.h"
#include "src/report/report.h"
#include "src/report/verdict_text.h"

#include <math.h>

static void describe_occurrence(JsonObject *entry, const Occurrence *occurrence) {
  tree_add_text(entry, "kind", occurrence->kind);
  tree_add_text(entry, "sender", occurrence->sender ? occurrence->sender->name : NULL);
  tree_add_text(entry, "receiver", occurrence->receiver ? occurrence->receiver->name : NULL);
  tree_add_text(entry, "signal", occurrence->signal ? occurrence->signal->name : NULL);
  tree_add_text(entry, "text", occurrence->text);
  tree_add_place(entry, occurrence->place);
}

static void add_why_not(JsonObject *parent, const WhyNot *why_not, const char *name) {
  JsonObject *entry = tree_add_object(parent, "why_not");
  json_object_set_int_member(entry, "matched", why_not->matched);
  tree_add_text(entry, "after", why_not->after);
  describe_occurrence(tree_add_object(entry, "blocked"), &why_not->blocked);
  JsonArray *instead = tree_add_array(entry, "instead");
  FOR_EACH (Occurrence possible, why_not->instead)
    describe_occurrence(tree_append_object(instead), &possible);
  tree_add_texts(entry, "causes", why_not->causes);
  json_object_set_boolean_member(entry, "partial", why_not->is_partial);
  if (why_not->is_only_time)
    json_object_set_boolean_member(entry, "only_time", true);
  tree_add_run(entry, why_not->run, name);
}

static void add_waiters(JsonObject *parent, const Result *result) {
  g_autoptr(Arena) arena = arena_new();
  JsonArray *waiters = tree_add_array(parent, "waiters");
  FOR_EACH (Waiter waiter, result->waiters) {
    JsonObject *entry = tree_append_object(waiters);
    tree_add_text(entry, "object", waiter.object->object->name);
    tree_add_texts(entry, "states", run_innermost_states(arena, waiter.object));
    tree_add_texts(entry, "awaits", waiter.awaits);
    tree_add_text(entry, "text", waiter.text);
  }
}

static void add_doubts(JsonObject *parent, const Result *result) {
  JsonArray *doubts = tree_add_array(parent, "doubts");
  g_autoptr(Arena) arena = arena_new();
  for (guint i = 0; i < result->doubts.len; i++) {
    const Doubt doubt = result->doubts.items[i];
    JsonObject *entry = tree_append_object(doubts);
    tree_add_text(entry, "kind", doubt_kind_name(doubt.kind));
    tree_add_text(entry, "message", doubt.message);
    tree_add_place(entry, doubt.place);
    tree_add_run(entry, doubt.run, doubt_run_name(arena, result, i));
  }
}

static void add_durations(JsonObject *parent, const UmlModel *model, const Result *result) {
  JsonArray *durations = tree_add_array(parent, "durations");
  FOR_EACH (const Measurement measurement, result->measurements) {
    JsonObject *entry = tree_append_object(durations);
    tree_add_text(entry, "text", measurement.text);
    tree_add_place(entry, measurement.duration->place);
    tree_add_time(entry, "least", model, measurement.least, 1);
    if (measurement.is_open)
      json_object_set_null_member(entry, "greatest");
    else
      tree_add_time(entry, "greatest", model, measurement.greatest, 1);
  }
}

static void add_growth(JsonObject *parent, const Result *result) {
  if (result->verdict_so_far != VERDICT_UNKNOWN) {
    JsonObject *entry = tree_add_object(parent, "so_far");
    tree_add_text(entry, "verdict", verdict_name(result->verdict_so_far));
    json_object_set_int_member(entry, "queue_size", result->size_so_far);
  }
  if (result->cycle) {
    JsonObject *entry = tree_add_object(parent, "growth");
    tree_add_text(entry, "object", result->cycle->receiver->name);
    json_object_set_int_member(entry, "gain", result->cycle->gain);
    tree_add_run(entry, result->cycle->run, result->name);
  }
}

static void describe_result(JsonObject *entry, const UmlModel *model, const Result *result) {
  tree_add_text(entry, "name", result->name);
  tree_add_text(entry, "kind", check_kind_name(result->kind));
  tree_add_text(entry, "verdict", verdict_name(result->verdict));
  json_object_set_boolean_member(entry, "passed", result->passed);
  if (result->reason)
    tree_add_text(entry, "reason", result->reason);
  json_object_set_boolean_member(entry, "not_checked", result->is_unchecked);
  if (result->kind == CHECK_SCENARIO)
    json_object_set_boolean_member(entry, "forbidden", result->is_forbidden);
  if (result->place.file)
    tree_add_place(entry, result->place);
  tree_add_text(entry, "engine", result->engine);
  json_object_set_int_member(entry, "queue_size", result->queue_size);
  json_object_set_boolean_member(entry, "bounded", result->is_bounded);
  json_object_set_boolean_member(entry, "rests_on_assumptions", result->assumptions.len > 0);
  JsonArray *assumptions = tree_add_array(entry, "assumptions");
  FOR_EACH (const Diagnostic *assumption, result->assumptions)
    tree_append_diagnostic(assumptions, assumption);
  add_doubts(entry, result);
  tree_add_texts(entry, "hints", result->hints);
  json_object_set_int_member(entry, "states",
                             result->configurations
                                 ? g_ascii_strtoll(result->configurations, NULL, 10)
                                 : (gint64)result->states);
  if (result->configurations)
    json_object_set_string_member(entry, "configurations", result->configurations);
  if (result->has_bound)
    json_object_set_int_member(entry, "bound", result->bound);
  json_object_set_double_member(entry, "seconds", round(result->seconds * 1e6) / 1e6);
  if (result->kind == CHECK_DEADLOCK)
    add_waiters(entry, result);
  if (result->kind == CHECK_COVERAGE || result->uncovered.len > 0)
    tree_add_uncovered(entry, result->uncovered.items, result->uncovered.len);
  if (result->is_timed)
    json_object_set_boolean_member(entry, "timed", true);
  if (result->scenario && result->scenario->durations.len > 0)
    add_durations(entry, model, result);
  if (result->kind >= CHECK_FINISH)
    tree_add_findings(entry, result->findings);
  if (result->breach) {
    JsonObject *violation = tree_add_object(entry, "violation");
    tree_add_text(violation, "text", result->breach);
    tree_add_place(violation, result->breach_place);
  }
  if (result->verdict == VERDICT_UNKNOWN)
    add_growth(entry, result);
  if (result->why_not)
    add_why_not(entry, result->why_not, result->name);
  tree_add_run(entry, result->run, result->name);
}

void report_json(GString *out, const Report *report) {
  g_autoptr(JsonObject) document = tree_new_document();
  JsonArray *results = tree_add_array(document, "results");
  FOR_EACH (const Result *result, report->results)
    describe_result(tree_append_object(results), report->model, result);
  JsonObject *summary = tree_add_object(document, "summary");
  for (Standing standing = STANDING_PASSED; standing < STANDING_COUNT; standing++)
    json_object_set_int_member(summary, standing_name(standing),
                               results_count(report->results, standing));
  json_object_set_int_member(summary, "not_checked", results_count_unchecked(report->results));
  json_object_set_int_member(summary, "doubted", results_count_doubted(report->results));
  tree_add_diagnostics(document, report->diagnostics);
  tree_write(out, document, TREE_INDENTED);
}
