#include "uml/resolve/structure/populations.h"

#include "uml/resolve/actions/constants.h"
#include "uml/resolve/symbols/types.h"

#include <string.h>

guint least_of_many(const Resolver *resolver, const UmlAttribute *part) {
  add_hint(resolver,
           diagnose_assumption(resolver->diagnostics, part->place,
                               "'%s' has the multiplicity %u..*, and is checked with %u objects",
                               shown(part->name), part->lower, part->lower),
           "give it a number, or the name of a constant");
  return part->lower;
}

/* "p" for `p[N]`, and for a role. */
static const char *stem_of(const Resolver *resolver, const UmlObject *object) {
  const char *name = object->name && *object->name ? object->name : shown(object->type.name);
  return shown(
      tidy_name(resolver->arena, arena_strndup(resolver->scratch, name, strcspn(name, "["))));
}

/* A model may name its objects `p[0]`, `p[1]` and so on, one by one. */
static bool is_one_object(const Resolver *resolver, const Names *stems, const UmlObject *object) {
  const char *count = object->count.text;
  if (!object->role)
    return g_str_equal(count, "0") || g_str_equal(count, "1") ||
           names_all(stems, NULL, stem_of(resolver, object))->len > 1;
  /* Instances play the role. */
  FOR_EACH (const UmlObject *other, *names_all(stems, object->type.referent, "")) {
    if (!other->is_role)
      return true;
  }
  return false;
}

/* 0 if it is no population. */
static guint count_members(const Resolver *resolver, const Symbols *symbols,
                           const UmlObject *object, guint room) {
  if (object->role && object->role->is_many)
    return MIN(least_of_many(resolver, object->role), room);
  TypeChecker checker = {
      .resolver = resolver,
      .symbols = symbols,
      .mode = CHECK_CONSTANT,
      .text = object->count.text,
      .place = {object->place.file, object->place.line, 0},
      .subject = arena_printf(resolver->scratch, "the size of '%s'", shown(object->name))};
  gint32 count = 0;
  if (!evaluate_constant(&checker, integer_type, &count)) {
    Diagnostic *assumption = report_problem(&checker, NULL, "it is one object");
    if (assumption)
      add_hint(resolver, assumption, "declare a constant in a note or legend, as in {const N = 3}");
    return 0;
  }
  if (count >= 1 && (guint)count <= room)
    return (guint)count;
  diagnose_error(resolver->diagnostics, object->place,
                 "the population '%s' has %d members, but needs at least 1, and a design has at "
                 "most %d objects",
                 shown(object->name), count, MAX_OBJECTS);
  return 1;
}

static bool is_single(const UmlAttribute *attribute) {
  return attribute && attribute->length == 0 && !attribute->length_text.text && !attribute->is_many;
}

/* Between populations of one size, a single reference leads to the member of the same index. */
static UmlObjectList expand_values(const Resolver *resolver, const Symbols *symbols,
                                   const UmlObject *holder, const UmlSlot *slot) {
  UmlType type = holder->type;
  resolve_type(symbols->declarations, &type);
  const bool is_paired = holder->population && is_single(names_find(symbols->members->attributes,
                                                                    type.referent, slot->name));
  UmlObjectList values = {0};
  FOR_EACH (UmlObject *value, slot->objects) {
    const UmlPopulation *population = g_hash_table_lookup(symbols->objects->expanded, value);
    if (population && slot->objects.len == 1 && !is_paired)
      return population->members;
    if (!population)
      LIST_PUSH(resolver->arena, values, value);
    else if (is_paired && population->members.len == holder->population->members.len)
      LIST_PUSH(resolver->arena, values, population->members.items[holder->position]);
    else
      FOR_EACH (UmlObject *member, population->members)
        LIST_PUSH(resolver->arena, values, member);
  }
  return values;
}

static void expand_slots(const Resolver *resolver, const Symbols *symbols, UmlObject *object) {
  const UmlObject drawn = *object;
  object->slots.items = NULL;
  object->slots.len = object->slots.capacity = 0;
  FOR_EACH (UmlSlot slot, drawn.slots) {
    slot.objects = expand_values(resolver, symbols, object, &slot);
    LIST_PUSH(resolver->arena, object->slots, slot);
  }
}

static bool has_class(const Symbols *symbols, const UmlObject *object) {
  UmlType type = object->type;
  resolve_type(symbols->declarations, &type);
  return type.referent != NULL;
}

UmlObjectList expand_populations(const Resolver *resolver, const Symbols *symbols,
                                 Objects *objects) {
  const UmlModel *model = resolver->model;
  Names *stems = names_new(resolver->scratch); /* and in the scope of a class, its objects */
  FOR_EACH (UmlObject *object, model->objects) {
    if (object->count.text || (object->name && strchr(object->name, '[')))
      names_add(stems, NULL, stem_of(resolver, object), object);
    if (object->type.referent)
      names_add(stems, object->type.referent, "", object);
  }
  UmlObjectList all = {0};
  FOR_EACH (UmlObject *object, model->objects) {
    const bool may_be_several =
        object->count.text && has_class(symbols, object) && !is_one_object(resolver, stems, object);
    const guint count = may_be_several ? count_members(resolver, symbols, object,
                                                       MAX_OBJECTS - MIN(all.len, MAX_OBJECTS))
                                       : 0;
    if (count == 0) {
      if (object->role && object->count.text && !may_be_several)
        diagnose_assumption(resolver->diagnostics, object->place,
                            "the role '%s' is one object, whatever its multiplicity, since the "
                            "model has instances of its class",
                            shown(object->name));
      LIST_PUSH(resolver->scratch, all, object);
      continue;
    }
    const char *name = unique_name(resolver, objects->populations, NULL, stem_of(resolver, object));
    UmlPopulation *population = add_population(resolver, objects, name, object);
    for (guint i = 0; i < count; i++) {
      UmlObject *member = ARENA_NEW(resolver->arena, UmlObject);
      *member = *object;
      add_member(resolver, population, member);
      LIST_PUSH(resolver->scratch, all, member);
    }
  }
  for (guint i = 0; model->populations.len > 0 && i < all.len; i++)
    expand_slots(resolver, symbols, all.items[i]);
  return all;
}
