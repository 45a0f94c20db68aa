/* Triggers and their events. */
#include "src/read/xmi/reader.h"

#include <string.h>

static UmlExpression read_event_text(Reader *reader, const Element *event, const char *feature,
                                     const char *name) {
  UmlExpression expression = read_value(reader, peek(event, feature));
  const char *texts[] = {peek(event, feature) ? NULL : element_text(event, feature),
                         element_name(peek(event, feature)), name};
  for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
    if (!expression.text)
      expression = (UmlExpression){.text = keep(reader, texts[i]), .place = event->place};
  }
  return expression;
}

/* `sig(x, y)` in the name of the trigger or event assigns the arguments to attributes. */
static const char *name_with_arguments(const char *name, const UmlSignal *signal) {
  if (!name || !signal->name || !g_str_has_prefix(name, signal->name))
    return NULL;
  const char *rest = name + strlen(signal->name);
  return rest[strspn(rest, " ")] == '(' ? name : NULL;
}

static bool read_message(Reader *reader, const Element *element, const Element *event,
                         const char *name, UmlTrigger *trigger) {
  const guint dangling = reader->dangling;
  const char *feature = refers(event, "operation") ? "operation" : "signal";
  const Element *target = follow_optional(reader, event, feature);
  UmlSignal *signal = signal_of(target ? target : event);
  const ReferenceList targets = references(event, feature);
  if (!signal && targets.len > 0 && (target || !name) && reference_name(&targets.items[0]))
    name = reference_name(&targets.items[0]);
  if (signal) {
    const char *written = name_with_arguments(element_name(element), signal);
    if (!written)
      written = name_with_arguments(element_name(event), signal);
    name = written ? written : signal->name;
  }
  trigger->message = (UmlSignalRef){keep(reader, name), signal, trigger->place};
  if (!signal && !name && reader->dangling == dangling) {
    assume(reader, element, "it names no signal or operation, so it may fire at any time");
    trigger->kind = UML_TRIGGER_TIME;
  }
  return reader->dangling == dangling;
}

/* Users type "after(5 s)" or "when(x > 0)" as the name of whatever event the tool offers. */
static bool is_spelt_as(const char *name, const char *pattern) {
  return name && strchr("aetw", *name) && g_regex_match_simple(pattern, name, 0, 0);
}

static bool is_any(const Element *event, const char *name) {
  static const char *const wildcards[] = {"all", "*", "any", NULL};
  return !element_has_quirk(event, QUIRK_NAMED_ANY_IS_SIGNAL) || !name ||
         g_strv_contains(wildcards, name);
}

/* UML 2.5.1, 13.4.10: `isRelative` is false by default. UML 1 has no such flag, and some tools
 * never export it. */
static bool is_absolute(const Element *event) {
  if (event->meta != META_TIME_EVENT || element_field(event, "isRelative"))
    return element_says(event, "isRelative", "false");
  return peek(event, "when") && !event->document->is_xmi1 &&
         !element_has_quirk(event, QUIRK_PARTIAL_EXPORT);
}

/* The timeouts of UML-RT are events of its run-time library. */
static bool read_library_event(Reader *reader, const Element *element, UmlTrigger *trigger) {
  const ReferenceList events = references(element, "event");
  if (!element_has_quirk(element, QUIRK_REAL_TIME) || events.len == 0 || events.items[0].target ||
      !reference_is_to_library(&events.items[0]))
    return false;
  const char *port = element_name(peek(element, "port"));
  assume(reader, element, "the run-time library's event on port '%s' may come at any time",
         port ? port : "");
  trigger->kind = UML_TRIGGER_TIME;
  trigger->is_library_timer = true;
  trigger->expression = (UmlExpression){.text = keep(reader, port), .place = element->place};
  return true;
}

/* Tools also put the event itself, or even the signal, where the trigger belongs. */
static bool read_trigger(Reader *reader, const Element *element, UmlTrigger *trigger) {
  if (read_library_event(reader, element, trigger))
    return true;
  const guint dangling = reader->dangling;
  const Element *event = follow_optional(reader, element, "event");
  if (reader->dangling > dangling)
    return false;
  if (!event)
    event = element;
  const bool prefers_trigger = element_has_quirk(element, QUIRK_PARTIAL_EXPORT);
  const char *first = element_name(prefers_trigger ? element : event);
  const char *name = first ? first : element_name(prefers_trigger ? event : element);
  const bool has_only_name = !peek(event, "signal") && !peek(event, "operation");
  if (event->meta == META_TIME_EVENT ||
      (has_only_name && is_spelt_as(name, "^(after\\b|(at|tm|every) ?\\()"))) {
    trigger->kind = UML_TRIGGER_TIME;
    trigger->expression = read_event_text(reader, event, "when", name);
    trigger->time_kind = is_absolute(event) ? UML_AT : UML_AFTER;
    trigger->bare_unit =
        element_has_quirk(event, QUIRK_MILLISECONDS) ? UML_BARE_IS_MS : UML_BARE_NUMBER;
  } else if (event->meta == META_CHANGE_EVENT) {
    trigger->kind = UML_TRIGGER_CHANGE;
    trigger->expression = read_event_text(reader, event, "changeExpression", name);
  } else if (has_only_name && is_spelt_as(name, "^when ?\\(.*\\)$")) {
    trigger->kind = UML_TRIGGER_CHANGE;
    trigger->expression =
        (UmlExpression){.text = keep(reader, strchr(name, '(')), .place = event->place};
  } else if (event->meta == META_ANY_EVENT && is_any(event, name)) {
    trigger->kind = UML_TRIGGER_ANY;
  } else {
    return read_message(reader, element, event, name, trigger);
  }
  return true;
}

static void add_trigger(Reader *reader, UmlTriggerList *triggers, const UmlTrigger *model,
                        const Element *port) {
  UmlTrigger *trigger = ARENA_NEW(reader->model->arena, UmlTrigger);
  *trigger = *model;
  if (trigger->kind == UML_TRIGGER_MESSAGE || trigger->kind == UML_TRIGGER_ANY)
    trigger->port = attribute_of(port);
  LIST_PUSH(reader->model->arena, *triggers, trigger);
}

void read_triggers(Reader *reader, const Element *owner, const char *feature,
                   UmlTriggerList *triggers) {
  g_autoptr(GHashTable) events = g_hash_table_new(NULL, NULL);
  const ElementList elements = follow_all(reader, owner, feature);
  FOR_EACH (Element *element, elements) {
    /* StarUML writes the event again after its trigger, under the same id. */
    Element *first = element->id ? document_find(element->document, element->id) : element;
    if (g_hash_table_contains(events, first))
      continue;
    g_hash_table_add(events, peek(element, "event"));
    UmlTrigger trigger = {.place = element->parent == owner ? element->place : owner->place};
    if (!read_trigger(reader, element, &trigger))
      continue;
    const ElementList ports = follow_all(reader, element, "port");
    if (ports.len == 0)
      add_trigger(reader, triggers, &trigger, NULL);
    FOR_EACH (const Element *port, ports)
      add_trigger(reader, triggers, &trigger, port);
  }
}
