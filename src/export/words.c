/* Small phrases that all reports share. */
#include "src/export/words.h"

#include "base/names.h"
#include "uml/spell.h"

#include <string.h>

const char *words_for_place(Arena *arena, Place place) {
  if (!place.file || place.line == 0)
    return place.file;
  return arena_printf(arena, "%s:%u", place.file, place.line);
}

const char *words_for_number(Arena *arena, guint64 number) {
  g_autoptr(GString) digits = g_string_new(NULL);
  g_string_printf(digits, "%" G_GUINT64_FORMAT, number);
  for (gssize at = (gssize)digits->len - 3; at > 0; at -= 3)
    g_string_insert_c(digits, at, ',');
  return arena_strdup(arena, digits->str);
}

const char *words_for_count(Arena *arena, guint64 count, const char *noun) {
  const char *plural = g_str_has_suffix(noun, "s") ? "es" : "s";
  return arena_printf(arena, "%s %s%s", words_for_number(arena, count), noun,
                      count == 1 ? "" : plural);
}

const char *words_for_call(Arena *arena, const UmlModel *model, const UmlSignal *signal,
                           const gint32 *arguments) {
  StringList values = {0};
  for (guint i = 0; i < signal->parameters.len; i++)
    LIST_PUSH(arena, values,
              uml_spell_value(arena, model, signal->parameters.items[i]->type, arguments[i]));
  if (values.len == 0)
    return signal->name;
  return arena_printf(arena, "%s(%s)", signal->name, string_list_join(arena, values, ", "));
}

const char *words_for_message(Arena *arena, const RunMessage *message) {
  if (!message->is_reply)
    return message->text;
  const char *name = message->signal->name;
  if (message->arguments.len == 0)
    return arena_printf(arena, "reply to %s", name);
  /* The text is "name(result)". */
  const char *result = message->text + strlen(name) + 1;
  return arena_printf(arena, "reply to %s: %.*s", name, (int)strlen(result) - 1, result);
}

const char *words_for_sending(Arena *arena, const RunMessage *message) {
  return arena_printf(arena, "sends %s to %s", words_for_message(arena, message),
                      message->receiver->name);
}

const char *words_for_class(const UmlClass *class) {
  if (class->name && *class->name)
    return class->name;
  if (class->machine && class->machine->name && *class->machine->name)
    return class->machine->name;
  return "(unnamed)";
}

const char *words_for_trigger(const UmlTrigger *trigger) {
  if (trigger->message.signal)
    return trigger->message.signal->name;
  return trigger->message.name ? trigger->message.name : "all";
}

const char *words_on_one_line(Arena *arena, const char *text) {
  const char *tidy = tidy_name(arena, text);
  return tidy ? tidy : "";
}

const char *words_for_status(Arena *arena, const RunObject *object) {
  if (object->is_unborn)
    return "not created";
  if (object->is_terminated)
    return "terminated";
  StringList states = run_innermost_states(arena, object);
  const char *status = "amid a transition";
  if (states.len > 0)
    status = arena_printf(arena, "in %s", string_list_join(arena, states, ", "));
  if (object->awaited_call)
    return arena_printf(arena, "%s, calling %s", status, object->awaited_call->text);
  return status;
}
