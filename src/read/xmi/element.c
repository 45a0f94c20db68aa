#include "src/read/xmi/element.h"

#include "src/read/bounds.h"

#include <string.h>

enum { FEW_MEMBERS = 64 }; /* fields and children that are as soon searched as indexed */

Document *document_new(Arena *arena, const char *path, const char *identity) {
  Document *document = ARENA_NEW(arena, Document);
  *document = (Document){.arena = arena,
                         .path = path,
                         .identity = arena_strdup(arena, identity),
                         .ids = arena_string_table(arena),
                         .steps = arena_string_table(arena),
                         .referred = arena_string_table(arena)};
  return document;
}

Element *element_add(Element *parent, const char *feature, const char *type) {
  Element *element = ARENA_NEW(parent->document->arena, Element);
  element->place = parent->place;
  element->document = parent->document;
  element_set_type(element, type);
  element_adopt(parent, feature, element);
  return element;
}

void element_adopt(Element *parent, const char *feature, Element *child) {
  child->feature = feature;
  child->parent = parent;
  LIST_PUSH(parent->document->arena, parent->children, child);
}

static guint height_of(const Element *element) {
  guint height = 0;
  FOR_EACH (const Element *child, element->children) {
    const guint below = child->parent == element ? height_of(child) + 1 : 0;
    height = MAX(height, below);
  }
  return height;
}

bool element_may_adopt(const Element *parent, const Element *child) {
  guint depth = 0;
  for (const Element *above = parent; above; above = above->parent, depth++) {
    if (above == child)
      return false;
  }
  return child->parent != parent && depth + height_of(child) < MAX_NESTING;
}

void element_set_type(Element *element, const char *type) {
  element->type = type;
  element->meta = metaclass_of(type);
}

void element_set(Element *element, const char *feature, const char *value) {
  const Field field = {.feature = feature, .value = value, .line = element->place.line};
  element->by_feature = NULL;
  Field *old = (Field *)element_field(element, feature);
  if (value && old)
    *old = field;
  else if (value)
    LIST_PUSH(element->document->arena, element->fields, field);
}

void element_unset(Element *element, const char *feature) {
  guint kept = 0;
  FOR_EACH (const Field field, element->fields) {
    if (!g_str_equal(field.feature, feature))
      element->fields.items[kept++] = field;
  }
  element->fields.len = kept;
}

void element_refer(Element *element, const char *feature, Element *target) {
  const Field field = {
      .feature = feature, .value = "", .line = element->place.line, .target = target};
  LIST_PUSH(element->document->arena, element->fields, field);
}

void element_rename(Element *element, const char *old, const char *new) {
  for (guint i = 0; i < element->fields.len; i++) {
    if (g_str_equal(element->fields.items[i].feature, old))
      element->fields.items[i].feature = new;
  }
  FOR_EACH (Element *child, element->children) {
    if (g_str_equal(child->feature, old))
      child->feature = new;
  }
}

static Element *part_for(const Element *element, const char *feature) {
  Element *part = g_hash_table_lookup(element->by_feature, feature);
  if (!part) {
    part = ARENA_NEW(element->document->arena, Element);
    g_hash_table_insert(element->by_feature, (char *)feature, part);
  }
  return part;
}

void element_index(Element *element) {
  Arena *arena = element->document->arena;
  if (element->fields.len + element->children.len <= FEW_MEMBERS)
    return;
  element->by_feature = arena_string_table(arena);
  FOR_EACH (const Field field, element->fields) {
    Element *part = part_for(element, field.feature);
    LIST_PUSH(arena, part->fields, field);
  }
  FOR_EACH (Element *child, element->children) {
    Element *part = part_for(element, child->feature);
    LIST_PUSH(arena, part->children, child);
  }
}

const Element *element_narrow(const Element *element, const char *feature) {
  static const Element empty = {0};
  if (element && !element->by_feature)
    return element;
  const Element *part = element ? g_hash_table_lookup(element->by_feature, feature) : NULL;
  return part ? part : &empty;
}

const Field *element_field(const Element *element, const char *feature) {
  element = element_narrow(element, feature);
  for (guint i = 0; i < element->fields.len; i++) {
    if (g_str_equal(element->fields.items[i].feature, feature))
      return &element->fields.items[i];
  }
  return NULL;
}

const char *element_value(const Element *element, const char *feature) {
  const Field *field = element_field(element, feature);
  return field ? field->value : NULL;
}

bool element_says(const Element *element, const char *feature, const char *value) {
  const char *text = element_text(element, feature);
  return text && g_ascii_strcasecmp(text, value) == 0;
}

const char *element_text(const Element *element, const char *feature) {
  const char *value = element_value(element, feature);
  if (!value)
    return NULL;
  while (g_ascii_isspace(*value))
    value++;
  gsize length = strlen(value);
  while (length > 0 && g_ascii_isspace(value[length - 1]))
    length--;
  if (length == 0)
    return NULL;
  return value[length] ? arena_strndup(element->document->arena, value, length) : value;
}

const char *element_name(const Element *element) { return element_text(element, "name"); }

Element *element_child(const Element *element, const char *feature) {
  element = element_narrow(element, feature);
  for (guint i = 0; i < element->children.len; i++) {
    if (g_str_equal(element->children.items[i]->feature, feature))
      return element->children.items[i];
  }
  return NULL;
}

static Element *find_tag(const ElementList *elements, const char *tag) {
  FOR_EACH (Element *element, *elements) {
    Element *found =
        g_str_equal(element->feature, tag) ? element : find_tag(&element->children, tag);
    if (found)
      return found;
  }
  return NULL;
}

Element *element_extension(const Element *element, const char *tag) {
  return element ? find_tag(&element->extensions, tag) : NULL;
}

bool element_is(const Element *element, Metaclass meta) { return element && element->meta == meta; }

bool element_has_type(const Element *element, const char *type) {
  return element && g_str_equal(element->type, type);
}

void *element_made(const Element *element, Metaclass meta) {
  return element_is(element, meta) ? element->made : NULL;
}

ElementList element_children(const Element *element, const char *feature) {
  ElementList children = {0};
  const Element *part = element_narrow(element, feature);
  FOR_EACH (Element *child, part->children) {
    if (g_str_equal(child->feature, feature))
      LIST_PUSH(element->document->arena, children, child);
  }
  return children;
}

Element *element_ancestor(const Element *element, Metaclass meta) {
  Element *ancestor = element->parent;
  while (ancestor && ancestor->meta != meta)
    ancestor = ancestor->parent;
  return ancestor;
}

bool element_has_stereotype(const Element *element, const char *name) {
  FOR_EACH (const char *stereotype, element->stereotypes) {
    if (g_ascii_strcasecmp(stereotype, name) == 0)
      return true;
  }
  return false;
}

bool element_has_quirk(const Element *element, Quirk quirk) {
  return (element->document->dialect->quirks & quirk) != 0;
}

Place element_field_place(const Element *element, const Field *field) {
  return (Place){.file = element->place.file, .line = field->line};
}

const char *element_describe(const Element *element) {
  g_autoptr(GString) words = g_string_new(NULL);
  for (const char *at = *element->type ? element->type : element->feature; *at; at++) {
    if (g_ascii_isupper(*at) && words->len > 0)
      g_string_append_c(words, ' ');
    g_string_append_c(words, g_ascii_tolower(*at));
  }
  if (element_name(element))
    g_string_append_printf(words, " '%s'", element_name(element));
  else if (element->id)
    g_string_append_printf(words, " with id '%s'", element->id);
  return arena_strdup(element->document->arena, words->str);
}

static void drop_moved_children(Element *element) {
  guint kept = 0;
  FOR_EACH (Element *child, element->children) {
    if (child->parent == element)
      element->children.items[kept++] = child;
  }
  element->children.len = kept;
}

static void collect(const ElementList *elements, ElementList *all) {
  FOR_EACH (Element *element, *elements) {
    LIST_PUSH(element->document->arena, *all, element);
    drop_moved_children(element);
    if (element->meta != META_PROFILE && element->meta != META_ACTIVITY_GRAPH)
      collect(&element->children, all);
  }
}

ElementList document_elements(const Document *document) {
  ElementList all = {0};
  collect(&document->roots, &all);
  return all;
}
