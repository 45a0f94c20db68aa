/* Binds each lifeline to an object: by what it represents, else by name, else
 * by type. One that is no object of the design gets one with no machine. */
#include "uml/resolve/scenario.h"

#include <string.h>

bool is_played(const UmlLifeline *lifeline) { return !object_class(lifeline->object)->machine; }

/* A lifeline's head reads `name : Type`. */
typedef struct {
  const char *name, *type_name;
  UmlClass *class;
} Head;

static Head read_head(const Resolver *resolver, UmlLifeline *lifeline) {
  const UmlAttribute *represents = lifeline->represents;
  Head head = {.name = tidy_name(resolver->arena, lifeline->name)};
  UmlType type = lifeline->type;
  if (!type.name && !type.referent && represents)
    type = represents->type;
  const char *colon = head.name ? strchr(head.name, ':') : NULL;
  if (colon && colon[1] != ':' && !names_find(resolver->objects, NULL, lifeline->name)) {
    if (!type.name && !type.referent)
      type.name = tidy_name(resolver->arena, colon + 1);
    head.name = tidy_name(resolver->arena,
                          arena_strndup(resolver->scratch, head.name, (gsize)(colon - head.name)));
  }
  if (!head.name && represents)
    head.name = tidy_name(resolver->arena, represents->name);
  resolve_type(resolver, &type);
  head.type_name = type.name;
  head.class = type.referent;
  return head;
}

static bool fits(const UmlObject *object, const Head *head) {
  return object && (uml_class_is_a(object_class(object), head->class) ||
                    g_str_equal(object_class(object)->name, head->class->name));
}

/* The one object that slots give the part or reference, or NULL. */
static UmlObject *find_in_slots(const Resolver *resolver, const UmlAttribute *represents) {
  UmlObject *found = NULL;
  FOR_EACH (const UmlObject *whole, *objects_of(resolver, represents->owner)) {
    FOR_EACH (const UmlSlot slot, whole->slots) {
      for (guint i = 0; slot.attribute == represents && i < slot.objects.len; i++) {
        UmlObject *value = canonical(resolver, slot.objects.items[i]);
        if (found && found != value)
          return NULL;
        found = value;
      }
    }
  }
  return found && names_find(resolver->objects, NULL, found->name) == found ? found : NULL;
}

static UmlObject *find_by_identity(const Resolver *resolver, const UmlLifeline *lifeline,
                                   const Head *head) {
  UmlObject *object =
      lifeline->represents ? names_only(resolver->players, lifeline->represents, "") : NULL;
  if (!object && lifeline->represents)
    object = find_in_slots(resolver, lifeline->represents);
  const char *names[] = {lifeline->name, head->name,
                         lifeline->represents ? lifeline->represents->name : NULL};
  for (guint i = 0; !object && i < G_N_ELEMENTS(names); i++) {
    object = find_object(resolver, names[i]);
    if (!fits(object, head))
      object = NULL;
  }
  return object;
}

/* The class that an untyped lifeline is named after, or that an attribute of its name has. */
static UmlClass *guess_class(const Resolver *resolver, const Head *head) {
  UmlClass *class = names_find(resolver->classes, NULL, head->name);
  FOR_EACH (const UmlClass *owner, resolver->active) {
    const UmlAttribute *attribute = names_find(resolver->attributes, owner, head->name);
    if (!class && attribute)
      class = attribute->type.referent;
  }
  return class;
}

static void refuse_ambiguous(const Resolver *resolver, const UmlLifeline *lifeline,
                             const Head *head) {
  const ElementList *objects = objects_of(resolver, head->class);
  Diagnostic *diagnostic = diagnose_error(
      resolver->diagnostics, lifeline->place,
      "the lifeline '%s' is no object of the design, which has %u of the class '%s'%s",
      shown(head->name), objects->len, head->class->name,
      objects->len == 1 ? ", on another lifeline" : "");
  if (objects->len > 1)
    add_hint(resolver, diagnostic, "name it after one of them, such as '%s'",
             ((const UmlObject *)objects->items[0])->name);
  else
    add_hint(resolver, diagnostic, "give the model an object for each lifeline");
  add_suggestion(resolver, diagnostic, names_suggest(resolver->objects, NULL, head->name));
}

static void refuse_near_miss(const Resolver *resolver, const UmlLifeline *lifeline,
                             const Head *head) {
  const char *meant = names_suggest(resolver->objects, NULL, head->name);
  const UmlObject *object = names_find(resolver->objects, NULL, meant);
  const UmlClass *class = object ? object_class(object) : NULL;
  if (head->type_name) {
    meant = names_suggest(resolver->classes, NULL, head->type_name);
    class = names_find(resolver->classes, NULL, meant);
  }
  if (class && class->machine)
    add_suggestion(resolver,
                   diagnose_error(resolver->diagnostics, lifeline->place,
                                  "the lifeline '%s' is no object of the design",
                                  head->type_name ? head->type_name : head->name),
                   meant);
}

static UmlObject *add_played_object(Resolver *resolver, const UmlLifeline *lifeline,
                                    const Head *head) {
  UmlClass *class = head->class;
  const char *name = head->name ? head->name : head->type_name;
  if (class && class->machine)
    refuse_ambiguous(resolver, lifeline, head);
  else if (!class)
    refuse_near_miss(resolver, lifeline, head);
  if (!class || class->machine) {
    class = ARENA_NEW(resolver->arena, UmlClass);
    class->name = name ? name : "lifeline";
  }
  return add_object(resolver, name, class, lifeline->place);
}

static UmlObject *find_by_type(const Resolver *resolver, Head *head) {
  if (!head->class && !head->type_name)
    head->class = guess_class(resolver, head);
  if (head->class)
    return names_only(resolver->instances, head->class, "");
  return find_object(resolver, head->type_name);
}

static void bind_interaction(Resolver *resolver, UmlInteraction *interaction) {
  g_autoptr(GHashTable) bound = g_hash_table_new(NULL, NULL);
  for (guint round = 0; round < 2; round++) {
    FOR_EACH (UmlLifeline *lifeline, interaction->lifelines) {
      if (lifeline->object)
        continue;
      lifeline->represents = canonical(resolver, lifeline->represents);
      Head head = read_head(resolver, lifeline);
      UmlObject *object =
          round == 0 ? find_by_identity(resolver, lifeline, &head) : find_by_type(resolver, &head);
      if (g_hash_table_contains(bound, object))
        object = NULL;
      if (!object && round == 0)
        continue;
      lifeline->object = object ? object : add_played_object(resolver, lifeline, &head);
      g_hash_table_add(bound, lifeline->object);
      names_add(resolver->objects, interaction, head.name, lifeline->object);
      if (!lifeline->name || !*lifeline->name)
        lifeline->name = lifeline->object->name;
    }
  }
}

void bind_lifelines(Resolver *resolver) {
  FOR_EACH (UmlInteraction *interaction, resolver->model->interactions) {
    Diagnostics *outer = begin_deferring(resolver);
    bind_interaction(resolver, interaction);
    end_deferring(resolver, outer, &interaction->problems);
  }
}
