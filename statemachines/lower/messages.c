#include "statemachines/lower/messages.h"

#include "statemachines/lower/life.h"
#include "statemachines/lower/network.h"
#include "statemachines/lower/values.h"
#include "uml/resolve.h"

static Process *process_of(const Builder *builder, const UmlObject *object) {
  return &builder->design->system->processes.items[object->index];
}

/* Through a port, a call may arrive as a special case of its operation. */
static gint32 call_number(const Builder *builder, const UmlObject *callee,
                          const UmlSignal *operation) {
  const ObjectLayout *layout = builder->design->objects.items[callee->index];
  for (guint i = 0; i < layout->calls.len; i++) {
    const Call *call = layout->calls.items[i];
    if (call->caller == builder->layout->object && call->operation == operation)
      return (gint32)i + 1;
  }
  return operation->is_operation && operation->generals.len > 0
             ? call_number(builder, callee, operation->generals.items[0])
             : 0;
}

Event message_event(const Builder *builder, Message message, MessageLeg leg) {
  return (Event){.kind = EVENT_SEND,
                 .sender = builder->layout->object->index,
                 .receiver = message.receiver->index,
                 .signal = message.signal->index,
                 .arguments = message.arguments,
                 .leg = leg};
}

const Stmt *enqueue_message(const Builder *builder, guint queue, Message message, MessageLeg leg) {
  const UmlObject *receiver = message.receiver;
  const UmlSignal *signal = message.signal;
  const ExprList arguments = message.arguments;
  Event *event = ARENA_NEW(builder->arena, Event);
  *event = message_event(builder, message, leg);
  Process *process = &builder->design->system->processes.items[queue];
  Stmt send = {.kind = STMT_SEND, .index = queue, .event = event};
  for (guint i = 0; i < process->fields.len; i++) {
    const bool is_argument = i >= FIELD_ARGUMENT && i - FIELD_ARGUMENT < arguments.len;
    const Expr *field =
        is_argument ? arguments.items[i - FIELD_ARGUMENT]
                    : expr_constant(builder->pool, i == FIELD_SIGNAL ? (gint32)signal->index + 1
                                                   : i == FIELD_CALLER
                                                       ? call_number(builder, receiver, signal)
                                                       : 0);
    range_include(&process->fields.items[i],
                  field->kind == EXPR_CONSTANT
                      ? (Range){field->value, field->value}
                      : range_of_type(builder->design->model,
                                      signal->parameters.items[i - FIELD_ARGUMENT]->type));
    LIST_PUSH(builder->arena, send.fields, field);
  }
  return stmt_new(builder->pool, send);
}

const Stmt *send_message(const Builder *builder, Message message, MessageLeg leg) {
  if (process_of(builder, message.receiver)->capacity == 0)
    return builder_event(builder, message_event(builder, message, leg));
  return stmt_then(builder->pool, count_mentions(builder, message, 1),
                   enqueue_message(builder, message.receiver->index, message, leg));
}

/* ---- Results ---- */

static void widen(const Builder *builder, guint variable, const UmlSignal *operation) {
  range_include(&builder->design->system->variables.items[variable].range,
                range_of_type(builder->design->model, operation->result));
}

static Event reply_event(const Builder *builder, EventKind kind, const UmlObject *callee,
                         const Call *call, guint result) {
  Event reply = {kind, callee->index, call->caller->index, call->operation->index,
                 .is_reply = true};
  if (call->operation->result.kind != UML_TYPE_OPAQUE)
    LIST_PUSH(builder->arena, reply.arguments, expr_variable(builder->pool, result));
  return reply;
}

typedef LIST(gint32) ValueList;

static void add_references(const Builder *builder, const UmlSignal *operation, ValueList *values) {
  enum { MOST_OBJECTS = 64 };
  FOR_EACH (const UmlObject *object, builder->design->model->objects) {
    if (object == builder->design->model->environment ||
        !uml_class_is_a(object->type.referent, operation->result.referent))
      continue;
    if (values->len > MOST_OBJECTS || object->is_created) {
      builder->design->sampled = operation;
      return;
    }
    LIST_PUSH(builder->arena, *values, (gint32)object->index + 1);
  }
}

/* The environment may answer with any value; of the integers, with 0, 1, or one
 * that the scenario draws. */
static const Expr *any_result(Builder *builder, const UmlSignal *operation, StmtList *prelude) {
  const Design *design = builder->design;
  if (operation->result.kind == UML_TYPE_BOOLEAN || operation->result.kind == UML_TYPE_ENUMERATION)
    return builder_choose(builder, (guint)range_of_type(design->model, operation->result).max + 1,
                          prelude);
  builder->design->invents_results = true;
  ValueList values = {0};
  LIST_PUSH(builder->arena, values, 0);
  if (operation->result.kind == UML_TYPE_INTEGER)
    LIST_PUSH(builder->arena, values, 1);
  if (operation->result.kind == UML_TYPE_REFERENCE)
    add_references(builder, operation, &values);
  for (guint i = 0; design->options.scenario && i < design->options.scenario->messages.len; i++) {
    const UmlMessage *reply = design->options.scenario->messages.items[i];
    if (reply->is_reply && reply->signature.signal == operation && reply->patterns.len > 0 &&
        !reply->patterns.items[0].is_any)
      LIST_PUSH(builder->arena, values, reply->patterns.items[0].value);
  }
  const Expr *choice = builder_choose(builder, values.len, prelude);
  const Expr *result = expr_constant(builder->pool, 0);
  for (guint i = 1; i < values.len; i++)
    result = expr_if(builder->pool, expr_is(builder->pool, choice, (gint32)i),
                     expr_constant(builder->pool, values.items[i]), result);
  return result;
}

static const Stmt *invent_result(Builder *builder, const UmlSignal *operation, guint variable) {
  StmtList steps = {0};
  const Expr *result = any_result(builder, operation, &steps);
  LIST_PUSH(builder->arena, steps, stmt_assign(builder->pool, variable, result));
  return stmt_sequence(builder->pool, steps);
}

const Stmt *set_result(const Builder *builder, const Expr *value) {
  const ObjectLayout *layout = builder->layout;
  StmtCaseList cases = {0};
  for (guint i = 0; i < layout->calls.len; i++) {
    if (layout->calls.items[i]->operation->result.kind == UML_TYPE_OPAQUE)
      continue;
    LIST_PUSH(builder->arena, cases,
              ((StmtCase){(gint32)i + 1, stmt_assign(builder->pool, layout->result, value)}));
  }
  if (cases.len == 0)
    return NULL;
  /* Behaviours are shared among operations, so the value may be of any type. */
  builder->design->system->variables.items[layout->result].range = RANGE_INT32;
  return stmt_switch(builder->pool, expr_variable(builder->pool, layout->serving), cases);
}

/* ---- The callee ---- */

const Stmt *take_message(const Builder *builder, bool is_silent) {
  const ObjectLayout *layout = builder->layout;
  const guint process = layout->object->index;
  const Stmt *take = stmt_then(
      builder->pool, discount_mentions(builder),
      stmt_new(builder->pool, (Stmt){.kind = STMT_TAKE, .index = process, .is_silent = is_silent}));
  if (layout->serving == NO_VARIABLE)
    return take;
  builder->design->system->variables.items[layout->serving].range.max = (gint32)layout->calls.len;
  return STATEMENTS(
      builder,
      stmt_assign(builder->pool, layout->serving, expr_head(builder->pool, process, FIELD_CALLER)),
      take);
}

static const Stmt *release(Builder *builder, const Call *call) {
  const ObjectLayout *layout = builder->layout;
  const ObjectLayout *caller = builder->design->objects.items[call->caller->index];
  const Stmt *invent = NULL;
  if (!layout->chart) {
    widen(builder, layout->result, call->operation);
    invent = invent_result(builder, call->operation, layout->result);
  }
  const Stmt *reply = builder_event(
      builder, reply_event(builder, EVENT_SEND, layout->object, call, layout->result));
  if (!caller->chart)
    return STATEMENTS(builder, invent, reply,
                      builder_event(builder, reply_event(builder, EVENT_RECEIVE, layout->object,
                                                         call, layout->result)));
  const Stmt *hand_over = NULL;
  if (call->operation->result.kind != UML_TYPE_OPAQUE) {
    widen(builder, caller->returned, call->operation);
    hand_over =
        stmt_assign(builder->pool, caller->returned, expr_variable(builder->pool, layout->result));
  }
  return STATEMENTS(builder, invent, reply, hand_over,
                    stmt_set(builder->pool, caller->awaiting, 0));
}

const Stmt *release_caller(Builder *builder) {
  const ObjectLayout *layout = builder->layout;
  ExprPool *pool = builder->pool;
  if (layout->serving == NO_VARIABLE)
    return NULL;
  StmtCaseList cases = {0};
  for (guint i = 0; i < layout->calls.len; i++) {
    const StmtCase release_case = {(gint32)i + 1, release(builder, layout->calls.items[i])};
    LIST_PUSH(builder->arena, cases, release_case);
  }
  return stmt_if(pool,
                 expr_and(pool, layout_is_set(builder->design, layout->serving),
                          expr_not(pool, layout->in_compound)),
                 STATEMENTS(builder, stmt_switch(pool, expr_variable(pool, layout->serving), cases),
                            stmt_set(pool, layout->serving, 0), stmt_set(pool, layout->result, 0)),
                 NULL);
}

/* ---- The sender ---- */

typedef LIST(const UmlObject *) Receivers;

/* What is sent to the environment may go wherever the scenario draws it. */
static Receivers receivers_for(const Builder *builder, const UmlObject *addressee,
                               const UmlSignal *signal) {
  const Design *design = builder->design;
  Receivers receivers = {0};
  if (addressee == design->model->environment && design->options.scenario) {
    FOR_EACH (UmlOutlet outlet, design->options.scenario->outlets) {
      if (outlet.sender == builder->layout->object && uml_signal_is_a(signal, outlet.signal))
        LIST_PUSH(builder->arena, receivers, outlet.receiver);
    }
  }
  if (receivers.len == 0)
    LIST_PUSH(builder->arena, receivers, addressee);
  return receivers;
}

static bool draws_found_reply(const Design *design, const UmlSignal *operation) {
  for (guint i = 0; design->options.scenario && i < design->options.scenario->messages.len; i++) {
    const UmlMessage *message = design->options.scenario->messages.items[i];
    if (message->is_reply && !message->sender && message->signature.signal == operation)
      return true;
  }
  return false;
}

/* The caller's step ends once the call is queued, and the rest is a new step. */
static const Stmt *await_reply(Builder *builder, const ActionStmt *send, const UmlObject *callee,
                               const Stmt *rest) {
  const ObjectLayout *layout = builder->layout;
  if (send->target && send->signal->result.kind == UML_TYPE_INTEGER && !uml_running_machine(callee))
    builder->design->sampled = send->signal;
  const Call call = {layout->object, send->signal, NULL};
  const Stmt *reply =
      builder_event(builder, reply_event(builder, EVENT_RECEIVE, callee, &call, layout->returned));
  if (process_of(builder, callee)->capacity == 0) {
    const bool is_drawn = callee == builder->design->model->environment &&
                          draws_found_reply(builder->design, send->signal);
    widen(builder, layout->returned, send->signal);
    const Stmt *invent =
        send->target || is_drawn ? invent_result(builder, send->signal, layout->returned) : NULL;
    const Event answer = reply_event(builder, EVENT_SEND, callee, &call, layout->returned);
    if (is_drawn)
      rest = STATEMENTS(builder, builder_event(builder, answer), reply, rest);
    return STATEMENTS(builder, invent, builder_pause(builder, layout->resume, NULL, rest));
  }
  return STATEMENTS(builder, layout_set(builder->design, layout->awaiting, 1),
                    builder_pause(builder, layout->resume,
                                  expr_holds(builder->pool, layout->awaiting, 0),
                                  STATEMENTS(builder, reply, rest)));
}

static const Stmt *after_call(Builder *builder, const ActionStmt *send, const Stmt *rest) {
  const guint returned = builder->layout->returned;
  Evaluation evaluation = {.design = builder->design, .builder = builder};
  const Stmt *store = send->target ? evaluate_assignment(&evaluation, send->target,
                                                         expr_variable(builder->pool, returned))
                                   : NULL;
  return builder_block(builder, "after calling", send->signal->name,
                       STATEMENTS(builder, evaluation_then(&evaluation, store),
                                  stmt_set(builder->pool, returned, 0), builder_note_work(builder),
                                  rest));
}

static const Stmt *deliver_to(Builder *builder, const ActionStmt *send, const UmlObject *addressee,
                              const UmlSignal *signal, ExprList arguments, const Stmt *rest) {
  const Receivers receivers = receivers_for(builder, addressee, signal);
  StmtList steps = {0};
  const Expr *choice = builder_choose(builder, receivers.len, &steps);
  StmtCaseList cases = {0};
  FOR_EACH (const UmlObject *receiver, receivers) {
    const Stmt *deliver = transmit(builder, (Message){receiver, signal, arguments});
    if (send->signal->is_operation)
      deliver = stmt_then(builder->pool, deliver, await_reply(builder, send, receiver, rest));
    const StmtCase way = {(gint32)cases.len, deliver};
    LIST_PUSH(builder->arena, cases, way);
  }
  LIST_PUSH(builder->arena, steps, stmt_switch(builder->pool, choice, cases));
  return stmt_sequence(builder->pool, steps);
}

const Stmt *lower_send(Builder *builder, const ActionStmt *send, const Stmt *rest) {
  const UmlSignal *signal = send->signal;
  const ActionExpr *target = send->receiver;
  if (signal->is_operation)
    rest = after_call(builder, send, rest);
  if (target->kind == ACTION_ATTRIBUTE && target->attribute->is_port)
    signal = uml_arriving_signal(builder->layout->object, target->attribute, signal);
  Evaluation evaluation = {.design = builder->design, .builder = builder};
  const Expr *reference = evaluate_object(&evaluation, target);
  ExprList arguments = {0};
  FOR_EACH (const ActionExpr *argument, send->arguments) {
    const Expr *value = evaluate_value(&evaluation, argument);
    LIST_PUSH(builder->arena, arguments, value);
  }
  StmtCaseList cases = {0};
  const ObjectLayoutList referents = possible_referents(&evaluation, reference, target);
  FOR_EACH (const ObjectLayout *referent, referents) {
    const UmlObject *object = referent->object;
    const Stmt *deliver = deliver_to(builder, send, object, signal, arguments, rest);
    LIST_PUSH(builder->arena, cases, ((StmtCase){(gint32)object->index + 1, deliver}));
  }
  return evaluation_then(&evaluation, stmt_switch(builder->pool, reference, cases));
}
