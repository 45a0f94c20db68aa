/* Decides which objects there are: the model's instances, else the roles of its
 * collaborations, with their parts; else the parts of its outermost composite
 * classes; else one for each state machine. */
#include "uml/resolve/checker.h"

#include <string.h>

enum { MAX_OBJECTS = 10000 };

typedef struct {
  Resolver *resolver;
  GHashTable *lively;    /* classes with a machine, or with a part of such a class */
  GHashTable *mentioned; /* classes that a text can reach through a reference */
  GHashTable *cast;      /* object -> the first named role that is taken to be it */
} Census;

UmlClass *object_class(const UmlObject *object) { return object->type.referent; }

const ElementList *objects_of(const Resolver *resolver, const UmlClass *class) {
  return names_all(resolver->instances, class, "");
}

UmlObject *find_object(const Resolver *resolver, const char *name) {
  UmlObject *object = names_find(resolver->objects, NULL, name);
  if (object || !name)
    return object;
  const UmlClass *class = names_find(resolver->classes, NULL, name);
  if (!class && g_ascii_islower(*name)) {
    g_autofree char *capital = g_strdup(name);
    *capital = g_ascii_toupper(*capital);
    class = names_find(resolver->classes, NULL, capital);
    if (!class) {
      g_autofree char *upper = g_ascii_strup(name, -1);
      class = names_find(resolver->classes, NULL, upper);
    }
    /* Only an object that hugoc named can be misspelt so. */
    if (!class || !names_find(resolver->objects, NULL, class->name))
      return NULL;
  }
  return class ? names_only(resolver->instances, class, "") : NULL;
}

static void add_instance(const Resolver *resolver, const UmlClass *class, UmlObject *object) {
  names_add(resolver->instances, class, "", object);
  FOR_EACH (const UmlClass *general, class->generals)
    add_instance(resolver, general, object);
}

static void admit(Resolver *resolver, UmlObject *object, UmlClass *class) {
  UmlModel *model = resolver->model;
  const char *name = object->name && *object->name ? object->name : class->name;
  object->name = unique_name(resolver, resolver->objects, NULL, name);
  object->type = reference_type(class);
  object->index = model->objects.len;
  LIST_PUSH(model->arena, model->objects, object);
  names_add(resolver->objects, NULL, object->name, object);
  add_instance(resolver, class, object);
  if (object->role)
    names_add(resolver->players, object->role, "", object);
  for (guint i = 0; i < object->slots.len; i++) {
    UmlSlot *slot = &object->slots.items[i];
    slot->attribute = slot->attribute ? canonical(resolver, slot->attribute)
                                      : names_find(resolver->attributes, class, slot->name);
    g_hash_table_add(resolver->slotted, slot->attribute);
  }
}

static UmlObject *new_object(const Resolver *resolver, const char *name, Place place) {
  UmlObject *object = ARENA_NEW(resolver->arena, UmlObject);
  *object = (UmlObject){.name = name, .place = place, .is_assumed = true};
  return object;
}

UmlObject *add_object(Resolver *resolver, const char *name, UmlClass *class, Place place) {
  UmlObject *object = new_object(resolver, name, place);
  admit(resolver, object, class);
  return object;
}

static bool is_lively(const Census *census, const UmlClass *class) {
  return g_hash_table_contains(census->lively, class);
}

static bool is_mentioned(const Census *census, const UmlClass *class) {
  if (g_hash_table_contains(census->mentioned, class) ||
      names_find(census->resolver->words, NULL, class->name))
    return true;
  FOR_EACH (const UmlClass *general, class->generals) {
    if (is_mentioned(census, general))
      return true;
  }
  return false;
}

static bool is_part(const UmlAttribute *attribute) {
  return attribute->is_part && !attribute->is_port && attribute->type.referent;
}

static void survey_classes(const Census *census) {
  const Resolver *resolver = census->resolver;
  Names *wholes = names_new(resolver->scratch);
  LIST(UmlClass *) lively = {0};
  FOR_EACH (UmlClass *class, resolver->model->classes) {
    if (class->machine)
      LIST_PUSH(resolver->scratch, lively, class);
    FOR_EACH (const UmlAttribute *attribute, class->attributes) {
      if (is_part(attribute))
        names_add(wholes, attribute->type.referent, "", class);
      if (matters(resolver, attribute))
        g_hash_table_add(census->mentioned, attribute->type.referent);
    }
  }
  FOR_EACH (UmlClass *class, lively) {
    if (g_hash_table_add(census->lively, class)) {
      FOR_EACH (UmlClass *whole, *names_all(wholes, class, ""))
        LIST_PUSH(resolver->scratch, lively, whole);
    }
  }
  FOR_EACH (const UmlInteraction *interaction, resolver->model->interactions) {
    for (guint i = 0; i < interaction->lifelines.len; i++)
      g_hash_table_add(census->mentioned,
                       canonical(resolver, interaction->lifelines.items[i]->type.referent));
  }
}

static UmlClass *declared_class(Resolver *resolver, UmlObject *object) {
  const char *type_name = object->type.name;
  resolve_type(resolver, &object->type);
  if (object->type.referent)
    return object->type.referent;
  if (!type_name || !*type_name)
    return names_find(resolver->classes, NULL, object->name);
  const UmlClass *meant =
      names_find(resolver->classes, NULL, names_suggest(resolver->classes, NULL, type_name));
  if (meant && meant->machine)
    add_suggestion(resolver,
                   diagnose_error(resolver->diagnostics, object->place,
                                  "the class '%s' of the object '%s' is not declared", type_name,
                                  shown(object->name)),
                   meant->name);
  return NULL;
}

static void merge_object(Resolver *resolver, UmlObject *object, UmlObject *into) {
  g_hash_table_insert(resolver->merged, object, into);
  if (object->role)
    names_add(resolver->players, object->role, "", into);
  FOR_EACH (UmlSlot slot, object->slots) {
    slot.attribute = names_find(resolver->attributes, object_class(into),
                                slot.attribute ? slot.attribute->name : slot.name);
    g_hash_table_add(resolver->slotted, slot.attribute);
    LIST_PUSH(resolver->arena, into->slots, slot);
  }
}

/* The object that a role, or an instance from another file, only names again. */
static UmlObject *find_same(const Resolver *resolver, const UmlObject *object,
                            const UmlClass *class) {
  UmlObject *namesake = names_find(resolver->objects, NULL, object->name);
  if (namesake && uml_class_is_a(object_class(namesake), class) &&
      (object->is_role || g_strcmp0(namesake->place.file, object->place.file) != 0))
    return namesake;
  UmlObject *only = class ? names_only(resolver->instances, class, "") : NULL;
  const bool has_name = object->name && *object->name;
  return only && object->is_role && (!only->is_role || !has_name) ? only : NULL;
}

static void warn_of_shared_object(const Census *census, const UmlObject *role, UmlObject *same) {
  const UmlObject *first = g_hash_table_lookup(census->cast, same);
  if (!role->is_role || !role->name || !*role->name)
    return;
  if (!first)
    g_hash_table_insert(census->cast, same, (void *)role);
  else if (!g_str_equal(first->name, role->name))
    diagnose_assumption(census->resolver->diagnostics, role->place,
                        "the roles '%s' and '%s' are both taken to be '%s', the only object of "
                        "their class",
                        first->name, role->name, same->name);
}

static void consider_object(const Census *census, UmlObject *object) {
  Resolver *resolver = census->resolver;
  object->role = canonical(resolver, object->role);
  UmlClass *class = declared_class(resolver, object);
  UmlObject *same = find_same(resolver, object, class);
  if (same && is_lively(census, object_class(same)))
    warn_of_shared_object(census, object, same);
  if (same)
    merge_object(resolver, object, same);
  else if (class && (is_lively(census, class) || is_mentioned(census, class) ||
                     names_find(resolver->words, NULL, object->name)))
    admit(resolver, object, class);
}

bool has_slot(const UmlObject *object, const UmlAttribute *attribute) {
  FOR_EACH (const UmlSlot slot, object->slots) {
    if (slot.attribute == attribute)
      return true;
  }
  return false;
}

static void add_parts(const Census *census, UmlObject *whole, GHashTable *enclosing);

/* Lengths are resolved later, since they may rest on slots. What is wrong with one is said then. */
static guint part_length(Resolver *resolver, const UmlAttribute *part) {
  if (!part->length_text.text)
    return part->length;
  Checker checker = {.resolver = resolver,
                     .mode = CHECK_CONSTANT,
                     .text = part->length_text.text,
                     .place = part->place,
                     .subject = "the length of a part",
                     .class = part->owner};
  gint32 length = 0;
  return evaluate_constant(&checker, integer_type, &length) && length > 0 ? (guint)length : 0;
}

static void add_part(const Census *census, UmlObject *whole, UmlAttribute *part,
                     GHashTable *enclosing) {
  Resolver *resolver = census->resolver;
  UmlClass *class = part->type.referent;
  const char *name = part->name && *part->name ? part->name : class->name;
  if (names_find(resolver->objects, NULL, name))
    name = arena_printf(resolver->arena, "%s.%s", whole->name, name);
  const guint length = part_length(resolver, part);
  for (guint i = 0; i < MAX(length, 1); i++) {
    if (resolver->model->objects.len >= MAX_OBJECTS ||
        g_hash_table_size(enclosing) >= RESOLVER_MAX_NESTING) {
      diagnose_error(resolver->diagnostics, part->place,
                     "the part '%s' takes the design past %d objects or %d levels of parts",
                     shown(part->name), MAX_OBJECTS, RESOLVER_MAX_NESTING);
      return;
    }
    UmlObject *object =
        new_object(resolver, length > 1 ? arena_printf(resolver->arena, "%s[%u]", name, i) : name,
                   part->place);
    object->role = part;
    admit(resolver, object, class);
    add_reference(resolver, whole, part, object);
    add_parts(census, object, enclosing);
  }
}

static bool is_narrowed(const Resolver *resolver, const UmlClass *class, const UmlAttribute *part) {
  const UmlAttribute *visible = names_find(resolver->attributes, class, part->name);
  return visible && visible->owner != part->owner && is_part(visible) &&
         uml_class_is_a(visible->type.referent, part->type.referent);
}

/* A part of the class of some enclosing whole would never end, and stays null. */
static void add_parts(const Census *census, UmlObject *whole, GHashTable *enclosing) {
  const Resolver *resolver = census->resolver;
  g_hash_table_add(enclosing, object_class(whole));
  FOR_EACH (UmlAttribute *part, object_class(whole)->attributes) {
    if (!is_part(part) || has_slot(whole, part) ||
        is_narrowed(resolver, object_class(whole), part) ||
        g_hash_table_contains(enclosing, part->type.referent))
      continue;
    const UmlObject *other = names_find(resolver->instances, part->type.referent, "");
    const bool is_named_elsewhere = other && (other->is_role || !other->role);
    if (!is_named_elsewhere && (is_lively(census, part->type.referent) || matters(resolver, part)))
      add_part(census, whole, part, enclosing);
  }
  g_hash_table_remove(enclosing, object_class(whole));
}

static void add_all_parts(const Census *census, guint first) {
  const UmlModel *model = census->resolver->model;
  g_autoptr(GHashTable) enclosing = g_hash_table_new(NULL, NULL);
  for (guint i = first, count = model->objects.len; i < count; i++)
    add_parts(census, model->objects.items[i], enclosing);
}

static bool has_active_object(const Resolver *resolver) {
  FOR_EACH (const UmlObject *object, resolver->model->objects) {
    if (object_class(object)->machine)
      return true;
  }
  return false;
}

static void add_outermost_composites(const Census *census) {
  Resolver *resolver = census->resolver;
  g_autoptr(GHashTable) wholes = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) inner = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlClass *class, resolver->model->classes) {
    FOR_EACH (const UmlAttribute *part, class->attributes) {
      if (is_part(part) && is_lively(census, part->type.referent) && part->type.referent != class) {
        g_hash_table_add(wholes, class);
        g_hash_table_add(inner, part->type.referent);
      }
    }
    for (guint i = 0; i < class->generals.len; i++)
      g_hash_table_add(inner, class->generals.items[i]);
  }
  const guint first = resolver->model->objects.len;
  FOR_EACH (UmlClass *class, resolver->model->classes) {
    if (g_hash_table_contains(wholes, class) && !g_hash_table_contains(inner, class))
      add_object(resolver, NULL, class, class->place);
  }
  add_all_parts(census, first);
}

/* An abstract class gets an object only for want of one of a special class. */
static void add_default_objects(const Census *census) {
  Resolver *resolver = census->resolver;
  const UmlModel *model = resolver->model;
  const guint first = model->objects.len;
  for (guint round = 0; round < 2; round++) {
    FOR_EACH (UmlClass *class, model->classes) {
      if (!class->machine || class->is_abstract != (round == 1) ||
          objects_of(resolver, class)->len > 0)
        continue;
      add_object(resolver, NULL, class, class->place);
    }
  }
  add_all_parts(census, first);
}

static void list_active_classes(Resolver *resolver) {
  g_autoptr(GHashTable) instantiated = g_hash_table_new(NULL, NULL);
  FOR_EACH (const UmlObject *object, resolver->model->objects)
    g_hash_table_add(instantiated, object_class(object));
  FOR_EACH (UmlClass *class, resolver->model->classes) {
    if (class->machine && g_hash_table_contains(instantiated, class))
      LIST_PUSH(resolver->scratch, resolver->active, class);
    else if (class->machine && objects_of(resolver, class)->len == 0)
      diagnose_warning(resolver->diagnostics, class->machine->place,
                       "no object is of the class '%s', so its state machine is not checked",
                       class->name);
  }
}

void resolve_objects(Resolver *resolver) {
  UmlModel *model = resolver->model;
  g_autoptr(GHashTable) lively = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) mentioned = g_hash_table_new(NULL, NULL);
  const Census census = {resolver, lively, mentioned, arena_table(resolver->scratch)};
  survey_classes(&census);
  const UmlObjectList declared = model->objects;
  model->objects = (UmlObjectList){0};
  for (guint round = 0; round < 2; round++) {
    FOR_EACH (UmlObject *object, declared) {
      if (object->is_role == (round == 1))
        consider_object(&census, object);
    }
  }
  add_all_parts(&census, 0);
  if (!has_active_object(resolver))
    add_outermost_composites(&census);
  resolver->names_objects = has_active_object(resolver);
  if (!resolver->names_objects)
    add_default_objects(&census);
  list_active_classes(resolver);
  UmlClass *outside = ARENA_NEW(resolver->arena, UmlClass);
  outside->name = "environment";
  model->environment = add_object(resolver, NULL, outside, (Place){0});
}
