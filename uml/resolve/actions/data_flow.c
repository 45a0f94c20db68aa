#include "uml/resolve/actions/data_flow.h"

void mark_sent(DataFlow *flow, const UmlSignal *signal) {
  if (!g_hash_table_add(flow->sent, (void *)signal))
    return;
  FOR_EACH (const UmlSignal *general, signal->generals)
    mark_sent(flow, general);
}

static const char *variable_name(const ActionExpr *expr) {
  if (expr->kind == ACTION_ATTRIBUTE)
    return expr->attribute->name;
  return expr->kind == ACTION_PARAMETER ? expr->name : NULL;
}

static void note_use(const Resolver *resolver, DataFlow *flow, const char *name, Use use) {
  if (!name)
    return;
  Use *copy = ARENA_NEW(resolver->scratch, Use);
  *copy = use;
  names_add(flow->uses, NULL, name, copy);
}

static void note_followed(DataFlow *flow, const ActionExpr *reference) {
  if (reference && reference->kind == ACTION_ATTRIBUTE)
    g_hash_table_add(flow->dereferenced, (void *)reference->attribute);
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

static void note_expr(const Resolver *resolver, DataFlow *flow, const ActionExpr *expr, Use use) {
  if (!expr)
    return;
  note_use(resolver, flow, variable_name(expr), use);
  const ActionExpr *const *operands = expr->operands;
  if (expr->kind == ACTION_OPERATOR && expr->op >= OP_EQ && expr->op <= OP_GE) {
    note_expr(resolver, flow, operands[0], (Use){.bound = operands[1], .op = expr->op});
    note_expr(resolver, flow, operands[1], (Use){.bound = operands[0], .op = mirrored(expr->op)});
    return;
  }
  if (expr->kind != ACTION_OPERATOR)
    note_followed(flow, operands[0]);
  use.is_computed = true;
  for (guint i = 0; i < G_N_ELEMENTS(expr->operands); i++)
    note_expr(resolver, flow, operands[i], expr->kind == ACTION_OPERATOR ? use : (Use){0});
}

/* What only leaves the design does not serve a trigger that happens to have its name. */
static bool may_reach_machine(const Objects *objects, const Links *links,
                              const ActionExpr *receiver) {
  if (receiver->kind == ACTION_ATTRIBUTE && receiver->attribute->is_port)
    return g_hash_table_contains(links->connected, receiver->attribute);
  FOR_EACH (const UmlObject *object, *objects_of(objects, receiver->type.referent)) {
    if (object_class(object)->machine)
      return true;
  }
  return !receiver->type.referent;
}

static void note_stmt(const Resolver *resolver, const Objects *objects, const Links *links,
                      DataFlow *flow, const ActionStmt *stmt) {
  if (!stmt)
    return;
  const ActionExpr *target = stmt->target;
  if (target && target->kind == ACTION_ATTRIBUTE) {
    g_hash_table_add(flow->assigned, (void *)target->attribute);
    note_followed(flow, target->operands[0]);
    note_expr(resolver, flow, target->operands[0], (Use){0});
    note_expr(resolver, flow, target->operands[1], (Use){0});
  }
  note_expr(resolver, flow, stmt->value, (Use){.flows_to = target ? variable_name(target) : NULL});
  note_expr(resolver, flow, stmt->receiver, (Use){0});
  note_followed(flow, stmt->receiver);
  if (stmt->signal && may_reach_machine(objects, links, stmt->receiver))
    mark_sent(flow, stmt->signal);
  for (guint i = 0; stmt->signal && i < stmt->arguments.len; i++)
    note_expr(resolver, flow, stmt->arguments.items[i],
              (Use){.flows_to = stmt->signal->parameters.items[i]->name});
  FOR_EACH (const ActionStmt *part, stmt->body)
    note_stmt(resolver, objects, links, flow, part);
}

static void note_trigger(const Resolver *resolver, DataFlow *flow, const UmlTrigger *trigger) {
  note_expr(resolver, flow, trigger->expression.expr, (Use){0});
  for (guint i = 0; i < trigger->assigns.len; i++) {
    if (trigger->assigns.items[i])
      note_use(resolver, flow, trigger->message.signal->parameters.items[i]->name,
               (Use){.flows_to = trigger->assigns.items[i]->name});
  }
}

void note_condition(const Resolver *resolver, DataFlow *flow, const ActionExpr *condition) {
  note_expr(resolver, flow, condition, (Use){0});
}

void note_pattern(const Resolver *resolver, DataFlow *flow, const UmlAttribute *parameter,
                  gint32 value) {
  ActionExpr *literal = ARENA_NEW(resolver->scratch, ActionExpr);
  *literal = (ActionExpr){.kind = ACTION_LITERAL, .type = parameter->type, .value = value};
  note_use(resolver, flow, parameter->name, (Use){.bound = literal, .op = OP_EQ});
}

static void note_machine(const Resolver *resolver, const Objects *objects, const Links *links,
                         DataFlow *flow, const UmlMachine *machine) {
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    note_stmt(resolver, objects, links, flow, vertex->entry.stmt);
    note_stmt(resolver, objects, links, flow, vertex->exit.stmt);
    note_stmt(resolver, objects, links, flow, vertex->activity.stmt);
  }
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    note_expr(resolver, flow, transition->guard.expr, (Use){0});
    note_stmt(resolver, objects, links, flow, transition->effect.stmt);
    FOR_EACH (const UmlTrigger *trigger, transition->triggers)
      note_trigger(resolver, flow, trigger);
  }
}

DataFlow analyse_data_flow(const Resolver *resolver, const Triggers *triggers,
                           const Objects *objects, const Links *links) {
  Arena *scratch = resolver->scratch;
  DataFlow flow = {.sent = arena_table(scratch),
                   .assigned = arena_table(scratch),
                   .dereferenced = arena_table(scratch),
                   .uses = names_new(scratch)};
  GHashTableIter each;
  g_hash_table_iter_init(&each, triggers->assigned);
  for (void *attribute; g_hash_table_iter_next(&each, &attribute, NULL);)
    g_hash_table_add(flow.assigned, attribute);
  FOR_EACH (const UmlClass *class, objects->active)
    note_machine(resolver, objects, links, &flow, class->machine);
  return flow;
}
