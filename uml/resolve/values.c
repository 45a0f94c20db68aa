/* Constants, the lengths of arrays, and the values that attributes start with. */
#include "uml/resolve/checker.h"

enum { MAX_LENGTH = 4096, MAX_CONSTANT_DEPTH = 32, MAX_VALUES = 10000000 };

/* Tools write a default value as a string, a boolean as 0 or 1, and a literal in quotes. */
static const ActionExpr *check_constant(Checker *checker, UmlType type) {
  Arena *scratch = checker->resolver->scratch;
  const Syntax *syntax = parse_expression(scratch, checker->text);
  if (syntax->kind == SYNTAX_STRING) {
    checker->text = syntax->name;
    syntax = parse_expression(scratch, checker->text);
  }
  if (syntax->kind == SYNTAX_NUMBER &&
      (guint32)syntax->value < (type.kind == UML_TYPE_BOOLEAN ? 2 : type.kind != UML_TYPE_OPAQUE))
    return new_literal(checker, type, syntax->value);
  if (syntax->kind != SYNTAX_NAME && names_find(checker->resolver->literals, NULL, checker->text))
    syntax =
        parse_expression(scratch, checker->text = arena_printf(scratch, "`%s`", checker->text));
  const ActionExpr *value = type.kind == UML_TYPE_OPAQUE ? check_expression(checker, syntax, NULL)
                                                         : check_typed(checker, syntax, type);
  if (!value || value->kind == ACTION_LITERAL)
    return value;
  return not_understood(checker, syntax, "it has no constant value");
}

bool evaluate_constant(Checker *checker, UmlType type, gint32 *value) {
  const ActionExpr *literal = check_constant(checker, type);
  *value = literal ? literal->value : 0;
  return literal != NULL;
}

static const UmlExpression *element_text(const UmlExpressionList *texts, guint index) {
  if (texts->len != 1 && index >= texts->len)
    return NULL;
  const UmlExpression *text = &texts->items[texts->len == 1 ? 0 : index];
  return text->text && *text->text ? text : NULL;
}

static Checker constant_checker(Resolver *resolver, const UmlAttribute *attribute,
                                const UmlExpression *text, const char *part) {
  return (Checker){.resolver = resolver,
                   .mode = CHECK_CONSTANT,
                   .text = text->text,
                   .place = text->place.file ? text->place : attribute->place,
                   .subject = arena_printf(resolver->scratch, "the %s of '%s.%s'", part,
                                           attribute->owner->name, shown(attribute->name)),
                   .class = attribute->owner};
}

const ActionExpr *default_value(Checker *checker, const Syntax *at, const UmlAttribute *attribute,
                                guint index) {
  const UmlExpression *text = element_text(&attribute->initial, index);
  if (g_hash_table_contains(checker->resolver->slotted, attribute) ||
      (!text && attribute->type.kind == UML_TYPE_REFERENCE))
    return not_understood(checker, at, "'%s' has no constant value", attribute->name);
  if (!text)
    return new_literal(checker, attribute->type, 0);
  if (checker->depth >= MAX_CONSTANT_DEPTH)
    return reject(checker, at, "the value of '%s' depends on itself", attribute->name);
  if (!admit_text(checker, at, text->text))
    return NULL;
  Checker inner = constant_checker(checker->resolver, attribute, text, "value");
  inner.depth = checker->depth + 1;
  const ActionExpr *value = check_constant(&inner, attribute->type);
  if (value)
    return value;
  return (inner.problem.is_error ? reject : not_understood)(checker, at, "%s", inner.problem.cause);
}

static void resolve_length(Resolver *resolver, UmlAttribute *attribute) {
  gint32 length = (gint32)MIN(attribute->length, (guint)G_MAXINT32);
  bool is_known = true;
  if (attribute->length_text.text) {
    Checker checker = constant_checker(resolver, attribute, &attribute->length_text, "length");
    is_known = evaluate_constant(&checker, integer_type, &length);
    if (matters(resolver, attribute))
      report_problem(&checker, NULL, "its values are not modelled");
  }
  const bool fits = length <= MAX_LENGTH && length >= (attribute->length_text.text ? 1 : 0);
  if (is_known && !fits && matters(resolver, attribute))
    diagnose_error(resolver->diagnostics, attribute->place,
                   "the array '%s' has the length %d, which is not from 1 to %d",
                   shown(attribute->name), length, MAX_LENGTH);
  attribute->length = is_known && fits ? (guint)length : 0;
  if (!is_known || !fits) {
    g_hash_table_remove(resolver->untyped, attribute);
    attribute->type = (UmlType){.name = "collection"};
  }
}

/* An attribute of no type has that of its value, or of the object that has its name. */
static void infer_from_value(Resolver *resolver, const UmlAttribute *attribute,
                             const UmlExpressionList *texts, const UmlObject *object) {
  if (!g_hash_table_contains(resolver->untyped, attribute))
    return;
  const UmlExpression none = {0};
  const UmlExpression *text = element_text(texts, 0);
  Checker checker = constant_checker(resolver, attribute, text ? text : &none, "value");
  const bool is_string = text && *text->text == '"';
  const ActionExpr *value = text && !is_string ? check_constant(&checker, (UmlType){0}) : NULL;
  if (value)
    infer_type(&checker, attribute, value->type);
  else if (!text && object && object->type.referent)
    infer_type(&checker, attribute, reference_type(canonical(resolver, object_class(object))));
}

void resolve_lengths(Resolver *resolver) {
  FOR_EACH (const UmlObject *object, resolver->model->objects) {
    FOR_EACH (const UmlSlot slot, object->slots)
      infer_from_value(resolver, slot.attribute, &slot.values,
                       slot.objects.len > 0 ? slot.objects.items[0] : NULL);
  }
  FOR_EACH (const UmlClass *class, resolver->model->classes) {
    FOR_EACH (UmlAttribute *attribute, class->attributes) {
      if (attribute->owner != class)
        continue;
      infer_from_value(resolver, attribute, &attribute->initial,
                       find_object(resolver, attribute->name));
      resolve_length(resolver, attribute);
    }
  }
}

static void read_values(Resolver *resolver, const UmlObject *object, const UmlAttribute *attribute,
                        const UmlExpressionList *texts, gint32 *values) {
  const guint length = MAX(attribute->length, 1);
  const bool is_slot = texts != &attribute->initial;
  if (texts->len > length && matters(resolver, attribute))
    diagnose_error(resolver->diagnostics, texts->items[length].place,
                   "'%s.%s' is given %u values, but has room for %u", object->name, attribute->name,
                   texts->len, length);
  for (guint i = 0; i < length; i++) {
    const UmlExpression *text = element_text(texts, i);
    if (i > 0 && texts->len == 1)
      values[i] = values[0];
    if (!text || (i > 0 && texts->len == 1))
      continue;
    Checker checker = constant_checker(resolver, attribute, text, "value");
    checker.self = new_object_literal(&checker, object);
    /* In `bank = bank`, the value is the object and not the attribute. */
    if (attribute->type.kind == UML_TYPE_REFERENCE)
      checker.class = NULL;
    if (is_slot)
      checker.subject =
          arena_printf(resolver->scratch, "the value of '%s.%s'", object->name, attribute->name);
    evaluate_constant(&checker, attribute->type, &values[i]);
    if (!matters(resolver, attribute) && !checker.problem.is_error)
      continue;
    Diagnostic *assumption = report_problem(&checker, NULL, "is taken to be 0, false or null");
    if (assumption)
      concern_value(resolver, assumption, CONCERN_VALUE, object, attribute);
  }
}

static const UmlObject *default_referent(Resolver *resolver, const UmlObject *object,
                                         const UmlAttribute *attribute) {
  UmlClass *class = attribute->type.referent;
  const bool is_followed = g_hash_table_contains(resolver->dereferenced, attribute);
  const bool is_assigned = g_hash_table_contains(resolver->assigned, attribute);
  if (class && is_followed && !is_assigned && !resolver->names_objects &&
      objects_of(resolver, class)->len == 0)
    add_object(resolver, NULL, class, class->place);
  const UmlObject *only = class ? names_only(resolver->instances, class, "") : NULL;
  if (only && matters(resolver, attribute))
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
static const UmlSlot *slot_with_values(const Resolver *resolver, const UmlObject *object,
                                       const UmlAttribute *attribute) {
  const UmlSlot *found = NULL;
  for (guint i = 0; i < object->slots.len; i++) {
    const UmlSlot *slot = &object->slots.items[i];
    if (slot->attribute != attribute || slot->values.len == 0)
      continue;
    if (found && matters(resolver, attribute) && !have_same_texts(&found->values, &slot->values))
      concern_value(resolver,
                    diagnose_assumption(resolver->diagnostics, slot->place,
                                        "'%s.%s' is given another value here, and this one holds",
                                        object->name, attribute->name),
                    CONCERN_CLASS, object, attribute);
    found = slot;
  }
  return found;
}

static void give_first_values(Resolver *resolver, UmlObject *object,
                              const UmlAttribute *attribute) {
  const guint length = MAX(attribute->length, 1);
  gint32 *values = ARENA_ARRAY(resolver->arena, gint32, length);
  LIST_PUSH(resolver->arena, object->initial, ((UmlInitialValue){attribute, values}));
  const UmlAttribute *redefinition =
      names_find(resolver->redefinitions, object_class(object), attribute->name);
  if (canonical(resolver, redefinition) != attribute)
    redefinition = NULL;
  const UmlExpressionList *texts = redefinition ? &redefinition->initial : &attribute->initial;
  const UmlSlot *slot = slot_with_values(resolver, object, attribute);
  if (slot)
    texts = &slot->values;
  else if (redefinition) /* the class no longer lists it, so the object shows it */
    LIST_PUSH(resolver->arena, object->slots,
              ((UmlSlot){.name = attribute->name,
                         .attribute = canonical(resolver, redefinition),
                         .place = redefinition->place,
                         .values = redefinition->initial}));
  guint count = 0;
  const ReferenceList *references = references_of(resolver, object);
  FOR_EACH (const Reference reference, *references) {
    if (reference.attribute == attribute && count < length)
      values[count++] = (gint32)reference.target->index + 1;
  }
  while (attribute->is_port && count < length)
    values[count++] = (gint32)resolver->model->environment->index + 1;
  if (count > 0 && !slot)
    return;
  if (element_text(texts, 0) || attribute->type.kind != UML_TYPE_REFERENCE) {
    read_values(resolver, object, attribute, texts, values);
    return;
  }
  const UmlObject *referent = default_referent(resolver, object, attribute);
  for (guint i = 0; referent && i < length; i++)
    values[i] = (gint32)referent->index + 1;
}

static void check_slots(const Resolver *resolver, const UmlObject *object) {
  FOR_EACH (const UmlSlot slot, object->slots) {
    if (slot.attribute || !slot.name)
      continue;
    const char *meant = names_suggest(resolver->attributes, object_class(object), slot.name);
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
static void keep_ownerless_statics(Resolver *resolver) {
  UmlClass *outside = object_class(resolver->model->environment);
  FOR_EACH (const UmlClass *class, resolver->model->classes) {
    FOR_EACH (UmlAttribute *attribute, class->attributes) {
      if (attribute->is_static && attribute->owner == class && matters(resolver, attribute) &&
          objects_of(resolver, class)->len == 0)
        LIST_PUSH(resolver->arena, outside->attributes, attribute);
    }
  }
}

void resolve_initial_values(Resolver *resolver) {
  keep_ownerless_statics(resolver);
  guint values = 0;
  FOR_EACH (UmlObject *object, resolver->model->objects) {
    check_slots(resolver, object);
    FOR_EACH (const UmlAttribute *attribute, object_class(object)->attributes) {
      values += MAX(attribute->length, 1);
      if (values > MAX_VALUES) {
        diagnose_error(resolver->diagnostics, object->place,
                       "the object '%s' takes the design past %d values of attributes",
                       object->name, MAX_VALUES);
        return;
      }
      if (attribute->type.kind != UML_TYPE_OPAQUE)
        give_first_values(resolver, object, attribute);
    }
  }
  share_static_values(resolver);
}
