#include "uml/resolve/behaviour/transition_labels.h"

#include "uml/resolve/symbols/signatures.h"

#include <string.h>

/* What tools call a transition that the user has not named. */
static bool is_default_name(const char *name) {
  static const char *const stems[] = {"transition", "unnamed", "untitled", "noname"};
  for (guint i = 0; i < G_N_ELEMENTS(stems); i++) {
    const gsize length = strlen(stems[i]);
    if (g_ascii_strncasecmp(name, stems[i], length) == 0 &&
        name[length + strspn(name + length, "0123456789_ ")] == '\0')
      return true;
  }
  return false;
}

static bool starts_with_word(const char *text, const char *word, const char *followers) {
  const gsize length = strlen(word);
  return g_ascii_strncasecmp(text, word, length) == 0 && text[length] &&
         strchr(followers, text[length]);
}

/* UML 2.5.1, 13.3.4, the notation of events. */
static void add_trigger(const Resolver *resolver, UmlTransition *transition, const char *event) {
  UmlTrigger *trigger = ARENA_NEW(resolver->arena, UmlTrigger);
  const Place place = transition->place;
  trigger->place = place;
  if (starts_with_word(event, "after", "( ") || starts_with_word(event, "at", "(") ||
      starts_with_word(event, "tm", "(")) {
    trigger->kind = UML_TRIGGER_TIME;
    trigger->expression = (UmlExpression){.text = event, .place = place};
  } else if (starts_with_word(event, "when", "( ")) {
    trigger->kind = UML_TRIGGER_CHANGE;
    trigger->expression = (UmlExpression){.text = event + strlen("when"), .place = place};
  } else if (g_str_equal(event, "*") || g_str_equal(event, "all")) {
    trigger->kind = UML_TRIGGER_ANY;
  } else {
    trigger->message = (UmlSignalRef){.name = event, .place = place};
  }
  LIST_PUSH(resolver->arena, transition->triggers, trigger);
}

/* UML 2.5.1, 14.2.4.8: label = [ trigger { "," trigger } ] [ "[" guard "]" ] [ "/" effect ].
 * What the transition has as a guard or effect of its own wins over its name. */
static void read_label(const Resolver *resolver, UmlTransition *transition, const char *label) {
  const char *at = find_unbracketed(label, "[/^");
  if (transition->source->kind == UML_STATE) {
    const char *events = arena_strndup(resolver->scratch, label, (gsize)(at - label));
    const StringList each = split_list(resolver, events);
    FOR_EACH (const char *event, each)
      add_trigger(resolver, transition, event);
  }
  if (*at == '[') {
    const char *close = find_unbracketed(at + 1, "]");
    const char *guard = arena_strndup(resolver->arena, at + 1, (gsize)(close - at - 1));
    if (!transition->guard.text)
      transition->guard = (UmlExpression){.text = guard, .place = transition->place};
    at = close + strspn(close, "] \t\r\n");
  }
  if (*at && !transition->effect.text)
    transition->effect = (UmlBehavior){.text = at + (*at == '/'), .place = transition->place};
}

void read_transition_labels(const Resolver *resolver, UmlMachine *drawn) {
  FOR_EACH (const UmlTransition *transition, drawn->transitions) {
    if (transition->triggers.len > 0)
      return;
  }
  FOR_EACH (UmlTransition *transition, drawn->transitions) {
    const char *name = transition->name;
    if (name && transition->source && !is_default_name(name) &&
        g_strcmp0(name, transition->guard.text) != 0 &&
        g_strcmp0(name, transition->effect.text) != 0)
      read_label(resolver, transition, name);
  }
}
