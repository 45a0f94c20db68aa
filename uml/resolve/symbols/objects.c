#include "uml/resolve/symbols/objects.h"

#include "uml/resolve/symbols/types.h"

UmlClass *object_class(const UmlObject *object) { return object->type.referent; }

bool has_slot(const UmlObject *object, const UmlAttribute *attribute) {
  FOR_EACH (const UmlSlot slot, object->slots) {
    if (slot.attribute == attribute)
      return true;
  }
  return false;
}

bool is_played(const UmlLifeline *lifeline) { return !object_class(lifeline->object)->machine; }

const ElementList *objects_of(const Objects *objects, const UmlClass *class) {
  return names_all(objects->by_class, class, "");
}

UmlObject *find_object(const Declarations *declarations, const Objects *objects, const char *name) {
  UmlObject *object = names_find(objects->by_name, NULL, name);
  if (object || !name)
    return object;
  const UmlClass *class = names_find(declarations->classes, NULL, name);
  if (!class && g_ascii_islower(*name)) {
    g_autofree char *capital = g_strdup(name);
    *capital = g_ascii_toupper(*capital);
    class = names_find(declarations->classes, NULL, capital);
    if (!class) {
      g_autofree char *upper = g_ascii_strup(name, -1);
      class = names_find(declarations->classes, NULL, upper);
    }
    /* Only an object that hugoc named can be misspelt so. */
    if (!class || !names_find(objects->by_name, NULL, class->name))
      return NULL;
  }
  return class ? names_only(objects->by_class, class, "") : NULL;
}

UmlObject *canonical_object(const Objects *objects, UmlObject *object) {
  UmlObject *same = g_hash_table_lookup(objects->merged, object);
  return same ? same : object;
}

static void add_instance(Objects *objects, const UmlClass *class, UmlObject *object) {
  names_add(objects->by_class, class, "", object);
  FOR_EACH (const UmlClass *general, class->generals)
    add_instance(objects, general, object);
}

void admit_object(const Resolver *resolver, Objects *objects, UmlObject *object, UmlClass *class) {
  UmlModel *model = resolver->model;
  const char *name = object->name && *object->name ? object->name : class->name;
  object->name = unique_name(resolver, objects->by_name, NULL, name);
  object->type = reference_type(class);
  object->index = model->objects.len;
  LIST_PUSH(model->arena, model->objects, object);
  names_add(objects->by_name, NULL, object->name, object);
  add_instance(objects, class, object);
  if (object->role)
    names_add(objects->by_role, object->role, "", object);
}

UmlObject *new_object(const Resolver *resolver, const char *name, Place place) {
  UmlObject *object = ARENA_NEW(resolver->arena, UmlObject);
  *object = (UmlObject){.name = name, .place = place, .is_assumed = true};
  return object;
}

UmlObject *add_object(const Resolver *resolver, Objects *objects, const char *name, UmlClass *class,
                      Place place) {
  UmlObject *object = new_object(resolver, name, place);
  admit_object(resolver, objects, object, class);
  return object;
}

UmlPopulation *add_population(const Resolver *resolver, Objects *objects, const char *name,
                              const UmlObject *drawn) {
  UmlPopulation *population = ARENA_NEW(resolver->arena, UmlPopulation);
  *population = (UmlPopulation){.name = name, .drawn = drawn};
  LIST_PUSH(resolver->arena, resolver->model->populations, population);
  names_add(objects->populations, NULL, name, population);
  if (drawn)
    g_hash_table_insert(objects->expanded, (void *)drawn, population);
  return population;
}

void add_member(const Resolver *resolver, UmlPopulation *population, UmlObject *member) {
  member->population = population;
  member->position = population->members.len;
  member->name = arena_printf(resolver->arena, "%s[%u]", population->name, member->position);
  LIST_PUSH(resolver->arena, population->members, member);
}
