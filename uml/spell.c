/* Spells values and transitions as the user would write them. */
#include "uml/spell.h"

#include "base/names.h"
#include "uml/duration.h"

#include <string.h>

const char *uml_spell_value(Arena *arena, const UmlModel *model, UmlType type, gint32 value) {
  const guint position = (guint)value;
  if (type.kind == UML_TYPE_BOOLEAN)
    return value ? "true" : "false";
  if (type.kind == UML_TYPE_ENUMERATION && position < type.enumeration->literals.len &&
      type.enumeration->literals.items[position])
    return type.enumeration->literals.items[position];
  if (type.kind == UML_TYPE_REFERENCE && position <= model->objects.len)
    return value ? model->objects.items[position - 1]->name : "null";
  return arena_printf(arena, "%d", value);
}

static void append_event(Arena *arena, GString *out, const char *keyword, const char *text) {
  text = tidy_name(arena, text);
  if (!text)
    g_string_append(out, keyword);
  else if (g_str_has_prefix(text, keyword) || g_str_has_prefix(text, "at("))
    g_string_append(out, text);
  else
    g_string_append_printf(out, *text == '(' && g_str_has_suffix(text, ")") ? "%s%s" : "%s(%s)",
                           keyword, text);
}

static void append_trigger(Arena *arena, GString *out, const UmlTrigger *trigger) {
  const UmlSignalRef *message = &trigger->message;
  switch (trigger->kind) {
  case UML_TRIGGER_ANY: g_string_append(out, "all"); return;
  case UML_TRIGGER_TIME:
    append_event(arena, out, uml_time_word(trigger->time_kind), trigger->expression.text);
    return;
  case UML_TRIGGER_CHANGE: append_event(arena, out, "when", trigger->expression.text); return;
  case UML_TRIGGER_MESSAGE: break;
  }
  const bool shows_arguments = trigger->assigns.len > 0 || !message->signal;
  const char *name = tidy_name(arena, shows_arguments ? message->name : message->signal->name);
  g_string_append(out, name ? name : "");
}

static void append_part(GString *out, const char *before, const char *text, const char *after) {
  if (text)
    g_string_append_printf(out, "%s%s%s%s", out->len > 0 ? " " : "", before, text, after);
}

static const char *spell_parts(Arena *arena, const UmlTransition *transition, bool with_effect) {
  g_autoptr(GString) out = g_string_new(NULL);
  FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
    if (out->len > 0)
      g_string_append(out, ", ");
    append_trigger(arena, out, trigger);
  }
  const char *guard = tidy_name(arena, transition->guard.text);
  const bool has_brackets = guard && *guard == '[' && g_str_has_suffix(guard, "]");
  if (g_strcmp0(guard, "true") != 0)
    append_part(out, has_brackets ? "" : "[", guard, has_brackets ? "" : "]");
  const char *effect = with_effect ? tidy_name(arena, transition->effect.text) : NULL;
  if (g_strcmp0(effect, ";") != 0)
    append_part(out, "/ ", effect, "");
  return arena_strdup(arena, out->str);
}

const char *uml_spell_label(Arena *arena, const UmlTransition *transition) {
  return spell_parts(arena, transition, true);
}

static const char *spell_vertex(const UmlVertex *vertex) {
  if (vertex && vertex->label)
    return vertex->label;
  return vertex && vertex->name ? vertex->name : "?";
}

const char *uml_spell_transition(Arena *arena, const UmlTransition *transition) {
  const char *label = spell_parts(arena, transition, false);
  const char *joint = transition->triggers.len > 0 ? " on " : " ";
  return arena_printf(arena, "%s -> %s%s%s", spell_vertex(transition->source),
                      spell_vertex(transition->target), *label ? joint : "", label);
}
