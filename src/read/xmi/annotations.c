/* What is said about elements elsewhere in a file, copied onto the elements. */
#include "src/read/xmi/rewrite.h"

#include <string.h>

static void add_stereotype(Element *element, const char *name) {
  if (!element || !name)
    return;
  g_auto(GStrv) joined = g_strsplit(name, ",", -1);
  for (char **part = joined; *part; part++) {
    const char *bare = g_strstrip(g_strdelimit(*part, "<>", ' '));
    LIST_PUSH(element->document->arena, element->stereotypes,
              arena_strdup(element->document->arena, bare));
  }
}

static Element *find(const Element *from, const char *feature) {
  const char *id = element_text(from, feature);
  return id ? document_find(from->document, id) : NULL;
}

const char *tagged_value(const Element *element, const char *tag) {
  FOR_EACH (const Element *child, element->children) {
    if (g_str_equal(child->feature, "taggedValue") &&
        (element_says(child, "tag", tag) || element_says(peek(child, "type"), "name", tag)))
      return element_text(child, element_field(child, "value") ? "value" : "dataValue");
  }
  return NULL;
}

/* ---- Stereotypes ---- */

static void read_stereotypes(Element *element) {
  /* UML 2: an application stands beside the model, as <P:end base_State="id"/>. */
  FOR_EACH (const Field field, element->fields) {
    if (g_str_has_prefix(field.feature, "base_"))
      add_stereotype(peek(element, field.feature), element->feature);
  }
  /* Eclipse's keywords. Every version since 2.0 writes that version's address. */
  FOR_EACH (const Element *note, element->extensions) {
    if (!element_says(note, "source", "http://www.eclipse.org/uml2/2.0.0/UML") &&
        !element_says(note, "source", "UML") && !element_says(note, "source", "keywords"))
      continue;
    FOR_EACH (const Element *detail, note->children)
      add_stereotype(element, element_text(detail, "key"));
  }
  /* StarUML and Visual Paradigm give a name or an id. */
  static const char *const tags[] = {"stereotype", "appliedStereotype"};
  for (gsize i = 0; i < G_N_ELEMENTS(tags); i++) {
    const Element *note = element_extension(element, tags[i]);
    const Element *stereotype = find(note, "value");
    add_stereotype(element, stereotype ? element_name(stereotype) : element_text(note, "value"));
  }
  /* UML 1 refers in either direction. */
  const ReferenceList applied = references(element, "stereotype");
  FOR_EACH (const Reference reference, applied)
    add_stereotype(element, reference.target ? element_name(reference.target) : reference.id);
  const ReferenceList extended = references(element, "extendedElement");
  FOR_EACH (const Reference reference, extended)
    add_stereotype(reference.target, element_name(element));
}

/* ---- Where things are drawn ---- */

/* The digits after `key` in `text`, whatever their sign. */
static const char *digits_after(Arena *arena, const char *text, const char *key) {
  const char *at = text ? strstr(text, key) : NULL;
  if (!at)
    return NULL;
  at += strlen(key);
  at += *at == '-';
  return g_ascii_isdigit(*at) ? arena_strndup(arena, at, strspn(at, "0123456789")) : NULL;
}

/* Enterprise Architect writes "Left=1;Top=2;" for a box, and Visual Paradigm "1,2,..." for all. */
static void read_shapes(const Element *holder, const char *diagram, const Element *about) {
  Arena *arena = holder->document->arena;
  FOR_EACH (const Element *shape, holder->children) {
    Element *subject = find(shape, "subject");
    const char *geometry = element_text(shape, "geometry");
    if (subject && geometry && element_ancestor(subject, META_INTERACTION)) {
      element_set(subject, FIELD_DIAGRAM, diagram);
      element_set(subject, FIELD_DIAGRAM_NAME, element_name(about));
      if (!element_says(about, "diagramType", "CommunicationDiagram"))
        element_set(subject, FIELD_HEIGHT,
                    digits_after(arena, geometry, strchr(geometry, '=') ? "Top=" : ","));
    }
    read_shapes(shape, diagram, about);
  }
}

static void read_diagram(const Element *diagram) {
  const Element *properties = element_child(diagram, "properties");
  read_shapes(diagram, diagram->id, properties ? properties : diagram);
}

/* Enterprise Architect's data on a message. On a communication diagram its number is in
 * "privatedata4"; on a sequence diagram that is 1 for a reply. */
static void describe_message(Element *message, const char *kind, const char *number,
                             const char *private4, const char *points) {
  const bool is_sequence = g_strcmp0(kind, "Collaboration") != 0;
  element_set(message, FIELD_NUMBER, is_sequence ? number : private4);
  if (!is_sequence)
    return;
  element_set(message, FIELD_HEIGHT, digits_after(message->document->arena, points, "PtStartY="));
  if (g_strcmp0(private4, "1") == 0)
    element_set(message, "messageSort", "reply");
}

/* Enterprise Architect has a field for one stereotype, and lists all of them in a text. */
static void add_further_stereotypes(Element *subject, const char *list) {
  static const char mark[] = "@STEREO;Name=";
  for (const char *at = list ? strstr(list, mark) : NULL; at; at = strstr(at, mark)) {
    at += strlen(mark);
    g_autofree char *name = g_strndup(at, strcspn(at, ";"));
    add_stereotype(subject, name);
  }
}

/* Enterprise Architect repeats each element, connector and diagram in its extension. */
static void read_repeats(const Element *list) {
  FOR_EACH (const Element *entry, list->children) {
    Element *subject = find(entry, "idref");
    const Element *properties = element_child(entry, "properties");
    const Element *more = element_child(entry, "extendedProperties");
    add_stereotype(subject, element_text(properties, "stereotype"));
    add_further_stereotypes(subject, element_text(element_child(entry, "xrefs"), "value"));
    if (element_is(subject, META_MESSAGE))
      describe_message(subject, element_text(properties, "ea_type"),
                       element_text(element_child(entry, "appearance"), "seqno"),
                       element_text(more, "privatedata4"), element_text(more, "sequence_points"));
    if (g_str_equal(entry->feature, "diagram"))
      read_diagram(entry);
  }
}

static void read_positions(Element *element) {
  FOR_EACH (const Element *extension, element->extensions) {
    if (g_str_equal(extension->feature, "Diagram")) {
      read_diagram(extension);
    } else if (!element->parent) {
      FOR_EACH (const Element *list, extension->children)
        read_repeats(list);
    }
  }
  if (element->meta != META_MESSAGE)
    return;
  element_set(element, FIELD_NUMBER, element_text(element_extension(element, "number"), "value"));
  if (element->document->is_xmi1)
    describe_message(element, tagged_value(element, "ea_type"), tagged_value(element, "seqno"),
                     tagged_value(element, "privatedata4"),
                     tagged_value(element, "sequence_points"));
}

/* ---- All of it ---- */

static void unescape_texts(Element *element) {
  static const char *const texts[] = {"name", "body", "value", "specification", NULL};
  for (guint i = 0; i < element->fields.len; i++) {
    Field *field = &element->fields.items[i];
    if (!strchr(field->value, '%') || strchr(field->value, ' ') ||
        !g_strv_contains(texts, field->feature))
      continue;
    g_autofree char *text = g_uri_unescape_string(field->value, NULL);
    if (text && g_utf8_validate(text, -1, NULL))
      field->value = arena_strdup(element->document->arena, text);
  }
}

/* In XMI 1, Enterprise Architect exports state machines as activity graphs. */
static bool has_state_flows(const Element *graph) {
  FOR_EACH (const Element *child, graph->children) {
    if (child->meta == META_TRANSITION &&
        g_strcmp0(tagged_value(child, "ea_type"), "StateFlow") == 0)
      return true;
  }
  return false;
}

/* The diagram shows a trigger's name, and the signal may be a mere type that many share. */
static void tell_triggers_apart(const ElementList *elements) {
  g_autoptr(GHashTable) names = g_hash_table_new(NULL, NULL); /* signal -> a trigger's name */
  g_autoptr(GHashTable) shared = g_hash_table_new(NULL, NULL);
  FOR_EACH (const Element *trigger, *elements) {
    Element *signal = peek(element_child(trigger, "event"), "signal");
    if (!signal || !element_name(trigger))
      continue;
    const char *other = g_hash_table_lookup(names, signal);
    if (other && !g_str_equal(other, element_name(trigger)))
      g_hash_table_add(shared, signal);
    g_hash_table_insert(names, signal, (char *)element_name(trigger));
  }
  FOR_EACH (const Element *trigger, *elements) {
    Element *event = element_child(trigger, "event");
    if (element_name(trigger) && g_hash_table_contains(shared, peek(event, "signal")))
      element_unset(event, "signal");
  }
}

void annotate(Document *document) {
  const ElementList elements = document_elements(document);
  FOR_EACH (Element *element, elements) {
    if (element_has_quirk(element, QUIRK_ESCAPED_TEXTS))
      unescape_texts(element);
    if (element_has_quirk(element, QUIRK_UNORDERED_FRAGMENTS))
      read_positions(element);
    if (element->meta == META_ACTIVITY_GRAPH && has_state_flows(element))
      element_set_type(element, "StateMachine");
    /* Most tools name the lifeline and not its role. */
    Element *role = element->meta == META_LIFELINE ? peek(element, "represents") : NULL;
    if (element_is(role, META_PROPERTY) && !element_name(role))
      element_set(role, "name", element_name(element));
    read_stereotypes(element);
  }
  if (document->dialect->quirks & QUIRK_SHARED_SIGNALS)
    tell_triggers_apart(&elements);
}
