/* Shorthands for JSON-GLib, and the parts that all JSON documents share. */
#include "src/report/json_tree.h"

#include "base/escape.h"

enum { SCHEMA = 1 };

JsonObject *tree_new_document(void) {
  JsonObject *document = json_object_new();
  json_object_set_int_member(document, "schema", SCHEMA);
  return document;
}

JsonObject *tree_add_object(JsonObject *parent, const char *key) {
  JsonObject *object = json_object_new();
  json_object_set_object_member(parent, key, object);
  return object;
}

JsonArray *tree_add_array(JsonObject *parent, const char *key) {
  JsonArray *array = json_array_new();
  json_object_set_array_member(parent, key, array);
  return array;
}

JsonObject *tree_append_object(JsonArray *parent) {
  JsonObject *object = json_object_new();
  json_array_add_object_element(parent, object);
  return object;
}

void tree_add_text(JsonObject *parent, const char *key, const char *text) {
  if (text)
    json_object_set_string_member(parent, key, text);
  else
    json_object_set_null_member(parent, key);
}

void tree_add_texts(JsonObject *parent, const char *key, StringList texts) {
  JsonArray *array = tree_add_array(parent, key);
  FOR_EACH (const char *text, texts)
    json_array_add_string_element(array, text);
}

void tree_add_place(JsonObject *parent, Place place) {
  tree_add_text(parent, "file", place.file);
  if (place.line > 0)
    json_object_set_int_member(parent, "line", place.line);
  else
    json_object_set_null_member(parent, "line");
}

void tree_append_diagnostic(JsonArray *list, const Diagnostic *diagnostic) {
  JsonObject *entry = tree_append_object(list);
  tree_add_place(entry, diagnostic->place);
  if (diagnostic->place.column > 0)
    json_object_set_int_member(entry, "column", diagnostic->place.column);
  tree_add_text(entry, "message", diagnostic->message);
  if (diagnostic->excerpt)
    tree_add_text(entry, "excerpt", diagnostic->excerpt);
  if (diagnostic->hint)
    tree_add_text(entry, "hint", diagnostic->hint);
}

void tree_add_diagnostics(JsonObject *document, const Diagnostics *diagnostics) {
  JsonArray *warnings = tree_add_array(document, "warnings");
  JsonArray *errors = tree_add_array(document, "errors");
  JsonArray *assumptions = tree_add_array(document, "assumptions");
  FOR_EACH (const Diagnostic *diagnostic, diagnostics->all) {
    tree_append_diagnostic(diagnostic->severity == SEVERITY_ERROR ? errors : warnings, diagnostic);
    if (diagnostic->is_assumption)
      tree_append_diagnostic(assumptions, diagnostic);
  }
}

/* JSON-GLib passes on bytes that are not UTF-8, as a file's name may have, and
 * leaves some control characters raw. Only strings can hold either. */
void tree_write(GString *out, JsonObject *document, TreeLayout layout) {
  g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), document);
  g_autofree char *raw = json_to_string(root, layout == TREE_INDENTED);
  g_autofree char *text = g_utf8_make_valid(raw, -1);
  const char *copied = text;
  for (const char *at = text; *at; at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    if ((!character_is_showable(character) && character != '\n') ||
        (layout == TREE_FOR_SCRIPT && character == '<')) {
      g_string_append_len(out, copied, at - copied);
      g_string_append_printf(out, "\\u%04x", character);
      copied = g_utf8_next_char(at);
    }
  }
  g_string_append(out, copied);
  g_string_append_c(out, '\n');
}
