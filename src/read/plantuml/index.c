/* Finds the elements that the model has so far by their names. */
#include "src/read/plantuml/reader.h"

#include <string.h>

/* Beyond what the resolver accepts. */
enum { LONGEST_ANCESTRY = 2048 };

static void add_to_index(GHashTable *index, const char *name, gpointer element) {
  if (name && !g_hash_table_contains(index, name))
    g_hash_table_insert(index, (gpointer)name, element);
}

const char *likeness(Arena *arena, const char *name) {
  if (!name)
    return NULL;
  char *letters = arena_alloc(arena, strlen(name) + 1);
  char *end = letters;
  for (const char *at = name; *at; at++) {
    if (is_name_char(*at) && *at != '_')
      *end++ = g_ascii_tolower(*at);
  }
  return end > letters ? letters : NULL;
}

void index_attribute(const Reader *reader, const void *owner, UmlAttribute *attribute) {
  const UmlType *type = &attribute->type;
  names_add(reader->attributes, owner, attribute->name, attribute);
  if (!attribute->owner || type->enumeration)
    return;
  const char *name = type->referent ? type->referent->name : type->name;
  names_add(reader->typed, owner, name, attribute);
  names_add(reader->typed, NULL, name, attribute);
}

void index_feature(const Reader *reader, const UmlClass *class, UmlSignal *feature) {
  names_add(reader->features, class, feature->name, feature);
  if (feature->is_operation)
    names_add(reader->features, NULL, feature->name, feature);
}

static void index_class(const Reader *reader, UmlClass *class) {
  add_to_index(reader->classes, class->name, class);
  names_add(reader->alike_classes, NULL, likeness(reader->arena, class->name), class);
  FOR_EACH (UmlAttribute *attribute, class->attributes)
    index_attribute(reader, class, attribute);
  FOR_EACH (UmlSignal *feature, class->features)
    index_feature(reader, class, feature);
}

static void index_signal(const Reader *reader, UmlSignal *signal) {
  if (signal->is_operation) {
    index_feature(reader, NULL, signal);
    return;
  }
  add_to_index(reader->signals, signal->name, signal);
  FOR_EACH (UmlAttribute *parameter, signal->parameters)
    index_attribute(reader, signal, parameter);
}

Reader reader_for(UmlModel *model, Diagnostics *diagnostics) {
  Arena *arena = model->arena;
  Reader reader = {
      .model = model,
      .arena = arena,
      .diagnostics = diagnostics,
      .classes = arena_string_table(arena),
      .enumerations = arena_string_table(arena),
      .objects = arena_string_table(arena),
      .object_aliases = arena_string_table(arena),
      .signals = arena_string_table(arena),
      .alike_classes = names_new(arena),
      .attributes = names_new(arena),
      .typed = names_new(arena),
      .features = names_new(arena),
      .literals = names_new(arena),
      .included_texts = arena_string_table(arena),
  };
  FOR_EACH (UmlSignal *signal, model->signals)
    index_signal(&reader, signal);
  FOR_EACH (UmlClass *class, model->classes)
    index_class(&reader, class);
  FOR_EACH (UmlEnumeration *enumeration, model->enumerations) {
    add_to_index(reader.enumerations, enumeration->name, enumeration);
    FOR_EACH (const char *literal, enumeration->literals)
      names_add(reader.literals, enumeration, literal, enumeration);
  }
  FOR_EACH (UmlObject *object, model->objects)
    add_to_index(reader.objects, object->name, object);
  return reader;
}

UmlClass *class_named(Reader *reader, const char *name, Place place) {
  UmlClass *class = g_hash_table_lookup(reader->classes, name);
  if (!class) {
    class = uml_add_class(reader->model, name, place);
    index_class(reader, class);
  }
  return class;
}

UmlSignal *signal_named(Reader *reader, const char *name, Place place) {
  UmlSignal *signal = g_hash_table_lookup(reader->signals, name);
  if (!signal) {
    signal = uml_add_signal(reader->model, name, place);
    g_hash_table_insert(reader->signals, (gpointer)signal->name, signal);
  }
  return signal;
}

UmlClass *class_like(const Reader *reader, const char *name) {
  UmlClass *class = g_hash_table_lookup(reader->classes, name);
  return class ? class : names_only(reader->alike_classes, NULL, likeness(reader->arena, name));
}

GPtrArray *class_ancestry(const UmlClass *class) {
  GPtrArray *ancestry = g_ptr_array_new();
  if (!class)
    return ancestry;
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_hash_table_add(seen, (gpointer) class);
  g_ptr_array_add(ancestry, (gpointer) class);
  for (guint i = 0; i < ancestry->len; i++) {
    const UmlClass *special = ancestry->pdata[i];
    for (guint j = 0; j < special->generals.len && ancestry->len < LONGEST_ANCESTRY; j++) {
      if (g_hash_table_add(seen, special->generals.items[j]))
        g_ptr_array_add(ancestry, special->generals.items[j]);
    }
  }
  return ancestry;
}

void *find_member(const Names *members, const UmlClass *class, const char *name) {
  g_autoptr(GPtrArray) ancestry = class_ancestry(class);
  void *member = NULL;
  for (guint i = 0; !member && i < ancestry->len; i++)
    member = names_find(members, ancestry->pdata[i], name);
  return member;
}

UmlAttribute *attribute_named(const Reader *reader, const UmlClass *class, const char *name) {
  return find_member(reader->attributes, class, name);
}

UmlClass *class_of_type(const Reader *reader, UmlType type) {
  if (type.referent || !type.name)
    return type.referent;
  return g_hash_table_lookup(reader->classes, type.name);
}
