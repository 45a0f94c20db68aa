/* Files that cannot point into each other agree by name: a class, enumeration
 * or signal that two files declare is one. Fills the tables of their names. */
#include "uml/resolve/resolver.h"

static bool in_different_files(Place a, Place b) { return g_strcmp0(a.file, b.file) != 0; }

static void merge(const Resolver *resolver, void *element, void *into) {
  g_hash_table_insert(resolver->merged, element, into);
}

static bool contradicts(const UmlAttribute *a, const UmlAttribute *b) {
  bool differs = a->length > 0 && b->length > 0 && a->length != b->length;
  for (guint i = 0; i < MIN(a->initial.len, b->initial.len); i++)
    differs |= g_strcmp0(a->initial.items[i].text, b->initial.items[i].text) != 0;
  return differs;
}

static void merge_attribute(const Resolver *resolver, UmlAttribute *attribute, UmlAttribute *into) {
  merge(resolver, attribute, into);
  if (contradicts(attribute, into))
    diagnose_assumption(resolver->diagnostics, attribute->place,
                        "'%s' was declared otherwise in %s, and that holds", attribute->name,
                        shown(into->place.file));
  uml_attribute_complete(into, attribute);
}

static void merge_class(const Resolver *resolver, UmlClass *class, UmlClass *into) {
  Arena *arena = resolver->arena;
  merge(resolver, class, into);
  g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
  FOR_EACH (UmlAttribute *attribute, into->attributes)
    g_hash_table_insert(known, (char *)shown(attribute->name), attribute);
  FOR_EACH (UmlAttribute *attribute, class->attributes) {
    UmlAttribute *namesake = attribute->name ? g_hash_table_lookup(known, attribute->name) : NULL;
    attribute->owner = into;
    if (namesake)
      merge_attribute(resolver, attribute, namesake);
    else
      LIST_PUSH(arena, into->attributes, attribute);
  }
  FOR_EACH (UmlClass *general, class->generals)
    LIST_PUSH(arena, into->generals, general);
  FOR_EACH (const char *name, class->general_names)
    LIST_PUSH(arena, into->general_names, name);
  FOR_EACH (UmlSignal *feature, class->features)
    LIST_PUSH(arena, into->features, feature);
  FOR_EACH (const UmlLink connector, class->connectors)
    LIST_PUSH(arena, into->connectors, connector);
  into->is_abstract = into->is_abstract || class->is_abstract;
}

/* Two classes that each have a machine stay two. */
static void merge_classes(const Resolver *resolver) {
  UmlModel *model = resolver->model;
  g_autoptr(GHashTable) owners = g_hash_table_new(NULL, NULL);
  FOR_EACH (const UmlMachine *machine, model->machines)
    g_hash_table_add(owners, machine->owner);
  guint kept = 0;
  FOR_EACH (UmlClass *class, model->classes) {
    UmlClass *first = names_find(resolver->classes, NULL, class->name);
    const bool is_owner = g_hash_table_contains(owners, class);
    if (first && in_different_files(first->place, class->place) &&
        !(is_owner && g_hash_table_contains(owners, first))) {
      merge_class(resolver, class, first);
      if (is_owner)
        g_hash_table_add(owners, first);
    } else {
      names_add(resolver->classes, NULL, class->name, class);
      model->classes.items[kept++] = class;
    }
  }
  model->classes.len = kept;
}

static bool same_literals(const UmlEnumeration *a, const UmlEnumeration *b) {
  bool same = a->literals.len == b->literals.len;
  for (guint i = 0; same && i < a->literals.len; i++)
    same = g_strcmp0(a->literals.items[i], b->literals.items[i]) == 0;
  return same;
}

static void merge_enumerations(const Resolver *resolver) {
  UmlModel *model = resolver->model;
  guint kept = 0;
  FOR_EACH (UmlEnumeration *enumeration, model->enumerations) {
    UmlEnumeration *first = names_find(resolver->enumerations, NULL, enumeration->name);
    if (first && same_literals(first, enumeration)) {
      merge(resolver, enumeration, first);
      continue;
    }
    names_add(resolver->enumerations, NULL, enumeration->name, enumeration);
    for (guint i = 0; i < enumeration->literals.len; i++) {
      const char **entry = &enumeration->literals.items[i];
      names_add(resolver->literals, NULL, *entry, enumeration);
      names_add(resolver->literals, enumeration, *entry, (void *)entry);
    }
    model->enumerations.items[kept++] = enumeration;
  }
  model->enumerations.len = kept;
}

static void merge_signal(const Resolver *resolver, UmlSignal *signal, UmlSignal *into) {
  merge(resolver, signal, into);
  if (into->parameters.len == 0)
    into->parameters = signal->parameters;
  if (!into->method.text)
    into->method = signal->method;
  if (!into->result.name && !into->result.referent && !into->result.enumeration)
    into->result = signal->result;
  FOR_EACH (UmlSignal *general, signal->generals)
    LIST_PUSH(resolver->arena, into->generals, general);
  FOR_EACH (const char *name, signal->general_names)
    LIST_PUSH(resolver->arena, into->general_names, name);
}

static void merge_signals(const Resolver *resolver) {
  Names *declared = names_new(resolver->scratch);
  FOR_EACH (UmlSignal *signal, resolver->model->signals) {
    signal->name = tidy_name(resolver->arena, signal->name);
    signal->owner = canonical(resolver, signal->owner);
    const UmlClass *scope = signal->is_operation ? signal->owner : NULL;
    UmlSignal *first = names_find(declared, scope, signal->name);
    if (first && in_different_files(first->place, signal->place)) {
      merge_signal(resolver, signal, first);
    } else {
      names_add(declared, scope, signal->name, signal);
    }
  }
}

void merge_namesakes(Resolver *resolver) {
  merge_classes(resolver);
  merge_enumerations(resolver);
  merge_signals(resolver);
}
