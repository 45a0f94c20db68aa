#include "uml/resolve/structure/initial_values.h"

#include "uml/resolve/actions/collections.h"
#include "uml/resolve/actions/constants.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/symbols/types.h"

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
    bind_index(&checker, object);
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

/* What a text for an array or set of objects names, if that is a population or other constant
 * collection. */
static const Collection *named_members(const Resolver *resolver, const Symbols *symbols,
                                       const UmlObject *object, const UmlAttribute *attribute,
                                       const UmlExpression *text) {
  TypeChecker checker = constant_checker(resolver, symbols, attribute, text, "value");
  checker.class = NULL;
  checker.self = new_object_literal(&checker, object);
  bind_index(&checker, object);
  const Syntax *syntax = parse_expression(resolver->scratch, text->text);
  const Collection *members = find_collection(&checker, syntax);
  const UmlType type = attribute->set_of ? reference_type(attribute->set_of) : attribute->type;
  for (guint i = 0; members && i < members->candidates.len; i++) {
    const Candidate member = members->candidates.items[i];
    if (member.presence || member.value->kind != ACTION_LITERAL)
      members = reject(&checker, syntax, "it has no constant value");
    else if (!require_type(&checker, syntax, member.value, type))
      members = NULL;
  }
  report_problem(&checker, NULL, NULL);
  return members;
}

/* False if the texts are not just such a collection. */
static bool fill_with_members(const Resolver *resolver, const Symbols *symbols,
                              const UmlObject *object, const UmlAttribute *attribute,
                              const UmlExpressionList *texts, gint32 *values) {
  const UmlExpression *text =
      texts->len == 1 && attribute->length > 0 ? text_of_element(texts, 0) : NULL;
  const Collection *members =
      text ? named_members(resolver, symbols, object, attribute, text) : NULL;
  if (members && members->candidates.len > attribute->length)
    diagnose_error(resolver->diagnostics, text->place,
                   "'%s.%s' is given %u values, but has room for %u", object->name, attribute->name,
                   members->candidates.len, attribute->length);
  for (guint i = 0; members && i < attribute->length; i++)
    values[i] = i < members->candidates.len ? members->candidates.items[i].value->value : 0;
  return members != NULL;
}

/* Candidates are in the order of the model's objects. */
static void put_in_set(const UmlAttribute *set, gint32 reference, gint32 *values) {
  guint low = 0;
  for (guint high = set->candidates.len; low < high;) {
    const guint middle = low + (high - low) / 2;
    if ((gint32)set->candidates.items[middle]->index + 1 < reference)
      low = middle + 1;
    else
      high = middle;
  }
  if (low < set->candidates.len && (gint32)set->candidates.items[low]->index + 1 == reference)
    values[low] = 1;
}

static void read_set_text(const Initialiser *initialiser, const UmlObject *object,
                          const UmlAttribute *set, const UmlExpression *text, gint32 *values) {
  const Collection *members =
      named_members(initialiser->resolver, initialiser->symbols, object, set, text);
  for (guint i = 0; members && i < members->candidates.len; i++)
    put_in_set(set, members->candidates.items[i].value->value, values);
  if (members)
    return;
  TypeChecker checker =
      constant_checker(initialiser->resolver, initialiser->symbols, set, text, "value");
  checker.class = NULL;
  checker.self = new_object_literal(&checker, object);
  bind_index(&checker, object);
  gint32 reference = 0;
  evaluate_constant(&checker, reference_type(set->set_of), &reference);
  put_in_set(set, reference, values);
  Diagnostic *assumption = report_problem(&checker, NULL, "is left out");
  if (assumption)
    add_concern(initialiser->resolver, assumption,
                (Concern){.kind = CONCERN_VALUE, .attribute = set});
}

/* A set that nothing fills has all objects of its class in a sketch, and else none. */
static void fill_set(const Initialiser *initialiser, const UmlObject *object,
                     const UmlAttribute *set, const UmlExpressionList *texts, gint32 *values) {
  const Resolver *resolver = initialiser->resolver;
  bool is_linked = false;
  FOR_EACH (const Reference reference, *references_of(initialiser->links, object)) {
    is_linked = is_linked || reference.attribute == set;
    if (reference.attribute == set)
      put_in_set(set, (gint32)reference.target->index + 1, values);
  }
  for (guint i = 0; (has_slot(object, set) ? texts != &set->initial : !is_linked) && i < texts->len;
       i++)
    read_set_text(initialiser, object, set, &texts->items[i], values);
  if (is_linked || texts->len > 0 || has_slot(object, set) ||
      g_hash_table_contains(initialiser->flow->assigned, set))
    return;
  const bool is_sketch = !initialiser->objects->are_modelled;
  for (guint i = 0; is_sketch && i < set->candidates.len; i++)
    values[i] = !set->candidates.items[i]->is_created;
  if (object->is_created && object->position > 0)
    return;
  diagnose_assumption(resolver->diagnostics, set->place,
                      "no slot, link or statement fills the set '%s.%s', so it %s", object->name,
                      set->name, is_sketch ? "holds every object of its class" : "is always empty");
}

static const UmlObject *default_referent(const Initialiser *initialiser, const UmlObject *object,
                                         const UmlAttribute *attribute) {
  const Resolver *resolver = initialiser->resolver;
  UmlClass *class = attribute->type.referent;
  const bool is_followed = g_hash_table_contains(initialiser->flow->dereferenced, attribute);
  const bool is_assigned = g_hash_table_contains(initialiser->flow->assigned, attribute);
  if (object->is_created && is_assigned)
    return NULL;
  if (class && is_followed && !is_assigned && !initialiser->objects->are_modelled &&
      objects_of(initialiser->objects, class)->len == 0)
    add_object(resolver, initialiser->objects, NULL, class, class->place);
  const UmlObject *only = class ? names_only(initialiser->objects->by_class, class, "") : NULL;
  if (object->is_created && object->position > 0)
    return only;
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
  if (attribute->set_of) {
    fill_set(initialiser, object, attribute, texts, values);
    return;
  }
  guint count = 0;
  const ReferenceList *references = references_of(initialiser->links, object);
  FOR_EACH (const Reference reference, *references) {
    if (reference.attribute == attribute && count < length)
      values[count++] = (gint32)reference.target->index + 1;
  }
  while (attribute->is_port && count < length)
    values[count++] = (gint32)resolver->model->environment->index + 1;
  if ((count > 0 && !slot) ||
      (attribute->type.kind == UML_TYPE_REFERENCE &&
       fill_with_members(resolver, symbols, object, attribute, texts, values)))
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
