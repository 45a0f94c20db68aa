#include "src/report/play/send.h"

#include "uml/spell.h"

#include <string.h>

static const char *without_quotes(Arena *arena, const char *literal) {
  return *literal == '"' ? arena_strndup(arena, literal + 1, strlen(literal) - 2) : literal;
}

static void append_value(JsonArray *list, const UmlModel *model, UmlType type, gint32 value) {
  g_autoptr(Arena) arena = arena_new();
  if (type.kind == UML_TYPE_INTEGER)
    json_array_add_int_element(list, value);
  else if (type.kind == UML_TYPE_BOOLEAN)
    json_array_add_boolean_element(list, value != 0);
  else if (type.kind == UML_TYPE_OPAQUE || (type.kind == UML_TYPE_REFERENCE && value == 0))
    json_array_add_null_element(list);
  else if (type.kind == UML_TYPE_ENUMERATION && type.enumeration == model->strings)
    json_array_add_string_element(list,
                                  without_quotes(arena, type.enumeration->literals.items[value]));
  else
    json_array_add_string_element(list, uml_spell_value(arena, model, type, value));
}

void tree_describe_send(JsonObject *entry, const UmlModel *model, const UmlObject *sender,
                        const UmlObject *receiver, const UmlSignal *signal,
                        const gint32 *arguments) {
  tree_add_text(entry, "from", sender->name);
  tree_add_text(entry, "to", receiver->name);
  tree_add_text(entry, "message", signal->name);
  JsonArray *list = arguments ? tree_add_array(entry, "arguments") : NULL;
  for (guint i = 0; arguments && i < signal->parameters.len; i++)
    append_value(list, model, signal->parameters.items[i]->type, arguments[i]);
}

void tree_describe_run_message(JsonObject *entry, const UmlModel *model,
                               const RunMessage *message) {
  tree_describe_send(entry, model, message->sender, message->receiver, message->signal, NULL);
  JsonArray *list = tree_add_array(entry, "arguments");
  for (guint i = 0; i < message->arguments.len; i++)
    append_value(list, model, run_argument_type(message, i), message->arguments.items[i]);
  if (message->is_reply)
    json_object_set_boolean_member(entry, "reply", true);
  if (message->is_lost)
    json_object_set_boolean_member(entry, "lost", true);
  if (message->is_duplicate)
    json_object_set_boolean_member(entry, "duplicate", true);
}
