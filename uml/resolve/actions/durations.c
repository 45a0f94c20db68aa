#include "uml/resolve/actions/durations.h"

#include "uml/resolve/actions/constants.h"
#include "uml/resolve/symbols/types.h"

#include <string.h>

enum { MAX_NAMES = 256 }; /* that one duration may look up, so that a cycle ends */

typedef struct {
  const Resolver *resolver;
  const Symbols *symbols;
  const DataFlow *flow;
  UmlClass *class;
  guint names;
} Scope;

static const char *first_text(const Symbols *symbols, const UmlObject *object,
                              const UmlAttribute *attribute) {
  const UmlAttribute *redefinition =
      names_find(symbols->members->redefinitions, object_class(object), attribute->name);
  const UmlExpressionList *texts = redefinition ? &redefinition->initial : &attribute->initial;
  for (guint i = 0; i < object->slots.len; i++) {
    if (object->slots.items[i].attribute == attribute)
      texts = &object->slots.items[i].values;
  }
  return texts->len == 1 ? texts->items[0].text : NULL;
}

/* NULL unless it is the same for every object of the class, and stays so. */
static const char *text_of_attribute(const Scope *scope, const UmlClass *class,
                                     const UmlAttribute *attribute) {
  if (g_hash_table_contains(scope->flow->assigned, attribute) || attribute->length > 0)
    return NULL;
  const ElementList *objects =
      objects_of(scope->symbols->objects, attribute->is_static ? attribute->owner : class);
  if (objects->len == 0)
    return attribute->initial.len == 1 ? attribute->initial.items[0].text : NULL;
  const char *text = first_text(scope->symbols, objects->items[0], attribute);
  FOR_EACH (const UmlObject *object, *objects) {
    if (g_strcmp0(first_text(scope->symbols, object, attribute), text) != 0)
      return NULL;
  }
  return text;
}

/* The only class with a constant of this name, or NULL. */
static UmlClass *keeper_of(const Scope *scope, const char *name) {
  UmlClass *found = NULL;
  FOR_EACH (UmlClass *class, scope->resolver->model->classes) {
    const UmlAttribute *attribute = names_find(scope->symbols->members->attributes, class, name);
    if (!attribute || attribute->owner != class ||
        !(attribute->is_constant || attribute->is_static))
      continue;
    if (found)
      return NULL;
    found = class;
  }
  return found;
}

/* What `N`, `this.N` or `Class.N` is defined as, or NULL. Moves the scope to the definition. */
static const char *definition_of(Scope *scope, const char *name) {
  const Symbols *symbols = scope->symbols;
  const char *joint = strpbrk(name, ".:");
  if (joint) {
    const char *owner = arena_strndup(scope->resolver->scratch, name, (gsize)(joint - name));
    const UmlObject *object = find_object(symbols->declarations, symbols->objects, owner);
    if (!g_str_equal(owner, "this") && !g_str_equal(owner, "self"))
      scope->class =
          object ? object_class(object) : names_find(symbols->declarations->classes, NULL, owner);
    name = joint + strspn(joint, ".:");
  }
  if (!joint && !names_find(symbols->members->attributes, scope->class, name)) {
    const UmlConstant *constant = names_find(symbols->declarations->constants, NULL, name);
    scope->class = constant ? NULL : keeper_of(scope, name);
    if (constant)
      return constant->value.text;
  }
  const UmlAttribute *attribute = names_find(symbols->members->attributes, scope->class, name);
  return attribute ? text_of_attribute(scope, scope->class, attribute) : NULL;
}

static bool value_of_name(void *context, const char *name, Quantity *value) {
  Scope *outer = context;
  if (++outer->names > MAX_NAMES)
    return false;
  Scope scope = *outer;
  const char *text = definition_of(&scope, name);
  Range range;
  const bool is_quantity = text && parse_range(text, value_of_name, &scope, &range) &&
                           !range.is_unbounded && !range.is_too_long &&
                           range.min.length == range.max.length;
  outer->names = scope.names;
  if (is_quantity)
    *value = range.min;
  if (!text || (is_quantity && value->units))
    return is_quantity;
  /* An integer is computed as everywhere else, where 5 / 2 is 2. */
  TypeChecker checker = {.resolver = scope.resolver,
                         .symbols = scope.symbols,
                         .mode = CHECK_CONSTANT,
                         .text = text,
                         .subject = "a duration",
                         .class = scope.class};
  gint32 integer = 0;
  if (!evaluate_constant(&checker, integer_type, &integer))
    return is_quantity;
  *value = (Quantity){.length = integer * UML_WHOLE};
  return true;
}

bool read_range(const Resolver *resolver, const Symbols *symbols, const DataFlow *flow,
                UmlClass *class, const char *text, Range *range) {
  Scope scope = {resolver, symbols, flow, class, 0};
  return text && parse_range(text, value_of_name, &scope, range);
}
