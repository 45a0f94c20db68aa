#include "uml/resolve/scenarios/lifelines.h"

#include "uml/resolve/symbols/types.h"

#include <string.h>

typedef struct {
  const Resolver *resolver;
  const Declarations *declarations;
  const Members *members;
  Objects *objects;
} Binder;

/* A lifeline's head reads `name : Type`. */
typedef struct {
  const char *name, *type_name;
  UmlClass *class;
} Head;

/* UML 2.5.1, 17.3.4.1, the head of a lifeline. */
static Head read_head(const Binder *binder, UmlLifeline *lifeline) {
  const Resolver *resolver = binder->resolver;
  const UmlAttribute *represents = lifeline->represents;
  Head head = {.name = tidy_name(resolver->arena, lifeline->name)};
  UmlType type = lifeline->type;
  if (!type.name && !type.referent && represents)
    type = represents->type;
  const char *colon = head.name ? strchr(head.name, ':') : NULL;
  if (colon && colon[1] != ':' && !names_find(binder->objects->by_name, NULL, lifeline->name)) {
    if (!type.name && !type.referent)
      type.name = tidy_name(resolver->arena, colon + 1);
    head.name = tidy_name(resolver->arena,
                          arena_strndup(resolver->scratch, head.name, (gsize)(colon - head.name)));
  }
  if (!head.name && represents)
    head.name = tidy_name(resolver->arena, represents->name);
  resolve_type(binder->declarations, &type);
  head.type_name = type.name;
  head.class = type.referent;
  return head;
}

static bool fits(const UmlObject *object, const Head *head) {
  return object && (uml_class_is_a(object_class(object), head->class) ||
                    g_str_equal(object_class(object)->name, head->class->name));
}

/* The one object that slots give the part or reference, or NULL. */
static UmlObject *find_in_slots(const Objects *objects, const UmlAttribute *represents) {
  UmlObject *found = NULL;
  FOR_EACH (const UmlObject *whole, *objects_of(objects, represents->owner)) {
    FOR_EACH (const UmlSlot slot, whole->slots) {
      for (guint i = 0; slot.attribute == represents && i < slot.objects.len; i++) {
        UmlObject *value = canonical_object(objects, slot.objects.items[i]);
        if (found && found != value)
          return NULL;
        found = value;
      }
    }
  }
  return found && names_find(objects->by_name, NULL, found->name) == found ? found : NULL;
}

static UmlObject *find_by_identity(const Binder *binder, const UmlLifeline *lifeline,
                                   const Head *head) {
  UmlObject *object =
      lifeline->represents ? names_only(binder->objects->by_role, lifeline->represents, "") : NULL;
  if (!object && lifeline->represents)
    object = find_in_slots(binder->objects, lifeline->represents);
  const char *names[] = {lifeline->name, head->name,
                         lifeline->represents ? lifeline->represents->name : NULL};
  for (guint i = 0; !object && i < G_N_ELEMENTS(names); i++) {
    object = find_object(binder->declarations, binder->objects, names[i]);
    if (!fits(object, head))
      object = NULL;
  }
  return object;
}

/* The class that an untyped lifeline is named after, or that an attribute of its name has. */
static UmlClass *guess_class(const Binder *binder, const Head *head) {
  UmlClass *class = names_find(binder->declarations->classes, NULL, head->name);
  FOR_EACH (const UmlClass *owner, binder->objects->active) {
    const UmlAttribute *attribute = names_find(binder->members->attributes, owner, head->name);
    if (!class && attribute)
      class = attribute->type.referent;
  }
  return class;
}

static void refuse_ambiguous(const Resolver *resolver, const Objects *objects,
                             const UmlLifeline *lifeline, const Head *head) {
  const ElementList *candidates = objects_of(objects, head->class);
  Diagnostic *diagnostic = diagnose_error(
      resolver->diagnostics, lifeline->place,
      "the lifeline '%s' is no object of the design, which has %u of the class '%s'%s",
      shown(head->name), candidates->len, head->class->name,
      candidates->len == 1 ? ", on another lifeline" : "");
  if (candidates->len > 1)
    add_hint(resolver, diagnostic, "name it after one of them, such as '%s'",
             ((const UmlObject *)candidates->items[0])->name);
  else
    add_hint(resolver, diagnostic, "give the model an object for each lifeline");
  add_suggestion(resolver, diagnostic, names_suggest(objects->by_name, NULL, head->name));
}

static void refuse_near_miss(const Binder *binder, const UmlLifeline *lifeline, const Head *head) {
  const char *meant = names_suggest(binder->objects->by_name, NULL, head->name);
  const UmlObject *object = names_find(binder->objects->by_name, NULL, meant);
  const UmlClass *class = object ? object_class(object) : NULL;
  if (head->type_name) {
    meant = names_suggest(binder->declarations->classes, NULL, head->type_name);
    class = names_find(binder->declarations->classes, NULL, meant);
  }
  if (class && class->machine)
    add_suggestion(binder->resolver,
                   diagnose_error(binder->resolver->diagnostics, lifeline->place,
                                  "the lifeline '%s' is no object of the design",
                                  head->type_name ? head->type_name : head->name),
                   meant);
}

static UmlObject *add_played_object(const Binder *binder, const UmlLifeline *lifeline,
                                    const Head *head) {
  const Resolver *resolver = binder->resolver;
  UmlClass *class = head->class;
  const char *name = head->name ? head->name : head->type_name;
  if (class && class->machine)
    refuse_ambiguous(resolver, binder->objects, lifeline, head);
  else if (!class)
    refuse_near_miss(binder, lifeline, head);
  if (!class || class->machine) {
    class = ARENA_NEW(resolver->arena, UmlClass);
    class->name = name ? name : "lifeline";
  }
  return add_object(resolver, binder->objects, name, class, lifeline->place);
}

static UmlObject *find_by_type(const Binder *binder, Head *head) {
  if (!head->class && !head->type_name)
    head->class = guess_class(binder, head);
  if (head->class)
    return names_only(binder->objects->by_class, head->class, "");
  return find_object(binder->declarations, binder->objects, head->type_name);
}

static UmlObject *only_lasting_object(const Binder *binder, const UmlClass *class, guint *count) {
  UmlObject *found = NULL;
  FOR_EACH (UmlObject *object, *objects_of(binder->objects, class)) {
    *count += !object->is_created;
    found = object->is_created ? found : object;
  }
  return *count == 1 ? found : NULL;
}

/* The lifelines of a class that is created stand for its first new object, its second, and so on.
 */
static UmlObject *find_among_created(const Binder *binder, GHashTable *bound,
                                     const UmlLifeline *lifeline, const UmlClass *class) {
  guint lasting = 0;
  UmlObject *only = only_lasting_object(binder, class, &lasting);
  if (lasting > 0 && lifeline->creation.line == 0)
    return only;
  FOR_EACH (UmlObject *object, class->pool) {
    if (!g_hash_table_contains(bound, object))
      return object;
  }
  return NULL;
}

/* Those that the diagram creates come first, in the order in which it does. */
static UmlLifelineList in_binding_order(const Binder *binder, const UmlInteraction *interaction) {
  UmlLifelineList order = {0};
  FOR_EACH (const UmlMessage *message, interaction->messages) {
    if (message->creates && message->receiver && binder->resolver->model->creation)
      LIST_PUSH(binder->resolver->scratch, order, message->receiver);
  }
  FOR_EACH (UmlLifeline *lifeline, interaction->lifelines)
    LIST_PUSH(binder->resolver->scratch, order, lifeline);
  return order;
}

static void bind_interaction(const Binder *binder, UmlInteraction *interaction) {
  g_autoptr(GHashTable) bound = g_hash_table_new(NULL, NULL);
  const UmlLifelineList order = in_binding_order(binder, interaction);
  for (guint round = 0; round < 2; round++) {
    FOR_EACH (UmlLifeline *lifeline, order) {
      if (lifeline->object)
        continue;
      lifeline->represents = canonical(binder->declarations, lifeline->represents);
      Head head = read_head(binder, lifeline);
      UmlObject *object =
          round == 0 ? find_by_identity(binder, lifeline, &head) : find_by_type(binder, &head);
      if (round == 1 && head.class && head.class->is_created)
        object = find_among_created(binder, bound, lifeline, head.class);
      if (g_hash_table_contains(bound, object))
        object = NULL;
      if (!object && round == 0)
        continue;
      lifeline->object = object ? object : add_played_object(binder, lifeline, &head);
      g_hash_table_add(bound, lifeline->object);
      names_add(binder->objects->by_lifeline, interaction, head.name, lifeline->object);
      if (!lifeline->name || !*lifeline->name)
        lifeline->name = lifeline->object->name;
      if (lifeline->creation.line > 0 && !lifeline->object->is_created)
        diagnose_assumption(
            binder->resolver->diagnostics, lifeline->creation,
            "no behaviour creates '%s' with 'new', so it is taken to exist from the start",
            lifeline->name);
    }
  }
}

void bind_lifelines(Resolver *resolver, const Declarations *declarations, const Members *members,
                    Objects *objects) {
  const Binder binder = {resolver, declarations, members, objects};
  FOR_EACH (UmlInteraction *interaction, resolver->model->interactions) {
    Diagnostics *outer = begin_deferring(resolver);
    bind_interaction(&binder, interaction);
    end_deferring(resolver, outer, &interaction->problems);
  }
}
