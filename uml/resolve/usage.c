/* What the resolved behaviours send, set and compare. From the comparisons come
 * the integers that the environment tries as arguments. Variables are told
 * apart only by name here, which can only add values. */
#include "uml/resolve/resolver.h"

#include <stdlib.h>

enum { MAX_SAMPLES = 12, MAX_FLOW = 16 };

/* The variable is read: compared with `bound`, or copied into `flows_to`, or neither. */
typedef struct {
  const ActionExpr *bound;
  Operator op;
  const char *flows_to;
  bool is_computed; /* with, on the way there */
} Use;

static const char *variable_name(const ActionExpr *expr) {
  if (expr->kind == ACTION_ATTRIBUTE)
    return expr->attribute->name;
  return expr->kind == ACTION_PARAMETER ? expr->name : NULL;
}

static void note_use(const Resolver *resolver, const char *name, Use use) {
  if (!name)
    return;
  Use *copy = ARENA_NEW(resolver->scratch, Use);
  *copy = use;
  names_add(resolver->uses, NULL, name, copy);
}

static void note_followed(const Resolver *resolver, const ActionExpr *reference) {
  if (reference && reference->kind == ACTION_ATTRIBUTE)
    g_hash_table_add(resolver->dereferenced, (void *)reference->attribute);
}

static Operator mirrored(Operator op) {
  switch (op) {
  case OP_LT: return OP_GT;
  case OP_LE: return OP_GE;
  case OP_GT: return OP_LT;
  case OP_GE: return OP_LE;
  default: return op;
  }
}

static void survey_expr(const Resolver *resolver, const ActionExpr *expr, Use use) {
  if (!expr)
    return;
  note_use(resolver, variable_name(expr), use);
  const ActionExpr *const *operands = expr->operands;
  if (expr->kind == ACTION_OPERATOR && expr->op >= OP_EQ && expr->op <= OP_GE) {
    survey_expr(resolver, operands[0], (Use){.bound = operands[1], .op = expr->op});
    survey_expr(resolver, operands[1], (Use){.bound = operands[0], .op = mirrored(expr->op)});
    return;
  }
  if (expr->kind != ACTION_OPERATOR)
    note_followed(resolver, operands[0]);
  use.is_computed = true;
  for (guint i = 0; i < G_N_ELEMENTS(expr->operands); i++)
    survey_expr(resolver, operands[i], expr->kind == ACTION_OPERATOR ? use : (Use){0});
}

/* What only leaves the design does not serve a trigger that happens to have its name. */
static bool may_reach_machine(const Resolver *resolver, const ActionExpr *receiver) {
  if (receiver->kind == ACTION_ATTRIBUTE && receiver->attribute->is_port)
    return g_hash_table_contains(resolver->connected, receiver->attribute);
  FOR_EACH (const UmlObject *object, *objects_of(resolver, receiver->type.referent)) {
    if (object_class(object)->machine)
      return true;
  }
  return !receiver->type.referent;
}

static void survey_stmt(Resolver *resolver, const ActionStmt *stmt) {
  if (!stmt)
    return;
  const ActionExpr *target = stmt->target;
  if (target && target->kind == ACTION_ATTRIBUTE) {
    g_hash_table_add(resolver->assigned, (void *)target->attribute);
    note_followed(resolver, target->operands[0]);
    survey_expr(resolver, target->operands[0], (Use){0});
    survey_expr(resolver, target->operands[1], (Use){0});
  }
  survey_expr(resolver, stmt->value, (Use){.flows_to = target ? variable_name(target) : NULL});
  survey_expr(resolver, stmt->receiver, (Use){0});
  note_followed(resolver, stmt->receiver);
  if (stmt->signal && may_reach_machine(resolver, stmt->receiver))
    mark_sent(resolver, stmt->signal);
  for (guint i = 0; stmt->signal && i < stmt->arguments.len; i++)
    survey_expr(resolver, stmt->arguments.items[i],
                (Use){.flows_to = stmt->signal->parameters.items[i]->name});
  FOR_EACH (const ActionStmt *part, stmt->body)
    survey_stmt(resolver, part);
}

static void survey_trigger(const Resolver *resolver, const UmlTrigger *trigger) {
  survey_expr(resolver, trigger->expression.expr, (Use){0});
  for (guint i = 0; i < trigger->assigns.len; i++) {
    if (trigger->assigns.items[i])
      note_use(resolver, trigger->message.signal->parameters.items[i]->name,
               (Use){.flows_to = trigger->assigns.items[i]->name});
  }
}

void survey_condition(const Resolver *resolver, const ActionExpr *condition) {
  survey_expr(resolver, condition, (Use){0});
}

void survey_pattern(const Resolver *resolver, const UmlAttribute *parameter, gint32 value) {
  ActionExpr *literal = ARENA_NEW(resolver->scratch, ActionExpr);
  *literal = (ActionExpr){.kind = ACTION_LITERAL, .type = parameter->type, .value = value};
  note_use(resolver, parameter->name, (Use){.bound = literal, .op = OP_EQ});
}

void survey_usage(Resolver *resolver, const UmlMachine *machine) {
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    survey_stmt(resolver, vertex->entry.stmt);
    survey_stmt(resolver, vertex->exit.stmt);
    survey_stmt(resolver, vertex->activity.stmt);
  }
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    survey_expr(resolver, transition->guard.expr, (Use){0});
    survey_stmt(resolver, transition->effect.stmt);
    FOR_EACH (const UmlTrigger *trigger, transition->triggers)
      survey_trigger(resolver, trigger);
  }
}

static void add_sample(const Resolver *resolver, IntegerList *samples, gint32 value) {
  FOR_EACH (const gint32 sample, *samples) {
    if (sample == value)
      return;
  }
  if (samples->len < MAX_SAMPLES)
    LIST_PUSH(resolver->scratch, *samples, value);
}

/* An attribute counts with its first value. */
static bool value_of_bound(const Resolver *resolver, const ActionExpr *bound, gint32 *value) {
  *value = bound->value;
  if (bound->type.kind != UML_TYPE_INTEGER || bound->kind != ACTION_ATTRIBUTE)
    return bound->type.kind == UML_TYPE_INTEGER && bound->kind == ACTION_LITERAL;
  const UmlObject *object = names_find(resolver->instances, bound->attribute->owner, "");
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
static bool is_fixed(const Resolver *resolver, const ActionExpr *bound) {
  gint32 value = 0;
  if (bound->kind != ACTION_ATTRIBUTE)
    return bound->kind == ACTION_LITERAL;
  if (bound->attribute->length > 0 || g_hash_table_contains(resolver->assigned, bound->attribute) ||
      !value_of_bound(resolver, bound, &value))
    return false;
  FOR_EACH (const UmlObject *object, *objects_of(resolver, bound->attribute->owner)) {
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
static IntegerList sample_integers(const Resolver *resolver, const char *parameter,
                                   bool *is_partial) {
  IntegerList opposites = {0};
  IntegerList samples = {0};
  IntegerList neighbours = {0};
  StringList names = {0};
  add_name(resolver, &names, parameter);
  FOR_EACH (const char *name, names) {
    FOR_EACH (const Use *use, *names_all(resolver->uses, NULL, name)) {
      gint32 value = 0;
      *is_partial |=
          use->is_computed || (use->bound ? !is_fixed(resolver, use->bound) : !use->flows_to);
      if (use->flows_to)
        add_name(resolver, &names, use->flows_to);
      if (!use->bound || !value_of_bound(resolver, use->bound, &value))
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

IntegerList sample_values(const Resolver *resolver, const UmlAttribute *parameter,
                          const UmlObject *sender, bool *is_partial) {
  const UmlType type = parameter->type;
  IntegerList samples = {0};
  const bool is_read = names_find(resolver->uses, NULL, parameter->name) != NULL;
  if (is_read && type.kind == UML_TYPE_INTEGER)
    return sample_integers(resolver, parameter->name, is_partial);
  if (is_read && type.kind == UML_TYPE_REFERENCE) {
    if (uml_class_is_a(object_class(sender), type.referent))
      add_sample(resolver, &samples, (gint32)sender->index + 1);
    FOR_EACH (const UmlObject *object, *objects_of(resolver, type.referent))
      add_sample(resolver, &samples, (gint32)object->index + 1);
    *is_partial |= samples.len == MAX_SAMPLES;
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
