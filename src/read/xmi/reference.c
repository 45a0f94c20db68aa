#include "src/read/xmi/reference.h"

#include <string.h>

enum { ECLIPSE_ID_LENGTH = 23 }; /* of the random ones that it makes up */

/* EMF refers by path where elements have no ids. A step is a name, or a feature and position. */
static void add_step(const Element *parent, const char *step, Element *child) {
  const char *key = arena_printf(child->document->arena, "%p/%s", (const void *)parent, step);
  if (!g_hash_table_contains(child->document->steps, key))
    g_hash_table_insert(child->document->steps, (char *)key, child);
}

static void index_steps(const Element *parent) {
  g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
  FOR_EACH (Element *child, parent->children) {
    const guint position = GPOINTER_TO_UINT(g_hash_table_lookup(counts, child->feature));
    g_hash_table_insert(counts, (char *)child->feature, GUINT_TO_POINTER(position + 1));
    g_autofree char *step = g_strdup_printf("@%s.%u", child->feature, position);
    add_step(parent, step, child);
    *strrchr(step, '.') = '\0';
    add_step(parent, step, child);
    if (element_name(child))
      add_step(parent, element_name(child), child);
    index_steps(child);
  }
}

static Element *find_path(Document *document, const char *path) {
  Element *element = document->roots.items[0];
  if (g_hash_table_size(document->steps) == 0)
    index_steps(element);
  g_auto(GStrv) steps = g_strsplit(path, "/", -1);
  if (element_has_type(element, "XMI")) {
    const guint64 position = g_ascii_strtoull(steps[1], NULL, 10);
    element = position < element->children.len ? element->children.items[position] : NULL;
  }
  for (char **step = steps + 2; element && *step; step++) {
    g_autofree char *name = g_uri_unescape_string(*step, NULL);
    g_autofree char *key = g_strdup_printf("%p/%s", (void *)element, name ? name : *step);
    element = g_hash_table_lookup(document->steps, key);
  }
  return element;
}

Element *document_find(Document *document, const char *id) {
  Element *element = g_hash_table_lookup(document->ids, id);
  return !element && id[0] == '/' ? find_path(document, id) : element;
}

/* RSA appends "?Package/Name?" to an id. */
static void take_name_from_id(Arena *arena, Reference *reference) {
  const char *mark = strchr(reference->id, '?');
  if (!mark)
    return;
  const char *name = strrchr(mark, '/') ? strrchr(mark, '/') + 1 : mark + 1;
  g_autofree char *plain = g_uri_unescape_segment(name, name + strcspn(name, "?"), NULL);
  if (plain && g_utf8_validate(plain, -1, NULL))
    reference->name = arena_strdup(arena, plain);
  reference->id = arena_strndup(arena, reference->id, (gsize)(mark - reference->id));
}

static Reference resolve(const Element *element, const Field *field, const char *text) {
  Document *document = element->document;
  Reference reference = {.id = text,
                         .type = field->type,
                         .name = field->name,
                         .place = element_field_place(element, field)};
  const char *mark = strchr(text, '#');
  if (!mark && field->is_href)
    mark = strchr(text, '|');
  if (mark && !g_hash_table_contains(document->ids, text)) {
    reference.id = mark + 1;
    take_name_from_id(document->arena, &reference);
    if (mark > text)
      reference.file = arena_strndup(document->arena, text, (gsize)(mark - text));
  }
  if (reference.file)
    document = g_hash_table_lookup(document->referred, reference.file);
  reference.target = document ? document_find(document, reference.id) : NULL;
  return reference;
}

static void add_references(const Element *element, const Field *field, ReferenceList *list) {
  Arena *arena = element->document->arena;
  if (field->target) {
    LIST_PUSH(arena, *list, ((Reference){.target = field->target, .place = element->place}));
    return;
  }
  /* Some tools put blanks into ids. */
  if (field->is_href || g_hash_table_contains(element->document->ids, field->value)) {
    LIST_PUSH(arena, *list, resolve(element, field, field->value));
    return;
  }
  for (const char *at = field->value; *(at += strspn(at, " \t\n"));) {
    const gsize length = strcspn(at, " \t\n");
    /* EMF may put the type before an href: "uml:Class other.uml#id". */
    if (!g_str_has_prefix(at, "uml:"))
      LIST_PUSH(arena, *list, resolve(element, field, arena_strndup(arena, at, length)));
    at += length;
  }
}

ReferenceList field_references(const Element *element, const Field *field) {
  ReferenceList list = {0};
  add_references(element, field, &list);
  return list;
}

ReferenceList references(const Element *element, const char *feature) {
  ReferenceList list = {0};
  const Element *part = element_narrow(element, feature);
  FOR_EACH (Element *child, part->children) {
    if (g_str_equal(child->feature, feature))
      LIST_PUSH(element->document->arena, list,
                ((Reference){.target = child, .place = child->place}));
  }
  FOR_EACH (const Field field, part->fields) {
    if (g_str_equal(field.feature, feature))
      add_references(element, &field, &list);
  }
  return list;
}

Element *peek(const Element *element, const char *feature) {
  /* Nearly always a child or one id, which needs no list. */
  Element *target = element_child(element, feature);
  const Field *field = target ? NULL : element_field(element, feature);
  if (field && !field->is_href && !field->target)
    target = g_hash_table_lookup(element->document->ids, field->value);
  if (target || !field)
    return target;
  const ReferenceList list = references(element, feature);
  FOR_EACH (const Reference reference, list) {
    if (reference.target)
      return reference.target;
  }
  return NULL;
}

bool refers(const Element *element, const char *feature) {
  const Field *field = element_field(element, feature);
  return element_child(element, feature) || (field && (field->target || *field->value));
}

bool reference_is_to_library(const Reference *reference) {
  static const char *const signs[] = {
      "pathmap:",  "http:",       "https:",        "platform:/plugin", ".profile.",
      "_profile.", "%20profile.", ".library.",     "PrimitiveTypes",   "MD_customization",
      "QUDV",      "ISO-80000",   "SIDefinitions", "UMLRT-RTS"};
  for (gsize i = 0; reference->file && i < G_N_ELEMENTS(signs); i++) {
    if (strcasestr(reference->file, signs[i]))
      return true;
  }
  return false;
}

bool reference_lacks_file(const Element *element, const Reference *reference) {
  return reference->file && !g_hash_table_lookup(element->document->referred, reference->file);
}

const char *reference_name(const Reference *reference) {
  /* The primitive types of MagicDraw's and ArgoUML's standard profiles. */
  static const struct {
    const char *id_ending, *name;
  } known[] = {
      {"eee_1045467100323_917313_65", "int"},
      {"eee_1045467100323_191782_59", "boolean"},
      {"eee_1045467100323_249638_60", "void"},
      {"donce_1051693917650_319078_0", "Integer"},
      {"be00301_1157529792739_987548_11", "Boolean"},
      {"000000000000087C", "Integer"},
      {"0000000000000880", "Boolean"},
      {"000000000000087E", "String"},
      {"000000000000086C", "void"},
      {"000000000000086D", "int"},
      {"0000000000000874", "boolean"},
  };
  if (reference->target)
    return element_name(reference->target);
  if (reference->name)
    return reference->name;
  for (gsize i = 0; i < G_N_ELEMENTS(known); i++) {
    if (g_str_has_suffix(reference->id, known[i].id_ending))
      return known[i].name;
  }
  /* Libraries end an id with the name: "//EInt", "SysML_dataType.Integer", "EAJava_int". */
  if (!reference_is_to_library(reference) && !g_str_has_prefix(reference->id, "EA"))
    return NULL;
  const char *name = reference->id + strlen(reference->id);
  if (reference->id[0] == '_' && name - reference->id == ECLIPSE_ID_LENGTH)
    return NULL;
  while (name > reference->id && g_ascii_isalnum(name[-1]))
    name--;
  return g_ascii_isalpha(*name) ? name : NULL;
}
