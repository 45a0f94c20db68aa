#include "uml/resolve/structure/objects.h"

#include "uml/resolve/actions/constants.h"
#include "uml/resolve/structure/pools.h"
#include "uml/resolve/structure/populations.h"
#include "uml/resolve/symbols/types.h"

typedef struct {
  const Resolver *resolver;
  const Symbols *symbols; /* with `objects` as far as they are made */
  Objects *objects;
  GHashTable *with_machine; /* classes with a machine, or with a part of such a class */
  GHashTable *mentioned;    /* classes that a text can reach through a reference */
  GHashTable *first_roles;  /* object -> the first named role that is taken to be it */
} Instantiation;

static bool holds_machine(const Instantiation *pass, const UmlClass *class) {
  return g_hash_table_contains(pass->with_machine, class);
}

static bool is_class_mentioned(const Instantiation *pass, const UmlClass *class) {
  if (g_hash_table_contains(pass->mentioned, class) ||
      names_find(pass->symbols->mentions->names, NULL, class->name))
    return true;
  FOR_EACH (const UmlClass *general, class->generals) {
    if (is_class_mentioned(pass, general))
      return true;
  }
  return false;
}

static bool is_part(const UmlAttribute *attribute) {
  return attribute->is_part && !attribute->is_port && attribute->type.referent;
}

static void find_relevant_classes(const Instantiation *pass) {
  const Resolver *resolver = pass->resolver;
  Names *wholes = names_new(resolver->scratch);
  LIST(UmlClass *) with_machine = {0};
  FOR_EACH (UmlClass *class, resolver->model->classes) {
    if (class->machine)
      LIST_PUSH(resolver->scratch, with_machine, class);
    FOR_EACH (const UmlAttribute *attribute, class->attributes) {
      if (is_part(attribute))
        names_add(wholes, attribute->type.referent, "", class);
      if (is_mentioned(pass->symbols->mentions, attribute))
        g_hash_table_add(pass->mentioned, attribute->type.referent);
    }
  }
  FOR_EACH (UmlClass *class, with_machine) {
    if (g_hash_table_add(pass->with_machine, class)) {
      FOR_EACH (UmlClass *whole, *names_all(wholes, class, ""))
        LIST_PUSH(resolver->scratch, with_machine, whole);
    }
  }
  FOR_EACH (const UmlInteraction *interaction, resolver->model->interactions) {
    for (guint i = 0; i < interaction->lifelines.len; i++)
      g_hash_table_add(pass->mentioned, canonical(pass->symbols->declarations,
                                                  interaction->lifelines.items[i]->type.referent));
  }
}

static UmlClass *declared_class(const Resolver *resolver, const Symbols *symbols,
                                UmlObject *object) {
  const char *type_name = object->type.name;
  resolve_type(symbols->declarations, &object->type);
  if (object->type.referent)
    return object->type.referent;
  if (!type_name || !*type_name)
    return names_find(symbols->declarations->classes, NULL, object->name);
  const UmlClass *meant =
      names_find(symbols->declarations->classes, NULL,
                 names_suggest(symbols->declarations->classes, NULL, type_name));
  if (meant && meant->machine)
    add_suggestion(resolver,
                   diagnose_error(resolver->diagnostics, object->place,
                                  "the class '%s' of the object '%s' is not declared", type_name,
                                  shown(object->name)),
                   meant->name);
  return NULL;
}

static void bind_slots(const Instantiation *pass, UmlObject *object) {
  for (guint i = 0; i < object->slots.len; i++) {
    UmlSlot *slot = &object->slots.items[i];
    slot->attribute = slot->attribute ? canonical(pass->symbols->declarations, slot->attribute)
                                      : names_find(pass->symbols->members->attributes,
                                                   object_class(object), slot->name);
    g_hash_table_add(pass->objects->slotted, slot->attribute);
  }
}

static void merge_object(const Instantiation *pass, UmlObject *object, UmlObject *into) {
  g_hash_table_insert(pass->objects->merged, object, into);
  if (object->role)
    names_add(pass->objects->by_role, object->role, "", into);
  FOR_EACH (UmlSlot slot, object->slots) {
    slot.attribute = names_find(pass->symbols->members->attributes, object_class(into),
                                slot.attribute ? slot.attribute->name : slot.name);
    g_hash_table_add(pass->objects->slotted, slot.attribute);
    LIST_PUSH(pass->resolver->arena, into->slots, slot);
  }
}

/* The object that a role, or an instance from another file, only names again. */
static UmlObject *find_same(const Symbols *symbols, const UmlObject *object,
                            const UmlClass *class) {
  UmlObject *namesake = names_find(symbols->objects->by_name, NULL, object->name);
  if (namesake && uml_class_is_a(object_class(namesake), class) &&
      (object->is_role || g_strcmp0(namesake->place.file, object->place.file) != 0))
    return namesake;
  UmlObject *only = class ? names_only(symbols->objects->by_class, class, "") : NULL;
  const bool has_name = object->name && *object->name;
  return only && object->is_role && (!only->is_role || !has_name) ? only : NULL;
}

static void warn_of_shared_object(const Instantiation *pass, const UmlObject *role,
                                  UmlObject *same) {
  const UmlObject *first = g_hash_table_lookup(pass->first_roles, same);
  if (!role->is_role || !role->name || !*role->name)
    return;
  if (!first)
    g_hash_table_insert(pass->first_roles, same, (void *)role);
  else if (!g_str_equal(first->name, role->name))
    diagnose_assumption(pass->resolver->diagnostics, role->place,
                        "the roles '%s' and '%s' are both taken to be '%s', the only object of "
                        "their class",
                        first->name, role->name, same->name);
}

/* A collection that stands for any number of objects is checked with one. */
static void warn_of_only_one(const Resolver *resolver, const UmlAttribute *role) {
  if (role && role->is_many && role->lower <= 1 && role->length == 0 && role->type.referent &&
      role->type.referent->machine)
    add_hint(resolver,
             diagnose_assumption(resolver->diagnostics, role->place,
                                 "'%s' has the multiplicity %u..*, and is checked with one object",
                                 shown(role->name), role->lower),
             "give it a number, or the name of a constant");
}

/* UML 2.5.1, 9.8.3 and 11.7.3.1: an instance, or the role of a collaboration. */
static void consider_object(const Instantiation *pass, UmlObject *object) {
  object->role = canonical(pass->symbols->declarations, object->role);
  UmlClass *class = declared_class(pass->resolver, pass->symbols, object);
  if (!object->population && is_filled_later(pass->resolver, pass->symbols, object->role, class))
    return;
  UmlObject *same = object->population ? NULL : find_same(pass->symbols, object, class);
  if (same && holds_machine(pass, object_class(same)))
    warn_of_shared_object(pass, object, same);
  if (same) {
    merge_object(pass, object, same);
  } else if (class &&
             (object->population || holds_machine(pass, class) || is_class_mentioned(pass, class) ||
              names_find(pass->symbols->mentions->names, NULL, object->name))) {
    warn_of_only_one(pass->resolver, object->role);
    admit_object(pass->resolver, pass->objects, object, class);
    bind_slots(pass, object);
  }
}

static void add_parts(const Instantiation *pass, UmlObject *whole, GHashTable *enclosing);

/* Lengths are resolved later, since they may rest on slots. What is wrong with one is said then. */
static guint part_length(const Resolver *resolver, const Symbols *symbols,
                         const UmlAttribute *part) {
  if (part->is_many && part->length == 0 && part->lower > 1)
    return least_of_many(resolver, part);
  if (!part->length_text.text)
    return part->length;
  TypeChecker checker = {.resolver = resolver,
                         .symbols = symbols,
                         .mode = CHECK_CONSTANT,
                         .text = part->length_text.text,
                         .place = part->place,
                         .subject = "the length of a part",
                         .class = part->owner};
  gint32 length = 0;
  return evaluate_constant(&checker, integer_type, &length) && length > 0 ? (guint)length : 0;
}

static void add_part(const Instantiation *pass, UmlObject *whole, UmlAttribute *part,
                     GHashTable *enclosing) {
  const Resolver *resolver = pass->resolver;
  UmlClass *class = part->type.referent;
  const char *name = part->name && *part->name ? part->name : class->name;
  if (names_find(pass->objects->by_name, NULL, name) ||
      names_find(pass->objects->populations, NULL, name))
    name = arena_printf(resolver->arena, "%s.%s", whole->name, name);
  const guint length = part_length(resolver, pass->symbols, part);
  if (names_find(pass->symbols->mentions->as_collection, NULL, part->name) || part->set_of)
    warn_of_only_one(resolver, part);
  const bool is_several = length > 1 || (length == 1 && part->length_text.text &&
                                         !g_ascii_isdigit(*part->length_text.text));
  UmlPopulation *population = NULL;
  for (guint i = 0; i < MAX(length, 1); i++) {
    if (resolver->model->objects.len >= MAX_OBJECTS ||
        g_hash_table_size(enclosing) >= RESOLVER_MAX_NESTING) {
      diagnose_error(resolver->diagnostics, part->place,
                     "the part '%s' takes the design past %d objects or %d levels of parts",
                     shown(part->name), MAX_OBJECTS, RESOLVER_MAX_NESTING);
      return;
    }
    UmlObject *object = new_object(resolver, name, part->place);
    if (is_several && !population)
      population = add_population(resolver, pass->objects, name, NULL);
    if (population)
      add_member(resolver, population, object);
    object->role = part;
    admit_object(resolver, pass->objects, object, class);
    add_reference(resolver, pass->objects->parts, whole, part, object);
    add_parts(pass, object, enclosing);
  }
}

static bool is_narrowed(const Symbols *symbols, const UmlClass *class, const UmlAttribute *part) {
  const UmlAttribute *visible = names_find(symbols->members->attributes, class, part->name);
  return visible && visible->owner != part->owner && is_part(visible) &&
         uml_class_is_a(visible->type.referent, part->type.referent);
}

/* UML 2.5.1, 11.2.3.2, parts and roles. A part of the class of some enclosing whole would never
 * end, and stays null. */
static void add_parts(const Instantiation *pass, UmlObject *whole, GHashTable *enclosing) {
  g_hash_table_add(enclosing, object_class(whole));
  FOR_EACH (UmlAttribute *part, object_class(whole)->attributes) {
    if (!is_part(part) || has_slot(whole, part) ||
        is_narrowed(pass->symbols, object_class(whole), part) ||
        g_hash_table_contains(enclosing, part->type.referent) ||
        is_filled_later(pass->resolver, pass->symbols, part, part->type.referent))
      continue;
    const UmlObject *other = names_find(pass->objects->by_class, part->type.referent, "");
    const bool is_named_elsewhere = other && (other->is_role || !other->role);
    if (!is_named_elsewhere &&
        (holds_machine(pass, part->type.referent) || is_mentioned(pass->symbols->mentions, part)))
      add_part(pass, whole, part, enclosing);
  }
  g_hash_table_remove(enclosing, object_class(whole));
}

static void add_all_parts(const Instantiation *pass, guint first) {
  const UmlModel *model = pass->resolver->model;
  g_autoptr(GHashTable) enclosing = g_hash_table_new(NULL, NULL);
  for (guint i = first, count = model->objects.len; i < count; i++)
    add_parts(pass, model->objects.items[i], enclosing);
}

static bool has_active_object(const Resolver *resolver) {
  FOR_EACH (const UmlObject *object, resolver->model->objects) {
    if (object_class(object)->machine)
      return true;
  }
  return false;
}

static void add_outermost_composites(const Instantiation *pass) {
  const Resolver *resolver = pass->resolver;
  g_autoptr(GHashTable) wholes = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) inner = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlClass *class, resolver->model->classes) {
    FOR_EACH (const UmlAttribute *part, class->attributes) {
      if (is_part(part) && holds_machine(pass, part->type.referent) &&
          part->type.referent != class) {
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
      add_object(resolver, pass->objects, NULL, class, class->place);
  }
  add_all_parts(pass, first);
}

/* An abstract class gets an object only for want of one of a special class. */
static void add_default_objects(const Instantiation *pass) {
  const UmlModel *model = pass->resolver->model;
  const guint first = model->objects.len;
  for (guint round = 0; round < 2; round++) {
    FOR_EACH (UmlClass *class, model->classes) {
      if (!class->machine || class->is_abstract != (round == 1) ||
          objects_of(pass->objects, class)->len > 0 || is_created_by_another(pass->symbols, class))
        continue;
      add_object(pass->resolver, pass->objects, NULL, class, class->place);
    }
  }
  add_all_parts(pass, first);
}

static void list_active_classes(const Instantiation *pass) {
  const Resolver *resolver = pass->resolver;
  g_autoptr(GHashTable) instantiated = g_hash_table_new(NULL, NULL);
  FOR_EACH (const UmlObject *object, resolver->model->objects)
    g_hash_table_add(instantiated, object_class(object));
  FOR_EACH (UmlClass *class, resolver->model->classes) {
    if (class->machine && g_hash_table_contains(instantiated, class))
      LIST_PUSH(resolver->scratch, pass->objects->active, class);
    else if (class->machine && objects_of(pass->objects, class)->len == 0)
      diagnose_warning(resolver->diagnostics, class->machine->place,
                       "no object is of the class '%s', so its state machine is not checked",
                       class->name);
  }
}

Objects no_objects(const Resolver *resolver) {
  Arena *scratch = resolver->scratch;
  return (Objects){.by_name = names_new(scratch),
                   .by_class = names_new(scratch),
                   .by_role = names_new(scratch),
                   .by_lifeline = names_new(scratch),
                   .merged = arena_table(scratch),
                   .populations = names_new(scratch),
                   .expanded = arena_table(scratch),
                   .slotted = arena_table(scratch),
                   .parts = arena_table(scratch)};
}

Objects resolve_objects(const Resolver *resolver, const Symbols *so_far) {
  Arena *scratch = resolver->scratch;
  Objects objects = no_objects(resolver);
  Symbols symbols = *so_far;
  symbols.objects = &objects;
  UmlModel *model = resolver->model;
  const Instantiation pass = {.resolver = resolver,
                              .symbols = &symbols,
                              .objects = &objects,
                              .with_machine = arena_table(scratch),
                              .mentioned = arena_table(scratch),
                              .first_roles = arena_table(scratch)};
  find_relevant_classes(&pass);
  const UmlObjectList declared = expand_populations(resolver, &symbols, &objects);
  model->objects = (UmlObjectList){0};
  for (guint round = 0; round < 2; round++) {
    FOR_EACH (UmlObject *object, declared) {
      if (object->is_role == (round == 1))
        consider_object(&pass, object);
    }
  }
  add_all_parts(&pass, 0);
  if (!has_active_object(resolver))
    add_outermost_composites(&pass);
  objects.are_modelled = has_active_object(resolver);
  if (!objects.are_modelled)
    add_default_objects(&pass);
  add_pools(resolver, &symbols, &objects);
  list_active_classes(&pass);
  UmlClass *outside = ARENA_NEW(resolver->arena, UmlClass);
  outside->name = "environment";
  model->environment = add_object(resolver, &objects, NULL, outside, (Place){0});
  return objects;
}
