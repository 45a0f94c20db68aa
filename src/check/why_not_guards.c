#include "src/check/why_not_guards.h"

#include "uml/action.h"
#include "uml/spell.h"

enum { TRANSITION_LIMIT = 3 };

/* Reads an expression in a configuration, and notes each value that it meets. */
typedef struct {
  Arena *arena;
  RunConfiguration at;
  const UmlObject *self; /* NULL in a scenario */
  GString *values;       /* "bank.tries is 0, atm is in Idle" */
  bool is_unknown;       /* it reads what a configuration does not hold */
} Reading;

static gint32 read_value(Reading *reading, const ActionExpr *expr);

static void note(Reading *reading, const char *fact) {
  g_auto(GStrv) known = g_strsplit(reading->values->str, ", ", -1);
  if (!g_strv_contains((const char *const *)known, fact))
    g_string_append_printf(reading->values, "%s%s", reading->values->len > 0 ? ", " : "", fact);
}

static const RunObject *read_object(Reading *reading, const ActionExpr *expr) {
  const gint32 reference = read_value(reading, expr);
  const bool is_object = reference > 0 && (guint)reference <= reading->at.len;
  reading->is_unknown |= !is_object;
  return is_object ? reading->at.items[reference - 1] : NULL;
}

static gint32 read_attribute(Reading *reading, const ActionExpr *expr) {
  const UmlAttribute *attribute = expr->attribute;
  const RunObject *owner = expr->operands[0] ? read_object(reading, expr->operands[0]) : NULL;
  const guint index = expr->operands[1] ? (guint)read_value(reading, expr->operands[1]) : 0;
  FOR_EACH (const RunObject *object, reading->at) {
    FOR_EACH (const RunValue value, object->attributes) {
      if (value.attribute != attribute || (expr->operands[0] && object != owner) ||
          index >= MAX(attribute->length, 1))
        continue;
      note(reading, arena_printf(reading->arena, "%s%s%s is %s", owner ? owner->object->name : "",
                                 owner ? "." : "", attribute->name, value.text));
      return value.values[index];
    }
  }
  reading->is_unknown = true;
  return 0;
}

static gint32 read_state(Reading *reading, const ActionExpr *expr) {
  const RunObject *object = read_object(reading, expr->operands[0]);
  if (!object)
    return 0;
  g_autoptr(GString) states = g_string_new(NULL);
  bool is_active = false;
  FOR_EACH (const UmlVertex *vertex, object->active) {
    is_active |= vertex == expr->state;
    if (vertex->regions.len == 0)
      g_string_append_printf(states, "%s%s", states->len > 0 ? " and " : "", vertex->label);
  }
  note(reading, arena_printf(reading->arena, "%s is in %s", object->object->name,
                             states->len > 0 ? states->str : "no state"));
  return is_active;
}

static gint32 read_value(Reading *reading, const ActionExpr *expr) {
  switch (expr->kind) {
  case ACTION_LITERAL: return expr->value;
  case ACTION_THIS: return reading->self ? (gint32)reading->self->index + 1 : 0;
  case ACTION_ATTRIBUTE: return read_attribute(reading, expr);
  case ACTION_IN_STATE: return read_state(reading, expr);
  case ACTION_OPERATOR: {
    gint32 values[G_N_ELEMENTS(expr->operands)] = {0};
    for (guint i = 0; i < G_N_ELEMENTS(values) && expr->operands[i]; i++)
      values[i] = read_value(reading, expr->operands[i]);
    return expr->op == OP_CONDITIONAL ? values[values[0] ? 1 : 2]
                                      : operator_apply(expr->op, values[0], values[1]);
  }
  default: reading->is_unknown = true; return 0;
  }
}

/* "[x > 3] is false there: a.x is 0", if `condition` has the value `truth`; else NULL. */
static const char *judge(Reading reading, const UmlExpression *condition, bool truth) {
  g_autoptr(GString) values = g_string_new(NULL);
  reading.values = values;
  if (!condition->expr || (read_value(&reading, condition->expr) != 0) != truth ||
      reading.is_unknown)
    return NULL;
  return arena_printf(reading.arena, "[%s] is %s there%s%s", condition->text,
                      truth ? "true" : "false", values->len > 0 ? ": " : "", values->str);
}

/* ---- The transitions that would send a message ---- */

static bool sends(const ActionStmt *stmt, const UmlSignal *signal) {
  if (!stmt)
    return false;
  FOR_EACH (const ActionStmt *part, stmt->body) {
    if (sends(part, signal))
      return true;
  }
  return stmt->kind == ACTION_SEND && uml_signal_is_a(stmt->signal, signal);
}

/* Its own guard if that is false, or for `else` another that is true. NULL if there is none. */
static const char *obstacle_to(Reading reading, const UmlTransition *transition) {
  if (!transition->guard.expr || transition->guard.expr->kind != ACTION_ELSE)
    return judge(reading, &transition->guard, false);
  FOR_EACH (const UmlTransition *rival, transition->source->outgoing) {
    const char *obstacle = judge(reading, &rival->guard, true);
    if (obstacle)
      return obstacle;
  }
  return NULL;
}

static void explain_senders(Reading reading, const UmlSignal *signal, StringList *causes) {
  const UmlMachine *machine = reading.self->type.referent->machine;
  guint count = 0;
  for (guint i = 0; machine && i < machine->transitions.len && count < TRANSITION_LIMIT; i++) {
    const UmlTransition *transition = machine->transitions.items[i];
    const bool moves = transition->kind != UML_INTERNAL;
    if (!sends(transition->effect.stmt, signal) &&
        !(moves && (sends(transition->target->entry.stmt, signal) ||
                    sends(transition->source->exit.stmt, signal))))
      continue;
    const char *obstacle = obstacle_to(reading, transition);
    LIST_PUSH(reading.arena, *causes,
              arena_printf(reading.arena, "%s would send %s on %s%s%s", reading.self->name,
                           signal->name, uml_spell_transition(reading.arena, transition),
                           obstacle ? ", but " : "", obstacle ? obstacle : ""));
    count++;
  }
}

void explain_guards(Arena *arena, RunConfiguration at, const Drawn *blocked, StringList *causes) {
  Reading reading = {.arena = arena, .at = at};
  FOR_EACH (const UmlExpression *condition, blocked->conditions) {
    const char *cause = judge(reading, condition, blocked->is_negated);
    if (cause)
      LIST_PUSH(arena, *causes, cause);
  }
  if (blocked->kind == UML_SEND && !blocked->message->is_reply) {
    reading.self = blocked->sender;
    explain_senders(reading, blocked->message->signature.signal, causes);
  }
}
