/* Sends and calls in all their spellings. A call that no trigger takes runs the
 * operation's method in place. */
#include "uml/resolve/checker.h"

enum { MAX_METHOD_DEPTH = 8 };

typedef struct {
  const Syntax *whole;
  const Syntax *callee; /* has the message's name */
  const Syntax *written_receiver;
  const Syntax *const *arguments;
  guint count;
  bool has_brackets;
  bool is_explicit; /* it says `send`, so it can be nothing else */
  const ActionExpr *receiver;
  UmlSignal *signal;
} Message;

static bool split_message(Checker *checker, const Syntax *syntax, Message *message) {
  message->callee = syntax;
  if (syntax->kind == SYNTAX_CALL) {
    message->callee = syntax->parts.items[0];
    message->arguments = syntax->parts.items + 1;
    message->count = syntax->parts.len - 1;
    message->has_brackets = true;
  }
  if (message->callee->kind == SYNTAX_MEMBER && !message->written_receiver)
    message->written_receiver = message->callee->parts.items[0];
  return message->callee->kind == SYNTAX_MEMBER || message->callee->kind == SYNTAX_NAME ||
         not_understood(checker, syntax, "it is no statement");
}

/* The message in UML-RT's `port.msg(args).send()`. */
static const Syntax *sent_through_port(const Syntax *syntax) {
  const Syntax *callee = syntax->kind == SYNTAX_CALL ? syntax->parts.items[0] : NULL;
  if (!callee || callee->kind != SYNTAX_MEMBER || callee->parts.items[0]->kind != SYNTAX_CALL)
    return NULL;
  return g_str_equal(callee->name, "send") || g_str_equal(callee->name, "reply")
             ? callee->parts.items[0]
             : NULL;
}

static bool is_port(const ActionExpr *receiver) {
  return receiver->kind == ACTION_ATTRIBUTE && receiver->attribute->is_port;
}

static bool is_drawn(const Checker *checker, const Message *message) {
  return names_find(checker->resolver->drawn, NULL, message->callee->name) != NULL;
}

static const char *suggest_signal(const Checker *checker, const UmlClass *class, const char *name) {
  Resolver *resolver = checker->resolver;
  const char *meant = names_suggest(resolver->taken, class, name);
  if (!meant)
    meant = names_suggest(resolver->features, class, name);
  return meant ? meant : names_suggest(resolver->declared, NULL, name);
}

static bool declare_or_give_up(Checker *checker, Message *message, const char *meant) {
  const char *name = message->callee->name;
  if (meant || !(message->is_explicit || is_drawn(checker, message)))
    return undeclared(checker, message->callee, meant);
  message->signal = add_implicit_signal(checker->resolver, name, checker->place);
  return true;
}

/* In `open / open()`, the effect is what the event asks for, not the event again. */
static bool echoes_trigger(const Checker *checker, const UmlSignal *signal) {
  const UmlTriggerList triggers = triggers_in_scope(checker);
  FOR_EACH (const UmlTrigger *trigger, triggers) {
    if (trigger->message.signal == signal)
      return true;
  }
  return false;
}

static UmlObject *only_taker(const Checker *checker, const char *name, guint *count) {
  UmlObject *found = NULL;
  *count = 0;
  FOR_EACH (const UmlClass *class, *names_all(checker->resolver->takers, NULL, name)) {
    const ElementList *objects = objects_of(checker->resolver, class);
    if (objects->len > 0 && objects->items[0] != found) {
      found = objects->items[0];
      *count += objects->len;
    }
  }
  const UmlSignal *signal = names_find(checker->resolver->declared, NULL, name);
  if (*count == 0 && signal && signal->generals.len > 0) {
    FOR_EACH (UmlObject *object, checker->resolver->model->objects) {
      if (class_takes(checker->resolver, object_class(object), signal)) {
        found = object;
        ++*count;
      }
    }
  }
  return *count == 1 ? found : NULL;
}

static bool address_to_self(Checker *checker, Message *message) {
  message->receiver = checker->self;
  message->signal = find_signal(checker->resolver, checker->class, message->callee->name);
  const bool is_reception =
      names_find(checker->resolver->features, checker->class, message->callee->name) != NULL;
  const bool is_code = message->has_brackets || (!checker->is_name && !message->signal->is_assumed);
  if (message->is_explicit || message->signal->is_operation ||
      (is_code && (is_reception || !echoes_trigger(checker, message->signal))))
    return true;
  return not_understood(checker, message->callee, "to send '%s' to itself, write 'send %s'",
                        message->callee->name, message->callee->name);
}

/* To itself if it takes the message, else to the only object that does, else outside. */
static bool address_by_name(Checker *checker, Message *message) {
  Resolver *resolver = checker->resolver;
  const char *name = message->callee->name;
  const UmlSignal *declared = names_find(resolver->declared, NULL, name);
  if (names_find(resolver->features, checker->class, name) ||
      names_find(resolver->taken, checker->class, name) ||
      (declared && class_takes(resolver, checker->class, declared)))
    return address_to_self(checker, message);
  guint takers = 0;
  const UmlObject *taker = only_taker(checker, name, &takers);
  message->signal = find_signal(resolver, taker ? object_class(taker) : NULL, name);
  const bool is_sendable =
      message->signal && !message->signal->is_operation && !message->signal->is_assumed;
  if (!message->signal) {
    const char *meant =
        message->has_brackets ? names_suggest(resolver->features, checker->class, name) : NULL;
    if (message->is_explicit)
      meant = suggest_signal(checker, checker->class, name);
    if (!declare_or_give_up(checker, message, meant))
      return false;
  } else if (!taker && !is_sendable && !message->is_explicit && !is_drawn(checker, message)) {
    return not_understood(checker, message->callee, "it does not say to which object");
  }
  const UmlObject *receiver = taker ? taker : resolver->model->environment;
  message->receiver = new_object_literal(checker, receiver);
  Diagnostic *assumption = diagnose_assumption(
      resolver->diagnostics, place_of(checker, message->whole),
      "'%s' in %s names no receiver; it goes to '%s', %s", name, checker->subject, receiver->name,
      taker    ? "the only object that takes it"
      : takers ? "since several objects take it"
               : "since no object takes it");
  concern_text(checker, assumption, CONCERN_RECEIVER, message->whole);
  return true;
}

/* `items.clear()` may be another language's, even if some machine takes `clear`. */
static const ActionExpr *check_receiver(Checker *checker, const Message *message) {
  const Syntax *receiver = message->written_receiver;
  const UmlAttribute *attribute =
      receiver->kind == SYNTAX_NAME
          ? names_find(checker->resolver->attributes, checker->class, receiver->name)
          : NULL;
  const bool is_collection =
      attribute && attribute->length > 0 && attribute->type.kind != UML_TYPE_REFERENCE;
  const bool is_taken = names_find(checker->resolver->takers, NULL, message->callee->name) != NULL;
  return check_owner(checker, receiver, message->is_explicit || (is_taken && !is_collection));
}

static bool address(Checker *checker, Message *message) {
  if (!message->written_receiver)
    return address_by_name(checker, message);
  message->receiver = check_receiver(checker, message);
  if (!message->receiver)
    return false;
  const char *name = message->callee->name;
  const UmlClass *class = message->receiver->type.referent;
  if (is_port(message->receiver))
    message->signal =
        find_signal_beyond(checker->resolver, checker->class, message->receiver->attribute, name);
  if (!message->signal)
    message->signal = find_signal(checker->resolver, class, name);
  if (message->signal)
    return true;
  const bool may_be_library = is_port(message->receiver) && !message->is_explicit;
  return declare_or_give_up(checker, message,
                            may_be_library ? NULL : suggest_signal(checker, class, name));
}

/* A signal that nothing declares has the parameters that it is sent with. */
static void infer_parameters(Checker *checker, const Message *message) {
  Resolver *resolver = checker->resolver;
  UmlSignal *signal = message->signal;
  const bool is_implicit = signal->is_assumed;
  while (is_implicit && signal->parameters.len < message->count)
    add_implicit_parameter(resolver, signal, NULL);
  for (guint i = 0; i < MIN(message->count, signal->parameters.len); i++) {
    const UmlAttribute *parameter = signal->parameters.items[i];
    if (!g_hash_table_contains(resolver->untyped, parameter))
      continue;
    const ActionExpr *argument = check_expression(checker, message->arguments[i], NULL);
    checker->problem = (Problem){0};
    if (argument && (argument->type.kind != UML_TYPE_REFERENCE || argument->type.referent))
      infer_type(checker, parameter, argument->type);
  }
}

static bool check_count(Checker *checker, const Message *message) {
  const UmlSignal *signal = message->signal;
  const guint wanted = signal->parameters.len;
  bool omits_values = false;
  for (guint i = message->count; i < wanted; i++)
    omits_values = omits_values || signal->parameters.items[i]->type.kind != UML_TYPE_OPAQUE;
  const bool is_loose = signal->is_assumed || is_port(message->receiver) ||
                        (checker->is_name && !message->has_brackets);
  if (is_loose || (message->count <= wanted && !omits_values))
    return true;
  if (message->count > 0 && message->count < wanted) {
    Diagnostic *assumption =
        diagnose_assumption(checker->resolver->diagnostics, place_of(checker, message->whole),
                            "%s gives '%s' only %u of its %u arguments; the others are taken to be "
                            "0, false, null or the first literal",
                            checker->subject, signal->name, message->count, wanted);
    add_concern(checker->resolver, assumption, concern_of_text(checker, CONCERN_CLASS));
    return true;
  }
  return reject(checker, message->whole, "'%s' takes %u argument%s, not %u", signal->name, wanted,
                wanted == 1 ? "" : "s", message->count);
}

/* Arguments go by position, unless they are written `name => value`. */
static const Syntax *find_argument(const Message *message, guint index) {
  for (guint i = 0; i < message->count; i++) {
    if (g_strcmp0(message->arguments[i]->label, message->signal->parameters.items[index]->name) ==
        0)
      return message->arguments[i];
  }
  if (index >= message->count || (message->arguments[index]->label && !message->signal->is_assumed))
    return NULL;
  return message->arguments[index];
}

static const ActionExpr *check_argument(Checker *checker, const Message *message, guint index) {
  const UmlAttribute *parameter = message->signal->parameters.items[index];
  const UmlType type = parameter->type;
  const Syntax *argument = find_argument(message, index);
  if (type.kind == UML_TYPE_OPAQUE)
    return new_literal(checker, integer_type, 0);
  if (argument)
    return check_typed(checker, argument, type);
  if (index < message->count)
    return not_understood(checker, message->whole, "no argument is called '%s'", parameter->name);
  return new_literal(checker, type, 0);
}

/* A replicated port that is given no index sends to all its peers. */
static const ActionStmt *broadcast(const Checker *checker, const Message *message,
                                   const ActionStmt *send) {
  const ActionExpr *port = send->receiver;
  if (!message->written_receiver || !is_port(port) || port->attribute->length < 2 ||
      message->written_receiver->kind == SYNTAX_INDEX)
    return send;
  ActionStmt *block = new_action_stmt(checker, ACTION_BLOCK, message->whole);
  for (guint i = 0; i < port->attribute->length; i++) {
    ActionExpr *element = new_action_expr(checker, ACTION_ATTRIBUTE, port->type);
    *element = *port;
    element->operands[1] = new_literal(checker, integer_type, (gint32)i);
    ActionStmt *copy = new_action_stmt(checker, ACTION_BLOCK, message->whole);
    *copy = *send;
    copy->receiver = element;
    LIST_PUSH(checker->resolver->arena, block->body, copy);
  }
  return block;
}

static const ActionStmt *new_send(Checker *checker, const Message *message,
                                  const ActionExpr *target) {
  ActionStmt *send = new_action_stmt(checker, ACTION_SEND, message->whole);
  send->signal = message->signal;
  send->receiver = message->receiver;
  send->target = target;
  for (guint i = 0; i < message->signal->parameters.len; i++) {
    const ActionExpr *argument = check_argument(checker, message, i);
    if (!argument)
      return NULL;
    LIST_PUSH(checker->resolver->arena, send->arguments, argument);
  }
  return broadcast(checker, message, send);
}

static const UmlSignal *method_of(const Checker *checker, const UmlClass *class,
                                  const UmlSignal *operation) {
  const UmlSignal *own = names_find(checker->resolver->features, class, operation->name);
  if (own && own->method.text && canonical(checker->resolver, own) == operation &&
      own->parameters.len == operation->parameters.len)
    return own;
  return operation->method.text ? operation : NULL;
}

/* The method that every possible receiver has. */
static const UmlSignal *find_method(Checker *checker, const Message *message) {
  UmlClass *class = message->receiver->type.referent;
  const UmlSignal *method = method_of(checker, class, message->signal);
  if (!method)
    return not_understood(checker, message->callee, "'%s' has no method to run here",
                          message->signal->name);
  FOR_EACH (const UmlObject *object, *objects_of(checker->resolver, class)) {
    if (message->receiver->kind != ACTION_THIS &&
        method_of(checker, object_class(object), message->signal) != method)
      return not_understood(checker, message->callee, "which method runs depends on the object");
  }
  if (checker->depth >= MAX_METHOD_DEPTH || checker->method == method || !class)
    return not_understood(checker, message->callee, "methods cannot be recursive");
  return admit_text(checker, message->callee, method->method.text) ? method : NULL;
}

static Checker method_checker(const Checker *caller, const UmlSignal *method,
                              const ActionExpr *receiver) {
  return (Checker){.resolver = caller->resolver,
                   .mode = caller->mode,
                   .text = method->method.text,
                   .place = method->method.place,
                   .subject =
                       arena_printf(caller->resolver->scratch, "the method of '%s'", method->name),
                   .is_name = method->method.is_name,
                   .class = receiver->type.referent,
                   .self = receiver,
                   .method = method,
                   .caller = caller,
                   .depth = caller->depth + 1};
}

static const ActionExpr *store(const Checker *checker, const Message *message, ActionStmt *block,
                               const char *name, UmlType type, const ActionExpr *value) {
  const ActionExpr *variable = new_variable(checker, name, type);
  const ActionStmt *assignment = new_assignment(checker, message->whole, variable, value);
  LIST_PUSH(checker->resolver->arena, block->body, assignment);
  return variable;
}

static const ActionStmt *run_method(Checker *caller, const Message *message,
                                    const ActionExpr *target) {
  const UmlSignal *method = find_method(caller, message);
  if (!method)
    return NULL;
  ActionStmt *block = new_action_stmt(caller, ACTION_BLOCK, message->whole);
  const ActionExpr *receiver = message->receiver;
  if (receiver->kind != ACTION_THIS && receiver->kind != ACTION_LITERAL) {
    const ActionExpr *object = after_following(caller, message->whole, receiver, receiver);
    if (!object)
      return NULL;
    receiver = store(caller, message, block, "this", receiver->type, object);
  }
  Checker checker = method_checker(caller, method, receiver);
  checker.result = target;
  for (guint i = 0; i < method->parameters.len; i++) {
    const char *name = method->parameters.items[i]->name;
    const UmlType type = message->signal->parameters.items[i]->type;
    const ActionExpr *argument = check_argument(caller, message, i);
    if (!argument)
      return NULL;
    bind_variable(
        &checker, name,
        type.kind == UML_TYPE_OPAQUE ? NULL : store(caller, message, block, name, type, argument),
        1);
  }
  const ActionStmt *body = check_behavior(&checker);
  if (body)
    LIST_PUSH(caller->resolver->arena, block->body, body);
  return block;
}

/* An object that calls itself waits for ever, so it does that only where it says `this` and has
 * a trigger but no method. One with no machine answers only in a scenario. */
static bool is_queued(const Checker *checker, const Message *message) {
  const UmlClass *class = message->receiver->type.referent;
  if (!message->signal->is_operation)
    return true;
  if (message->receiver->kind == ACTION_THIS)
    return message->written_receiver && !method_of(checker, class, message->signal) &&
           class_takes(checker->resolver, class, message->signal);
  FOR_EACH (const UmlClass *taker,
            *names_all(checker->resolver->takers, NULL, message->signal->name)) {
    if (uml_class_is_a(taker, class))
      return true;
  }
  return !method_of(checker, class, message->signal) &&
         (!class || class->machine || is_drawn(checker, message));
}

static const ActionStmt *deliver(Checker *checker, Message *message, const ActionExpr *target) {
  if (!address(checker, message))
    return NULL;
  infer_parameters(checker, message);
  if (is_queued(checker, message))
    return check_count(checker, message) ? new_send(checker, message, target) : NULL;
  return find_method(checker, message) && check_count(checker, message)
             ? run_method(checker, message, target)
             : NULL;
}

static const ActionStmt *check_trace(Checker *checker, const Message *message) {
  if (message->count != 1 || message->arguments[0]->kind != SYNTAX_STRING)
    return not_understood(checker, message->whole, "trace() takes one label in double quotes");
  ActionStmt *trace = new_action_stmt(checker, ACTION_TRACE, message->whole);
  trace->text = arena_strdup(checker->resolver->arena, message->arguments[0]->name);
  return trace;
}

const ActionStmt *check_message(Checker *checker, const Syntax *statement) {
  const Syntax *through_port = sent_through_port(statement->parts.items[0]);
  Message message = {.whole = statement,
                     .written_receiver =
                         statement->parts.len > 1 ? statement->parts.items[1] : NULL,
                     .is_explicit = statement->kind == SYNTAX_SEND || through_port};
  if (!split_message(checker, through_port ? through_port : statement->parts.items[0], &message))
    return NULL;
  if (!message.is_explicit && !message.written_receiver && message.has_brackets &&
      g_str_equal(message.callee->name, "trace"))
    return check_trace(checker, &message);
  return deliver(checker, &message, NULL);
}

static bool find_operation(Checker *checker, const Syntax *call, Message *message) {
  *message = (Message){.whole = call, .receiver = checker->self};
  if (!split_message(checker, call, message))
    return false;
  if (message->written_receiver)
    message->receiver = check_receiver(checker, message);
  const UmlClass *class = message->receiver ? message->receiver->type.referent : NULL;
  const char *name = message->callee->name;
  message->signal = message->receiver ? find_signal(checker->resolver, class, name) : NULL;
  if (!message->signal) {
    undeclared(checker, message->callee, names_suggest(checker->resolver->features, class, name));
    return false;
  }
  return message->signal->result.kind != UML_TYPE_OPAQUE ||
         not_understood(checker, message->callee, "'%s' has no result that is modelled", name);
}

const UmlSignal *called_operation(Checker *checker, const Syntax *syntax) {
  if (checker->mode != CHECK_BEHAVIOR || syntax->kind != SYNTAX_CALL)
    return NULL;
  Message message;
  const bool is_found = find_operation(checker, syntax, &message);
  checker->problem = (Problem){0};
  return is_found ? message.signal : NULL;
}

const ActionStmt *check_call(Checker *checker, const Syntax *call, const ActionExpr *target) {
  Message message = {.whole = call};
  return split_message(checker, call, &message) ? deliver(checker, &message, target) : NULL;
}

/* Each parameter stands for its argument. */
const ActionExpr *check_query(Checker *caller, const Syntax *call) {
  Message message;
  if (!find_operation(caller, call, &message))
    return NULL;
  if (!message.signal->method.text && is_queued(caller, &message))
    return not_understood(caller, call, "a call must come first in a statement, value or test");
  const UmlSignal *method = find_method(caller, &message);
  if (!method || !check_count(caller, &message))
    return NULL;
  Checker checker = method_checker(caller, method, message.receiver);
  checker.mode = caller->mode == CHECK_BEHAVIOR ? CHECK_GUARD : caller->mode;
  for (guint i = 0; i < method->parameters.len; i++) {
    const guint choices = caller->choices;
    const guint before = caller->resolver->work;
    const ActionExpr *argument = check_argument(caller, &message, i);
    if (caller->choices != choices)
      return reject(caller, call, "put the chosen argument in a variable first");
    if (!argument)
      return NULL;
    const bool is_opaque = message.signal->parameters.items[i]->type.kind == UML_TYPE_OPAQUE;
    bind_variable(&checker, method->parameters.items[i]->name, is_opaque ? NULL : argument,
                  caller->resolver->work - before);
  }
  const Syntax *body = parse_statements(caller->resolver->scratch, checker.text);
  const ActionExpr *value = require_type(
      &checker, body, check_returned_value(&checker, body, &method->result), method->result);
  for (const Variable *argument = checker.variables; argument; argument = argument->outer)
    value = after_evaluating(&checker, body, argument->value, value);
  if (value)
    return after_following(caller, call, message.receiver, value);
  return (checker.problem.is_error ? reject : not_understood)(
      caller, call, "in %s, %s", checker.subject, checker.problem.cause);
}
