/* A review in JSON. Scripts depend on every name here, and docs/reference/review.md lists them. */
#include "src/report/json_findings.h"
#include "src/report/review/review.h"
#include "src/report/verdict_text.h"

static void add_ends(JsonObject *entry, const Review *review, const char *file) {
  JsonArray *ends = tree_add_array(entry, "ends");
  FOR_EACH (ImpliedEnd end, review->ends) {
    if (g_strcmp0(end.file, file) != 0)
      continue;
    JsonObject *listed = tree_append_object(ends);
    tree_add_text(listed, "machine", end.machine);
    tree_add_text(listed, "state", end.state);
    tree_add_place(listed, end.place);
  }
}

static void describe_result(JsonObject *entry, const Review *review, const Result *result) {
  tree_add_text(entry, "name", result->name);
  tree_add_text(entry, "kind", check_kind_name(result->kind));
  tree_add_text(entry, "verdict", verdict_name(result->verdict));
  json_object_set_boolean_member(entry, "passed", result->passed);
  if (result->reason)
    tree_add_text(entry, "reason", result->reason);
  tree_add_place(entry, result->place);
  json_object_set_boolean_member(entry, "bounded", result->is_bounded);
  json_object_set_int_member(entry, "states", (gint64)result->states);
  if (result->kind == CHECK_SCENARIO) {
    json_object_set_boolean_member(entry, "forbidden", result->is_forbidden);
    tree_add_texts(entry, "bindings", result->hints);
  }
  if (result->kind == CHECK_FINISH)
    add_ends(entry, review, result->place.file);
  tree_add_findings(entry, result->findings);
}

void report_review_json(GString *out, const Review *review, const Diagnostics *diagnostics) {
  g_autoptr(JsonObject) document = tree_new_document();
  JsonArray *results = tree_add_array(document, "results");
  FOR_EACH (const Result *result, review->results)
    describe_result(tree_append_object(results), review, result);
  JsonArray *notes = tree_add_array(document, "notes");
  FOR_EACH (ReviewNote note, review->notes) {
    JsonObject *entry = tree_append_object(notes);
    tree_add_text(entry, "kind", note.kind);
    tree_add_text(entry, "message", note.message);
    tree_add_place(entry, note.place);
  }
  JsonObject *summary = tree_add_object(document, "summary");
  for (Standing standing = STANDING_PASSED; standing < STANDING_COUNT; standing++)
    json_object_set_int_member(summary, standing_name(standing),
                               results_count(review->results, standing));
  json_object_set_int_member(summary, "files", review->files);
  json_object_set_int_member(summary, "state_machines", review->machines);
  json_object_set_int_member(summary, "interactions", review->sequences);
  tree_add_diagnostics(document, diagnostics);
  tree_write(out, document, TREE_INDENTED);
}
