#include "uml/resolve/scenarios/samples.h"

#include "uml/resolve/symbols/types.h"

#include <stdlib.h>

enum { MAX_SAMPLES = 12, MAX_FLOW = 16 };

static void add_sample(const Resolver *resolver, IntegerList *samples, gint32 value) {
  FOR_EACH (const gint32 sample, *samples) {
    if (sample == value)
      return;
  }
  if (samples->len < MAX_SAMPLES)
    LIST_PUSH(resolver->scratch, *samples, value);
}

/* An attribute counts with its first value. */
static bool value_of_bound(const Resolver *resolver, const Objects *objects,
                           const ActionExpr *bound, gint32 *value) {
  *value = bound->value;
  if (bound->type.kind != UML_TYPE_INTEGER || bound->kind != ACTION_ATTRIBUTE)
    return bound->type.kind == UML_TYPE_INTEGER && bound->kind == ACTION_LITERAL;
  const UmlObject *object = names_find(objects->by_class, bound->attribute->owner, "");
  if (!object) /* the keeper of static attributes */
    object = resolver->model->environment;
  FOR_EACH (const UmlInitialValue initial, object->initial) {
    if (initial.attribute == bound->attribute) {
      *value = initial.values[0];
      return true;
    }
  }
  return false;
}

/* A constant, or an attribute that nothing assigns and in which all objects agree. */
static bool is_fixed(const Resolver *resolver, const Objects *objects, const DataFlow *flow,
                     const ActionExpr *bound) {
  gint32 value = 0;
  if (bound->kind != ACTION_ATTRIBUTE)
    return bound->kind == ACTION_LITERAL;
  if (bound->attribute->length > 0 || g_hash_table_contains(flow->assigned, bound->attribute) ||
      !value_of_bound(resolver, objects, bound, &value))
    return false;
  FOR_EACH (const UmlObject *object, *objects_of(objects, bound->attribute->owner)) {
    FOR_EACH (const UmlInitialValue initial, object->initial) {
      if (initial.attribute == bound->attribute && initial.values[0] != value)
        return false;
    }
  }
  return true;
}

static int compare_integers(const void *first, const void *second) {
  const gint32 a = *(const gint32 *)first;
  const gint32 b = *(const gint32 *)second;
  return (a > b) - (a < b);
}

static void add_name(const Resolver *resolver, StringList *names, const char *name) {
  if (names->len < MAX_FLOW)
    string_list_add_once(resolver->scratch, names, name);
}

/* A value on each side of each comparison that the parameter reaches. They stand for
 * all integers if it is only ever copied, and compared with constants. */
static IntegerList sample_integers(const Resolver *resolver, const Objects *objects,
                                   const DataFlow *flow, const char *parameter, bool *is_partial) {
  IntegerList opposites = {0};
  IntegerList samples = {0};
  IntegerList neighbours = {0};
  StringList names = {0};
  add_name(resolver, &names, parameter);
  FOR_EACH (const char *name, names) {
    FOR_EACH (const Use *use, *names_all(flow->uses, NULL, name)) {
      gint32 value = 0;
      *is_partial |= use->is_computed ||
                     (use->bound ? !is_fixed(resolver, objects, flow, use->bound) : !use->flows_to);
      if (use->flows_to)
        add_name(resolver, &names, use->flows_to);
      if (!use->bound || !value_of_bound(resolver, objects, use->bound, &value))
        continue;
      const bool splits_below = use->op == OP_LT || use->op == OP_GE;
      add_sample(resolver, &samples, value);
      add_sample(resolver, &neighbours, operator_apply(OP_ADD, value, splits_below ? -1 : 1));
      if (use->op == OP_EQ || use->op == OP_NE)
        add_sample(resolver, &opposites, operator_apply(OP_SUBTRACT, value, 1));
    }
  }
  FOR_EACH (const gint32 neighbour, neighbours)
    add_sample(resolver, &samples, neighbour);
  FOR_EACH (const gint32 opposite, opposites)
    add_sample(resolver, &samples, opposite);
  *is_partial |= samples.len == MAX_SAMPLES || names.len == MAX_FLOW;
  for (gint32 value = 0; samples.len < 2; value++)
    add_sample(resolver, &samples, value);
  qsort(samples.items, samples.len, sizeof(gint32), compare_integers);
  return samples;
}

IntegerList sample_values(const Resolver *resolver, const Objects *objects, const DataFlow *flow,
                          const UmlAttribute *parameter, const UmlObject *sender,
                          bool *is_partial) {
  const UmlType type = parameter->type;
  IntegerList samples = {0};
  const bool is_read = names_find(flow->uses, NULL, parameter->name) != NULL;
  if (is_read && type.kind == UML_TYPE_INTEGER)
    return sample_integers(resolver, objects, flow, parameter->name, is_partial);
  if (is_read && type.kind == UML_TYPE_REFERENCE) {
    if (uml_class_is_a(object_class(sender), type.referent))
      add_sample(resolver, &samples, (gint32)sender->index + 1);
    FOR_EACH (const UmlObject *object, *objects_of(objects, type.referent))
      add_sample(resolver, &samples, (gint32)object->index + 1);
    *is_partial |= samples.len == MAX_SAMPLES;
  }
  /* One string stands for all that the model does not name, unless two of them can meet. */
  for (guint i = 0; is_string_type(resolver->model, type) &&
                    i < names_all(flow->uses, NULL, parameter->name)->len;
       i++) {
    const Use *use = names_all(flow->uses, NULL, parameter->name)->items[i];
    *is_partial |= !use->bound || use->bound->kind != ACTION_LITERAL;
  }
  guint count = samples.len == 0;
  if (is_read && type.kind == UML_TYPE_BOOLEAN)
    count = 2;
  if (is_read && type.kind == UML_TYPE_ENUMERATION)
    count = type.enumeration->literals.len;
  for (guint value = 0; value < count; value++)
    LIST_PUSH(resolver->scratch, samples, (gint32)value);
  return samples;
}
