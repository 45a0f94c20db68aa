#include "uml/resolve/structure/attributes.h"

#include "uml/resolve/actions/constants.h"
#include "uml/resolve/symbols/types.h"

enum { MAX_LENGTH = 4096 };

/* UML 2.5.1, 7.5.3.2: a bound of a multiplicity may be an expression. */
static void resolve_length(const Resolver *resolver, const Symbols *symbols, Inference *inference,
                           UmlAttribute *attribute) {
  gint32 length = (gint32)MIN(attribute->length, (guint)G_MAXINT32);
  bool is_known = true;
  if (attribute->length_text.text) {
    TypeChecker checker =
        constant_checker(resolver, symbols, attribute, &attribute->length_text, "length");
    is_known = evaluate_constant(&checker, integer_type, &length);
    if (is_mentioned(symbols->mentions, attribute))
      report_problem(&checker, NULL, "its values are not modelled");
  }
  const bool fits = length <= MAX_LENGTH && length >= (attribute->length_text.text ? 1 : 0);
  if (is_known && !fits && is_mentioned(symbols->mentions, attribute))
    diagnose_error(resolver->diagnostics, attribute->place,
                   "the array '%s' has the length %d, which is not from 1 to %d",
                   shown(attribute->name), length, MAX_LENGTH);
  attribute->length = is_known && fits ? (guint)length : 0;
  if (!is_known || !fits) {
    g_hash_table_remove(inference->untyped, attribute);
    attribute->type = (UmlType){.name = "collection"};
  }
}

/* An attribute of no type has that of its value, or of the object that has its name. */
static void infer_from_value(const Resolver *resolver, const Symbols *symbols, Inference *inference,
                             const UmlAttribute *attribute, const UmlExpressionList *texts,
                             const UmlObject *object, const UmlObject *holder) {
  if (!g_hash_table_contains(inference->untyped, attribute))
    return;
  const UmlExpression none = {0};
  const UmlExpression *text = text_of_element(texts, 0);
  TypeChecker checker =
      constant_checker(resolver, symbols, attribute, text ? text : &none, "value");
  if (holder)
    bind_index(&checker, holder);
  const bool is_string = text && *text->text == '"';
  const ActionExpr *value = text && !is_string ? check_constant(&checker, (UmlType){0}) : NULL;
  if (value)
    settle_type(inference, attribute, value->type);
  else if (!text && object && object->type.referent)
    settle_type(inference, attribute,
                reference_type(canonical(symbols->declarations, object_class(object))));
}

void complete_attributes(const Resolver *resolver, const Symbols *symbols, Inference *inference) {
  FOR_EACH (const UmlObject *object, resolver->model->objects) {
    FOR_EACH (const UmlSlot slot, object->slots)
      infer_from_value(resolver, symbols, inference, slot.attribute, &slot.values,
                       slot.objects.len > 0 ? slot.objects.items[0] : NULL, object);
  }
  FOR_EACH (const UmlClass *class, resolver->model->classes) {
    FOR_EACH (UmlAttribute *attribute, class->attributes) {
      if (attribute->owner != class)
        continue;
      infer_from_value(resolver, symbols, inference, attribute, &attribute->initial,
                       find_object(symbols->declarations, symbols->objects, attribute->name), NULL);
      resolve_length(resolver, symbols, inference, attribute);
    }
  }
}
