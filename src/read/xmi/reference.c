#include "src/read/xmi/reference.h"

#include <string.h>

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
  reference->name = arena_strndup(arena, name, strcspn(name, "?"));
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
  if (!element)
    return list;
  FOR_EACH (Element *child, element->children) {
    if (g_str_equal(child->feature, feature))
      LIST_PUSH(element->document->arena, list,
                ((Reference){.target = child, .place = child->place}));
  }
  FOR_EACH (const Field field, element->fields) {
    if (g_str_equal(field.feature, feature))
      add_references(element, &field, &list);
  }
  return list;
}

Element *peek(const Element *element, const char *feature) {
  const ReferenceList list = references(element, feature);
  FOR_EACH (const Reference reference, list) {
    if (reference.target)
      return reference.target;
  }
  return NULL;
}

bool reference_is_to_library(const Reference *reference) {
  static const char *const signs[] = {
      "pathmap:",  "http:",          "https:",        "platform:/plugin", "profile",
      "library",   "PrimitiveTypes", "UML.xmi",       "MD_customization", "QUDV",
      "SysML.xmi", "ISO-80000",      "SIDefinitions", "SI%20Definitions"};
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
      {"eee_1045467100323_385364_62", "float"},
      {"donce_1051693917650_319078_0", "Integer"},
      {"000000000000087C", "Integer"},
      {"0000000000000880", "Boolean"},
      {"000000000000087D", "UnlimitedInteger"},
      {"000000000000087E", "String"},
      {"000000000000086C", "int"},
  };
  if (reference->target)
    return element_name(reference->target);
  if (reference->name)
    return reference->name;
  for (gsize i = 0; i < G_N_ELEMENTS(known); i++) {
    if (g_str_has_suffix(reference->id, known[i].id_ending))
      return known[i].name;
  }
  /* Libraries end an id with the name: "Integer", "//EInt", "SysML_dataType.Integer", "EAJava_int".
   */
  if (!reference_is_to_library(reference) && !g_str_has_prefix(reference->id, "EA"))
    return NULL;
  const char *name = reference->id + strlen(reference->id);
  while (name > reference->id && g_ascii_isalnum(name[-1]))
    name--;
  return g_ascii_isalpha(*name) && name - reference->id != 1 ? name : NULL;
}
