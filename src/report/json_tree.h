/* Shorthands for building and printing JSON-GLib trees. Each container that is
 * returned belongs to its parent. */
#ifndef HUGOC_REPORT_JSON_TREE_H
#define HUGOC_REPORT_JSON_TREE_H

#include "base/diagnostics.h"

#include <json-glib/json-glib.h>

/* A new document with its "schema". */
JsonObject *tree_new_document(void);
JsonObject *tree_add_object(JsonObject *parent, const char *key);
JsonArray *tree_add_array(JsonObject *parent, const char *key);
JsonObject *tree_append_object(JsonArray *parent);
/* NULL becomes null. */
void tree_add_text(JsonObject *parent, const char *key, const char *text);
void tree_add_texts(JsonObject *parent, const char *key, StringList texts);
/* "file" and "line"; null where not known. */
void tree_add_place(JsonObject *parent, Place place);
void tree_append_diagnostic(JsonArray *list, const Diagnostic *diagnostic);
/* "warnings", "errors" and "assumptions". */
void tree_add_diagnostics(JsonObject *document, const Diagnostics *diagnostics);

typedef enum {
  TREE_INDENTED,
  TREE_FOR_SCRIPT, /* compact, and safe inside a <script> element */
} TreeLayout;

void tree_write(GString *out, JsonObject *document, TreeLayout layout);

#endif
