#include "src/explain/search/guards.h"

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

/* ": a.x is 0", or empty, if `condition` has the value `truth`; else NULL. */
static const char *values_if(Reading reading, const UmlExpression *condition, bool truth) {
  g_autoptr(GString) values = g_string_new(NULL);
  reading.values = values;
  if (!condition->expr || (read_value(&reading, condition->expr) != 0) != truth ||
      reading.is_unknown)
    return NULL;
  return arena_printf(reading.arena, "%s%s", values->len > 0 ? ": " : "", values->str);
}

static const char *spell_truth(bool truth) { return truth ? "true" : "false"; }

/* "[x > 3] is false there: a.x is 0", if `condition` has the value `truth`; else NULL. */
static const char *judge(Reading reading, const UmlExpression *condition, bool truth) {
  const char *values = values_if(reading, condition, truth);
  return values ? arena_printf(reading.arena, "[%s] is %s there%s", condition->text,
                               spell_truth(truth), values)
                : NULL;
}

bool find_last_turn(Arena *arena, const Run *run, const UmlExpression *condition, Turn *turn) {
  g_autoptr(Arena) scratch = arena_new();
  Reading reading = {.arena = scratch, .at = run_final_configuration(run)};
  const bool was_true = values_if(reading, condition, false) != NULL;
  for (guint i = run->steps.len; i-- > 0 && values_if(reading, condition, !was_true);) {
    reading.at = i > 0 ? run->steps.items[i - 1].after : run->start;
    if (!values_if(reading, condition, was_true))
      continue;
    *turn =
        (Turn){i, was_true,
               arena_printf(arena,
                            "[%s] was %s before step %u, but is read after it, when it is %s; "
                            "draw it above the message that begins that step, or write what "
                            "holds afterwards",
                            condition->text, spell_truth(was_true), i + 1, spell_truth(!was_true))};
    return true;
  }
  return false;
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

/* ---- The transitions that would take a message ---- */

/* A signal that comes through a port is a special one of the same name. */
static bool has_trigger_for(const UmlTransition *transition, const UmlSignal *signal) {
  FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
    const UmlSignal *taken = trigger->kind == UML_TRIGGER_MESSAGE ? trigger->message.signal : NULL;
    if (trigger->kind == UML_TRIGGER_ANY ||
        (taken && (uml_signal_is_a(signal, taken) || g_strcmp0(taken->name, signal->name) == 0)))
      return true;
  }
  return false;
}

static const char *why_discarded(Reading reading, const RunObject *object,
                                 const UmlSignal *signal) {
  Arena *arena = reading.arena;
  if (object->is_terminated)
    return "it has terminated";
  FOR_EACH (const UmlVertex *vertex, object->active) {
    FOR_EACH (const UmlTransition *transition, vertex->outgoing) {
      if (!has_trigger_for(transition, signal))
        continue;
      const char *obstacle = obstacle_to(reading, transition);
      return arena_printf(arena, "%s is not enabled%s%s", uml_spell_transition(arena, transition),
                          obstacle ? ", as " : "", obstacle ? obstacle : "");
    }
  }
  const StringList states = run_innermost_states(arena, object);
  if (states.len == 0)
    return "it is in no state";
  return arena_printf(arena, "%s %s no transition on %s",
                      string_list_enumerate(arena, states, "and"), states.len == 1 ? "has" : "have",
                      signal->name);
}

const char *explain_discard(Arena *arena, RunConfiguration at, const RunMessage *message) {
  const Reading reading = {.arena = arena, .at = at, .self = message->receiver};
  return arena_printf(arena, "%s discards %s: %s", message->receiver->name, message->text,
                      why_discarded(reading, at.items[message->receiver->index], message->signal));
}

/* ---- What is blocked ---- */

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
