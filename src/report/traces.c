#include "src/report/traces.h"

#include "base/escape.h"
#include "src/report/json_tree.h"

void report_traces(GString *out, StringList traces, bool is_complete, bool as_json) {
  if (as_json) {
    g_autoptr(JsonObject) document = tree_new_document();
    tree_add_texts(document, "traces", traces);
    json_object_set_boolean_member(document, "complete", is_complete);
    tree_write(out, document, TREE_INDENTED);
    return;
  }
  FOR_EACH (const char *trace, traces) {
    escape_line(out, trace);
    g_string_append_c(out, '\n');
  }
}
