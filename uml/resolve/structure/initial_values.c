#include "uml/resolve/structure/initial_values.h"

#include "uml/resolve/actions/constants.h"
#include "uml/resolve/actions/nodes.h"

enum { MAX_VALUES = 10000000 };

typedef struct {
  const Resolver *resolver;
  const Symbols *symbols;
  const Links *links;
  const DataFlow *flow;
  Objects *objects;
} Initialiser;

/* Another value of a reference, or of what all objects share, could matter to any of them. */
static void concern_value(const Resolver *resolver, Diagnostic *assumption, ConcernKind kind,
                          const UmlObject *object, const UmlAttribute *attribute) {
  const bool is_local = !attribute->is_static && attribute->type.kind != UML_TYPE_REFERENCE;
  add_concern(resolver, assumption,
              (Concern){.kind = kind,
                        .class = is_local ? object_class(object) : NULL,
                        .attribute = attribute});
}

static void read_values(const Resolver *resolver, const Symbols *symbols, const UmlObject *object,
                        const UmlAttribute *attribute, const UmlExpressionList *texts,
                        gint32 *values) {
  const guint length = MAX(attribute->length, 1);
  const bool is_slot = texts != &attribute->initial;
  if (texts->len > length && is_mentioned(symbols->mentions, attribute))
    diagnose_error(resolver->diagnostics, texts->items[length].place,
                   "'%s.%s' is given %u values, but has room for %u", object->name, attribute->name,
                   texts->len, length);
  for (guint i = 0; i < length; i++) {
    const UmlExpression *text = text_of_element(texts, i);
    if (i > 0 && texts->len == 1)
      values[i] = values[0];
    if (!text || (i > 0 && texts->len == 1))
      continue;
    TypeChecker checker = constant_checker(resolver, symbols, attribute, text, "value");
    checker.self = new_object_literal(&checker, object);
    /* In `bank = bank`, the value is the object and not the attribute. */
    if (attribute->type.kind == UML_TYPE_REFERENCE)
      checker.class = NULL;
    if (is_slot)
      checker.subject =
          arena_printf(resolver->scratch, "the value of '%s.%s'", object->name, attribute->name);
    evaluate_constant(&checker, attribute->type, &values[i]);
    if (!is_mentioned(symbols->mentions, attribute) && !checker.problem.is_error)
      continue;
    Diagnostic *assumption = report_problem(&checker, NULL, "is taken to be 0, false or null");
    if (assumption)
      concern_value(resolver, assumption, CONCERN_VALUE, object, attribute);
  }
}

static const UmlObject *default_referent(const Initialiser *initialiser, const UmlObject *object,
                                         const UmlAttribute *attribute) {
  const Resolver *resolver = initialiser->resolver;
  UmlClass *class = attribute->type.referent;
  const bool is_followed = g_hash_table_contains(initialiser->flow->dereferenced, attribute);
  const bool is_assigned = g_hash_table_contains(initialiser->flow->assigned, attribute);
  if (class && is_followed && !is_assigned && !initialiser->objects->are_modelled &&
      objects_of(initialiser->objects, class)->len == 0)
    add_object(resolver, initialiser->objects, NULL, class, class->place);
  const UmlObject *only = class ? names_only(initialiser->objects->by_class, class, "") : NULL;
  if (only && is_mentioned(initialiser->symbols->mentions, attribute))
    concern_value(
        resolver,
        diagnose_assumption(resolver->diagnostics, attribute->place,
                            "'%s.%s' has no value; it refers to '%s', the only object of its type",
                            object->name, attribute->name, only->name),
        CONCERN_CLASS, object, attribute);
  if (!only && is_followed && !is_assigned)
    diagnose_warning(resolver->diagnostics, attribute->place,
                     "'%s.%s' is used but is always null: no slot or link gives it a value",
                     object->name, attribute->name);
  return only;
}

static bool have_same_texts(const UmlExpressionList *a, const UmlExpressionList *b) {
  bool same = a->len == b->len;
  for (guint i = 0; same && i < a->len; i++)
    same = g_strcmp0(a->items[i].text, b->items[i].text) == 0;
  return same;
}

/* The last one. */
static const UmlSlot *slot_with_values(const Resolver *resolver, const Symbols *symbols,
                                       const UmlObject *object, const UmlAttribute *attribute) {
  const UmlSlot *found = NULL;
  for (guint i = 0; i < object->slots.len; i++) {
    const UmlSlot *slot = &object->slots.items[i];
    if (slot->attribute != attribute || slot->values.len == 0)
      continue;
    if (found && is_mentioned(symbols->mentions, attribute) &&
        !have_same_texts(&found->values, &slot->values))
      concern_value(resolver,
                    diagnose_assumption(resolver->diagnostics, slot->place,
                                        "'%s.%s' is given another value here, and this one holds",
                                        object->name, attribute->name),
                    CONCERN_CLASS, object, attribute);
    found = slot;
  }
  return found;
}

/* UML 2.5.1, 9.8.3 and 9.5.3: a slot, else the default of the property. */
static void give_first_values(const Initialiser *initialiser, UmlObject *object,
                              const UmlAttribute *attribute) {
  const Symbols *symbols = initialiser->symbols;
  const Resolver *resolver = initialiser->resolver;
  const guint length = MAX(attribute->length, 1);
  gint32 *values = ARENA_ARRAY(resolver->arena, gint32, length);
  LIST_PUSH(resolver->arena, object->initial, ((UmlInitialValue){attribute, values}));
  const UmlAttribute *redefinition =
      names_find(symbols->members->redefinitions, object_class(object), attribute->name);
  if (canonical(symbols->declarations, redefinition) != attribute)
    redefinition = NULL;
  const UmlExpressionList *texts = redefinition ? &redefinition->initial : &attribute->initial;
  const UmlSlot *slot = slot_with_values(resolver, symbols, object, attribute);
  if (slot)
    texts = &slot->values;
  else if (redefinition) /* the class no longer lists it, so the object shows it */
    LIST_PUSH(resolver->arena, object->slots,
              ((UmlSlot){.name = attribute->name,
                         .attribute = canonical(symbols->declarations, redefinition),
                         .place = redefinition->place,
                         .values = redefinition->initial}));
  guint count = 0;
  const ReferenceList *references = references_of(initialiser->links, object);
  FOR_EACH (const Reference reference, *references) {
    if (reference.attribute == attribute && count < length)
      values[count++] = (gint32)reference.target->index + 1;
  }
  while (attribute->is_port && count < length)
    values[count++] = (gint32)resolver->model->environment->index + 1;
  if (count > 0 && !slot)
    return;
  if (text_of_element(texts, 0) || attribute->type.kind != UML_TYPE_REFERENCE) {
    read_values(resolver, symbols, object, attribute, texts, values);
    return;
  }
  const UmlObject *referent = default_referent(initialiser, object, attribute);
  for (guint i = 0; referent && i < length; i++)
    values[i] = (gint32)referent->index + 1;
}

static void check_slots(const Resolver *resolver, const Symbols *symbols, const UmlObject *object) {
  FOR_EACH (const UmlSlot slot, object->slots) {
    if (slot.attribute || !slot.name)
      continue;
    const char *meant =
        names_suggest(symbols->members->attributes, object_class(object), slot.name);
    add_suggestion(resolver,
                   (meant ? diagnose_error : diagnose_warning)(
                       resolver->diagnostics, slot.place,
                       "the slot '%s' of '%s' is no attribute of '%s', and is left out", slot.name,
                       object->name, object_class(object)->name),
                   meant);
  }
}

/* A slot of any object gives a static attribute its value for all. */
static void share_static_values(const Resolver *resolver) {
  g_autoptr(GHashTable) shared = g_hash_table_new(NULL, NULL);
  for (guint round = 0; round < 2; round++) {
    FOR_EACH (const UmlObject *object, resolver->model->objects) {
      for (guint i = 0; i < object->initial.len; i++) {
        UmlInitialValue *initial = &object->initial.items[i];
        gint32 *values = g_hash_table_lookup(shared, initial->attribute);
        if (values)
          initial->values = values;
        else if (initial->attribute->is_static && has_slot(object, initial->attribute))
          g_hash_table_insert(shared, (void *)initial->attribute, initial->values);
      }
    }
  }
}

/* The environment keeps the static attributes of classes that have no object. */
static void keep_ownerless_statics(const Resolver *resolver, const Symbols *symbols) {
  UmlClass *outside = object_class(resolver->model->environment);
  FOR_EACH (const UmlClass *class, resolver->model->classes) {
    FOR_EACH (UmlAttribute *attribute, class->attributes) {
      if (attribute->is_static && attribute->owner == class &&
          is_mentioned(symbols->mentions, attribute) &&
          objects_of(symbols->objects, class)->len == 0)
        LIST_PUSH(resolver->arena, outside->attributes, attribute);
    }
  }
}

void resolve_initial_values(const Resolver *resolver, const Symbols *symbols, const Links *links,
                            const DataFlow *flow, Objects *objects) {
  const Initialiser initialiser = {resolver, symbols, links, flow, objects};
  keep_ownerless_statics(resolver, symbols);
  guint values = 0;
  FOR_EACH (UmlObject *object, resolver->model->objects) {
    check_slots(resolver, symbols, object);
    FOR_EACH (const UmlAttribute *attribute, object_class(object)->attributes) {
      values += MAX(attribute->length, 1);
      if (values > MAX_VALUES) {
        diagnose_error(resolver->diagnostics, object->place,
                       "the object '%s' takes the design past %d values of attributes",
                       object->name, MAX_VALUES);
        return;
      }
      if (attribute->type.kind != UML_TYPE_OPAQUE)
        give_first_values(&initialiser, object, attribute);
    }
  }
  share_static_values(resolver);
}
