/* Enterprise Architect and Visual Paradigm list fragments in no useful order, and
 * the first puts all diagrams of a package into one interaction. */
#include "src/read/xmi/rewrite.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  Element *element;
  const char *key; /* NULL for what is no fragment */
  bool is_receive;
  guint position;
} Slot;

typedef struct {
  GHashTable *messages; /* occurrence -> message */
  const char *measure;  /* the field to sort by */
} Arranger;

static GHashTable *map_occurrences(const ElementList *messages) {
  GHashTable *table = g_hash_table_new(NULL, NULL);
  FOR_EACH (Element *message, *messages) {
    g_hash_table_insert(table, peek(message, "sendEvent"), message);
    g_hash_table_insert(table, peek(message, "receiveEvent"), message);
  }
  return table;
}

/* A fragment's own field, else its message's, else the least among its contents. */
static const char *field_of(GHashTable *messages, const Element *fragment, const char *feature) {
  const Element *message = g_hash_table_lookup(messages, fragment);
  const char *least = element_value(message ? message : fragment, feature);
  if (least)
    return least;
  FOR_EACH (const Element *child, fragment->children) {
    const char *value = field_of(messages, child, feature);
    if (value && (!least || strverscmp(value, least) < 0))
      least = value;
  }
  return least;
}

/* ---- Order ---- */

static int compare_slots(const void *left, const void *right) {
  const Slot *a = left;
  const Slot *b = right;
  const int order = strverscmp(a->key, b->key);
  if (order != 0)
    return order;
  if (a->is_receive != b->is_receive)
    return a->is_receive ? 1 : -1;
  return a->position < b->position ? -1 : 1;
}

/* What has no position stays behind its neighbour in the file. */
static void sort_fragments(const Arranger *arranger, Element *container) {
  g_autofree Slot *slots = g_new(Slot, container->children.len + 1);
  Slot last = {.key = ""};
  for (guint i = 0; i < container->children.len; i++) {
    Element *child = container->children.items[i];
    const char *key = g_str_equal(child->feature, "fragment")
                          ? field_of(arranger->messages, child, arranger->measure)
                          : NULL;
    const Element *message = g_hash_table_lookup(arranger->messages, child);
    if (key)
      last = (Slot){.key = key, .is_receive = peek(message, "receiveEvent") == child};
    slots[i] = (Slot){child, last.key, last.is_receive, i};
    FOR_EACH (Element *operand, child->children) {
      if (operand->meta == META_OPERAND)
        sort_fragments(arranger, operand);
    }
  }
  qsort(slots, container->children.len, sizeof *slots, compare_slots);
  for (guint i = 0; i < container->children.len; i++)
    container->children.items[i] = slots[i].element;
}

static bool all_have(const ElementList *messages, const char *feature) {
  FOR_EACH (const Element *message, *messages) {
    if (!element_field(message, feature))
      return false;
  }
  return true;
}

void sort_interaction(Element *interaction) {
  const ElementList messages = element_children(interaction, "message");
  g_autoptr(GHashTable) table = map_occurrences(&messages);
  const Arranger arranger = {table,
                             all_have(&messages, FIELD_HEIGHT) ? FIELD_HEIGHT : FIELD_NUMBER};
  if (all_have(&messages, arranger.measure))
    sort_fragments(&arranger, interaction);
  else if (messages.len > 1)
    element_set(interaction, FIELD_UNORDERED, "true");
}

/* ---- Diagrams ---- */

static void use_lifelines(Element *interaction, const Element *fragment, GHashTable *used) {
  const ReferenceList covered = references(fragment, "covered");
  FOR_EACH (const Reference reference, covered) {
    if (reference.target && g_hash_table_add(used, reference.target))
      element_refer(interaction, "lifeline", reference.target);
  }
  FOR_EACH (const Element *child, fragment->children)
    use_lifelines(interaction, child, used);
}

/* Each diagram becomes an interaction of its name, beside the one that held them all. */
static ElementList split_by_diagram(Element *whole) {
  const ElementList messages = element_children(whole, "message");
  g_autoptr(GHashTable) table = map_occurrences(&messages);
  g_autoptr(GHashTable) by_diagram = g_hash_table_new(g_str_hash, g_str_equal);
  ElementList parts = {0};
  FOR_EACH (Element *child, whole->children) {
    const char *diagram = field_of(table, child, FIELD_DIAGRAM);
    if (!diagram || child->meta == META_LIFELINE)
      continue;
    Element *part = g_hash_table_lookup(by_diagram, diagram);
    if (!part) {
      part = element_add(whole->parent, whole->feature, "Interaction");
      part->place = whole->place;
      part->stereotypes = whole->stereotypes;
      element_set(part, "name", field_of(table, child, FIELD_DIAGRAM_NAME));
      g_hash_table_insert(by_diagram, (char *)diagram, part);
      LIST_PUSH(whole->document->arena, parts, part);
    }
    element_adopt(part, child->feature, child);
  }
  FOR_EACH (Element *part, parts) {
    g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL);
    use_lifelines(part, part, used);
  }
  element_set_type(whole, "Package");
  return parts;
}

static bool holds_diagrams(const Element *interaction) {
  const char *name = element_name(interaction);
  const ElementList messages = element_children(interaction, "message");
  return name && g_str_has_prefix(name, "EA") && strchr(name, '_') && interaction->parent &&
         messages.len > 0 && all_have(&messages, FIELD_DIAGRAM);
}

void arrange_interactions(Document *document) {
  const ElementList elements = document_elements(document);
  FOR_EACH (Element *element, elements) {
    if (element->meta != META_INTERACTION)
      continue;
    if (!holds_diagrams(element)) {
      sort_interaction(element);
      continue;
    }
    const ElementList parts = split_by_diagram(element);
    FOR_EACH (Element *part, parts)
      sort_interaction(part);
  }
}
