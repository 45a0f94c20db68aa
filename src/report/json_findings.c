#include "src/report/json_findings.h"

void tree_add_findings(JsonObject *result, FindingList findings) {
  JsonArray *open = tree_add_array(result, "findings");
  JsonArray *accepted = tree_add_array(result, "accepted");
  FOR_EACH (ReviewFinding finding, findings) {
    JsonObject *entry = tree_append_object(finding.accepted ? accepted : open);
    tree_add_text(entry, "message", finding.message);
    tree_add_place(entry, finding.place);
    json_object_set_int_member(entry, "column", finding.place.column);
    tree_add_text(entry, "hint", finding.hint);
    if (finding.accepted)
      tree_add_text(entry, "comment", finding.accepted);
    JsonArray *steps = tree_add_array(entry, "run");
    FOR_EACH (FindingStep step, finding.steps) {
      JsonObject *told = tree_append_object(steps);
      tree_add_text(told, "text", step.text);
      tree_add_place(told, step.place);
    }
  }
}
