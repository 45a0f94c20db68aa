#include "uml/resolve/actions/invocations.h"

#include "uml/resolve/actions/assumptions.h"
#include "uml/resolve/actions/collections.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/loops.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/actions/receivers.h"
#include "uml/resolve/actions/sets.h"
#include "uml/resolve/actions/statements.h"
#include "uml/resolve/symbols/types.h"
#include "uml/syntax/words.h"

enum { MAX_METHOD_DEPTH = 8 };

static bool split_message(TypeChecker *checker, const Syntax *syntax, Invocation *message) {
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

/* A signal that nothing declares has the parameters that it is sent with. */
static void infer_parameters(TypeChecker *checker, const Invocation *message) {
  UmlSignal *signal = message->signal;
  const bool is_implicit = signal->is_assumed;
  while (is_implicit && signal->parameters.len < message->count) {
    add_implicit_parameter(checker->resolver, checker->round->inference, signal, NULL);
    checker->round->inferences++;
  }
  for (guint i = 0; i < MIN(message->count, signal->parameters.len); i++) {
    const UmlAttribute *parameter = signal->parameters.items[i];
    if (!g_hash_table_contains(checker->symbols->inference->untyped, parameter))
      continue;
    const ActionExpr *argument = check_expression(checker, message->arguments[i], NULL);
    checker->problem = (Problem){0};
    if (argument && (argument->type.kind != UML_TYPE_REFERENCE || argument->type.referent))
      infer_type(checker, parameter, argument->type);
  }
}

static bool check_count(TypeChecker *checker, const Invocation *message) {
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
static const Syntax *find_argument(const Invocation *message, guint index) {
  for (guint i = 0; i < message->count; i++) {
    if (g_strcmp0(message->arguments[i]->label, message->signal->parameters.items[index]->name) ==
        0)
      return message->arguments[i];
  }
  if (index >= message->count || (message->arguments[index]->label && !message->signal->is_assumed))
    return NULL;
  return message->arguments[index];
}

static const ActionExpr *check_argument(TypeChecker *checker, const Invocation *message,
                                        guint index) {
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
static const ActionStmt *broadcast(const TypeChecker *checker, const Invocation *message,
                                   const ActionStmt *send) {
  const ActionExpr *port = send->receiver;
  if (!message->written_receiver || !is_port(port) || port->attribute->length < 2 ||
      message->written_receiver->kind == SYNTAX_INDEX)
    return send;
  ActionStmt *block = new_action_stmt(checker, ACTION_BLOCK, message->whole);
  for (guint i = 0; i < port->attribute->length; i++) {

    ActionStmt *copy = new_action_stmt(checker, ACTION_BLOCK, message->whole);
    *copy = *send;
    copy->receiver = new_element(checker, port, i);
    LIST_PUSH(checker->resolver->arena, block->body, copy);
  }
  return block;
}

static const ActionStmt *new_send(TypeChecker *checker, const Invocation *message,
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

static const UmlSignal *method_of(const TypeChecker *checker, const UmlClass *class,
                                  const UmlSignal *operation) {
  const UmlSignal *own = names_find(checker->symbols->members->features, class, operation->name);
  if (own && own->method.text && canonical(checker->symbols->declarations, own) == operation &&
      own->parameters.len == operation->parameters.len)
    return own;
  return operation->method.text ? operation : NULL;
}

/* The method that every possible receiver has. */
static const UmlSignal *find_method(TypeChecker *checker, const Invocation *message) {
  UmlClass *class = message->receiver->type.referent;
  const UmlSignal *method = method_of(checker, class, message->signal);
  if (!method)
    return not_understood(checker, message->callee, "'%s' has no method to run here",
                          message->signal->name);
  FOR_EACH (const UmlObject *object, *objects_of(checker->symbols->objects, class)) {
    if (message->receiver->kind != ACTION_THIS &&
        method_of(checker, object_class(object), message->signal) != method)
      return not_understood(checker, message->callee, "which method runs depends on the object");
  }
  if (checker->depth >= MAX_METHOD_DEPTH || checker->method == method || !class)
    return not_understood(checker, message->callee, "methods cannot be recursive");
  return admit_text(checker, message->callee, method->method.text) ? method : NULL;
}

static TypeChecker method_checker(const TypeChecker *caller, const UmlSignal *method,
                                  const ActionExpr *receiver) {
  return (TypeChecker){
      .resolver = caller->resolver,
      .symbols = caller->symbols,
      .round = caller->round,
      .mode = caller->mode,
      .text = method->method.text,
      .place = method->method.place,
      .subject = arena_printf(caller->resolver->scratch, "the method of '%s'", method->name),
      .is_name = method->method.is_name,
      .class = receiver->type.referent,
      .self = receiver,
      .method = method,
      .caller = caller,
      .depth = caller->depth + 1};
}

/* UML 2.5.1, 13.2.3.5: a call runs the method of its operation. */
static const ActionStmt *run_method(TypeChecker *caller, const Invocation *message,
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
    receiver = store_value(caller, message->whole, block, "this", receiver->type, object);
  }
  TypeChecker checker = method_checker(caller, method, receiver);
  checker.result = target;
  for (guint i = 0; i < method->parameters.len; i++) {
    const char *name = method->parameters.items[i]->name;
    const UmlType type = message->signal->parameters.items[i]->type;
    const ActionExpr *argument = check_argument(caller, message, i);
    if (!argument)
      return NULL;
    bind_variable(&checker, name,
                  type.kind == UML_TYPE_OPAQUE
                      ? NULL
                      : store_value(caller, message->whole, block, name, type, argument),
                  1);
  }
  const ActionStmt *body = check_behavior(&checker);
  if (body)
    LIST_PUSH(caller->resolver->arena, block->body, body);
  return block;
}

/* An object that calls itself waits for ever, so it does that only where it says `this` and has
 * a trigger but no method. One with no machine answers only in a scenario. */
static bool is_queued(const TypeChecker *checker, const Invocation *message) {
  const UmlClass *class = message->receiver->type.referent;
  if (!message->signal->is_operation)
    return true;
  if (message->receiver->kind == ACTION_THIS)
    return message->written_receiver && !method_of(checker, class, message->signal) &&
           class_takes(checker->symbols->triggers, class, message->signal);
  FOR_EACH (const UmlClass *taker,
            *names_all(checker->symbols->triggers->takers, NULL, message->signal->name)) {
    if (uml_class_is_a(taker, class))
      return true;
  }
  return !method_of(checker, class, message->signal) &&
         (!class || class->machine || is_drawn(checker, message));
}

static const ActionStmt *deliver(TypeChecker *checker, Invocation *message,
                                 const ActionExpr *target) {
  if (!address_message(checker, message))
    return NULL;
  infer_parameters(checker, message);
  if (is_queued(checker, message))
    return check_count(checker, message) ? new_send(checker, message, target) : NULL;
  return find_method(checker, message) && check_count(checker, message)
             ? run_method(checker, message, target)
             : NULL;
}

static const ActionStmt *check_trace(TypeChecker *checker, const Invocation *message) {
  if (message->count != 1 || message->arguments[0]->kind != SYNTAX_STRING)
    return not_understood(checker, message->whole, "trace() takes one label in double quotes");
  ActionStmt *trace = new_action_stmt(checker, ACTION_TRACE, message->whole);
  trace->text = arena_strdup(checker->resolver->arena, message->arguments[0]->name);
  return trace;
}

static const ActionStmt *deliver_to_member(TypeChecker *checker, const ActionExpr *member,
                                           const void *data) {
  Invocation message = *(const Invocation *)data;
  checker->collection = message.written_receiver;
  checker->member = member;
  checker->pinning++;
  const ActionStmt *send = checker->problem.at ? NULL : deliver(checker, &message, NULL);
  checker->pinning--;
  checker->collection = NULL;
  return send;
}

/* A message that the members know wins over a word such as `add`. */
static const ActionStmt *deliver_to_each(TypeChecker *checker, const Invocation *message,
                                         const Collection *members) {
  const Symbols *symbols = checker->symbols;
  const char *name = message->callee->name;
  const UmlClass *class = members->type.referent;
  const bool is_known = names_find(symbols->triggers->taken, class, name) ||
                        names_find(symbols->members->features, class, name);
  if (word_named(name) >= WORD_ADD && members->set && !is_known && !message->is_explicit)
    return check_set_change(checker, message, members);
  return for_each_element(checker, message->whole, members, deliver_to_member, message);
}

const ActionStmt *check_message(TypeChecker *checker, const Syntax *statement) {
  const Syntax *through_port = sent_through_port(statement->parts.items[0]);
  Invocation message = {.whole = statement,
                        .written_receiver =
                            statement->parts.len > 1 ? statement->parts.items[1] : NULL,
                        .is_explicit = statement->kind == SYNTAX_SEND || through_port};
  if (!split_message(checker, through_port ? through_port : statement->parts.items[0], &message))
    return NULL;
  if (!message.is_explicit && !message.written_receiver && message.has_brackets &&
      g_str_equal(message.callee->name, "trace"))
    return check_trace(checker, &message);
  const Collection *members =
      message.written_receiver ? find_collection(checker, message.written_receiver) : NULL;
  if (members && members->type.kind == UML_TYPE_REFERENCE)
    return deliver_to_each(checker, &message, members);
  if (checker->problem.at)
    return NULL;
  return deliver(checker, &message, NULL);
}

static bool find_operation(TypeChecker *checker, const Syntax *call, Invocation *message) {
  *message = (Invocation){.whole = call, .receiver = checker->self};
  if (!split_message(checker, call, message))
    return false;
  if (message->written_receiver)
    message->receiver = check_receiver(checker, message);
  const UmlClass *class = message->receiver ? message->receiver->type.referent : NULL;
  const char *name = message->callee->name;
  message->signal = message->receiver ? find_signal(checker->symbols, class, name) : NULL;
  if (!message->signal) {
    undeclared(checker, message->callee,
               names_suggest(checker->symbols->members->features, class, name));
    return false;
  }
  return message->signal->result.kind != UML_TYPE_OPAQUE ||
         not_understood(checker, message->callee, "'%s' has no result that is modelled", name);
}

const UmlSignal *called_operation(TypeChecker *checker, const Syntax *syntax) {
  if (checker->mode != CHECK_BEHAVIOR || syntax->kind != SYNTAX_CALL)
    return NULL;
  /* Where nothing declares the word, looking for its receiver would only choose in vain. */
  if (!names_find(checker->symbols->signals->by_name, NULL, syntax->parts.items[0]->name))
    return NULL;
  Invocation message;
  const bool is_found = find_operation(checker, syntax, &message);
  checker->problem = (Problem){0};
  return is_found ? message.signal : NULL;
}

const ActionStmt *check_call(TypeChecker *checker, const Syntax *call, const ActionExpr *target) {
  Invocation message = {.whole = call};
  return split_message(checker, call, &message) ? deliver(checker, &message, target) : NULL;
}

/* Each parameter stands for its argument. */
const ActionExpr *check_query(TypeChecker *caller, const Syntax *call) {
  Invocation message;
  if (!find_operation(caller, call, &message))
    return NULL;
  if (!message.signal->method.text && is_queued(caller, &message))
    return not_understood(caller, call, "a call must come first in a statement, value or test");
  const UmlSignal *method = find_method(caller, &message);
  if (!method || !check_count(caller, &message))
    return NULL;
  TypeChecker checker = method_checker(caller, method, message.receiver);
  checker.mode = caller->mode == CHECK_BEHAVIOR ? CHECK_GUARD : caller->mode;
  for (guint i = 0; i < method->parameters.len; i++) {
    const guint choices = caller->choices;
    const guint before = caller->resolver->quota->operations;
    const ActionExpr *argument = check_argument(caller, &message, i);
    if (caller->choices != choices)
      return reject(caller, call, "put the chosen argument in a variable first");
    if (!argument)
      return NULL;
    const bool is_opaque = message.signal->parameters.items[i]->type.kind == UML_TYPE_OPAQUE;
    bind_variable(&checker, method->parameters.items[i]->name, is_opaque ? NULL : argument,
                  caller->resolver->quota->operations - before);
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
