#include "uml/resolve/structure/merge.h"

static bool in_different_files(Place a, Place b) { return g_strcmp0(a.file, b.file) != 0; }

static void merge(Declarations *declarations, void *element, void *into) {
  g_hash_table_insert(declarations->merged, element, into);
}

static bool contradicts(const UmlAttribute *a, const UmlAttribute *b) {
  bool differs = a->length > 0 && b->length > 0 && a->length != b->length;
  for (guint i = 0; i < MIN(a->initial.len, b->initial.len); i++)
    differs |= g_strcmp0(a->initial.items[i].text, b->initial.items[i].text) != 0;
  return differs;
}

static void merge_attribute(const Resolver *resolver, Declarations *declarations,
                            UmlAttribute *attribute, UmlAttribute *into) {
  merge(declarations, attribute, into);
  if (contradicts(attribute, into))
    diagnose_assumption(resolver->diagnostics, attribute->place,
                        "'%s' was declared otherwise in %s, and that holds", attribute->name,
                        shown(into->place.file));
  uml_attribute_complete(into, attribute);
}

static void merge_class(const Resolver *resolver, Declarations *declarations, UmlClass *class,
                        UmlClass *into) {
  Arena *arena = resolver->arena;
  merge(declarations, class, into);
  g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
  FOR_EACH (UmlAttribute *attribute, into->attributes)
    g_hash_table_insert(known, (char *)shown(attribute->name), attribute);
  FOR_EACH (UmlAttribute *attribute, class->attributes) {
    UmlAttribute *namesake = attribute->name ? g_hash_table_lookup(known, attribute->name) : NULL;
    attribute->owner = into;
    if (namesake)
      merge_attribute(resolver, declarations, attribute, namesake);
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
static void merge_classes(const Resolver *resolver, Declarations *declarations) {
  UmlModel *model = resolver->model;
  g_autoptr(GHashTable) owners = g_hash_table_new(NULL, NULL);
  FOR_EACH (const UmlMachine *machine, model->machines)
    g_hash_table_add(owners, machine->owner);
  guint kept = 0;
  FOR_EACH (UmlClass *class, model->classes) {
    UmlClass *first = names_find(declarations->classes, NULL, class->name);
    const bool is_owner = g_hash_table_contains(owners, class);
    if (first && in_different_files(first->place, class->place) &&
        !(is_owner && g_hash_table_contains(owners, first))) {
      merge_class(resolver, declarations, class, first);
      if (is_owner)
        g_hash_table_add(owners, first);
    } else {
      names_add(declarations->classes, NULL, class->name, class);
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

static void merge_enumerations(const Resolver *resolver, Declarations *declarations) {
  UmlModel *model = resolver->model;
  guint kept = 0;
  FOR_EACH (UmlEnumeration *enumeration, model->enumerations) {
    UmlEnumeration *first = names_find(declarations->enumerations, NULL, enumeration->name);
    if (first && same_literals(first, enumeration)) {
      merge(declarations, enumeration, first);
      continue;
    }
    names_add(declarations->enumerations, NULL, enumeration->name, enumeration);
    for (guint i = 0; i < enumeration->literals.len; i++) {
      const char **entry = &enumeration->literals.items[i];
      names_add(declarations->literals, NULL, *entry, enumeration);
      names_add(declarations->literals, enumeration, *entry, (void *)entry);
    }
    model->enumerations.items[kept++] = enumeration;
  }
  model->enumerations.len = kept;
}

static void merge_signal(const Resolver *resolver, Declarations *declarations, UmlSignal *signal,
                         UmlSignal *into) {
  merge(declarations, signal, into);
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

static void merge_signals(const Resolver *resolver, Declarations *declarations) {
  Names *declared = names_new(resolver->scratch);
  FOR_EACH (UmlSignal *signal, resolver->model->signals) {
    signal->name = tidy_name(resolver->arena, signal->name);
    signal->owner = canonical(declarations, signal->owner);
    const UmlClass *scope = signal->is_operation ? signal->owner : NULL;
    UmlSignal *first = names_find(declared, scope, signal->name);
    if (first && in_different_files(first->place, signal->place)) {
      merge_signal(resolver, declarations, signal, first);
    } else {
      names_add(declared, scope, signal->name, signal);
    }
  }
}

Declarations merge_declarations(const Resolver *resolver) {
  Arena *scratch = resolver->scratch;
  Declarations declarations = {.classes = names_new(scratch),
                               .enumerations = names_new(scratch),
                               .constants = names_new(scratch),
                               .literals = names_new(scratch),
                               .merged = arena_table(scratch)};
  merge_classes(resolver, &declarations);
  merge_enumerations(resolver, &declarations);
  merge_signals(resolver, &declarations);
  return declarations;
}
