#include "uml/resolve/actions/receivers.h"

#include "uml/resolve/actions/assumptions.h"
#include "uml/resolve/actions/names.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/actions/parameters.h"

bool is_port(const ActionExpr *receiver) {
  return receiver->kind == ACTION_ATTRIBUTE && receiver->attribute->is_port;
}

bool is_drawn(const TypeChecker *checker, const Invocation *message) {
  return names_find(checker->symbols->mentions->messages, NULL, message->callee->name) != NULL;
}

static const char *suggest_signal(const TypeChecker *checker, const UmlClass *class,
                                  const char *name) {
  const Symbols *symbols = checker->symbols;
  const char *meant = names_suggest(symbols->triggers->taken, class, name);
  if (!meant)
    meant = names_suggest(symbols->members->features, class, name);
  return meant ? meant : names_suggest(symbols->signals->declared, NULL, name);
}

static bool declare_or_give_up(TypeChecker *checker, Invocation *message, const char *meant) {
  const char *name = message->callee->name;
  if (meant || !(message->is_explicit || is_drawn(checker, message)))
    return undeclared(checker, message->callee, meant);
  message->signal =
      add_implicit_signal(checker->resolver, checker->round->signals, name, checker->place);
  checker->round->inferences++;
  return true;
}

/* In `open / open()`, the effect is what the event asks for, not the event again. */
static bool echoes_trigger(const TypeChecker *checker, const UmlSignal *signal) {
  const UmlTriggerList triggers = triggers_in_scope(checker);
  FOR_EACH (const UmlTrigger *trigger, triggers) {
    if (trigger->message.signal == signal)
      return true;
  }
  return false;
}

static UmlObject *only_taker(const TypeChecker *checker, const char *name, guint *count) {
  const Symbols *symbols = checker->symbols;
  UmlObject *found = NULL;
  *count = 0;
  FOR_EACH (const UmlClass *class, *names_all(symbols->triggers->takers, NULL, name)) {
    const ElementList *objects = objects_of(symbols->objects, class);
    if (objects->len > 0 && objects->items[0] != found) {
      found = objects->items[0];
      *count += objects->len;
    }
  }
  const UmlSignal *signal = names_find(symbols->signals->declared, NULL, name);
  if (*count == 0 && signal && signal->generals.len > 0) {
    FOR_EACH (UmlObject *object, checker->resolver->model->objects) {
      if (class_takes(symbols->triggers, object_class(object), signal)) {
        found = object;
        ++*count;
      }
    }
  }
  return *count == 1 ? found : NULL;
}

static bool address_to_self(TypeChecker *checker, Invocation *message) {
  message->receiver = checker->self;
  message->signal = find_signal(checker->symbols, checker->class, message->callee->name);
  const bool is_reception = names_find(checker->symbols->members->features, checker->class,
                                       message->callee->name) != NULL;
  const bool is_code = message->has_brackets || (!checker->is_name && !message->signal->is_assumed);
  if (message->is_explicit || message->signal->is_operation ||
      (is_code && (is_reception || !echoes_trigger(checker, message->signal))))
    return true;
  return not_understood(checker, message->callee, "to send '%s' to itself, write 'send %s'",
                        message->callee->name, message->callee->name);
}

/* To itself if it takes the message, else to the only object that does, else outside. */
static bool address_by_name(TypeChecker *checker, Invocation *message) {
  const Symbols *symbols = checker->symbols;
  const char *name = message->callee->name;
  const UmlSignal *declared = names_find(symbols->signals->declared, NULL, name);
  if (names_find(symbols->members->features, checker->class, name) ||
      names_find(symbols->triggers->taken, checker->class, name) ||
      (declared && class_takes(symbols->triggers, checker->class, declared)))
    return address_to_self(checker, message);
  guint takers = 0;
  const UmlObject *taker = only_taker(checker, name, &takers);
  message->signal = find_signal(symbols, taker ? object_class(taker) : NULL, name);
  const bool is_sendable =
      message->signal && !message->signal->is_operation && !message->signal->is_assumed;
  if (!message->signal) {
    const char *meant = message->has_brackets
                            ? names_suggest(symbols->members->features, checker->class, name)
                            : NULL;
    if (message->is_explicit)
      meant = suggest_signal(checker, checker->class, name);
    if (!declare_or_give_up(checker, message, meant))
      return false;
  } else if (!taker && !is_sendable && !message->is_explicit && !is_drawn(checker, message)) {
    return not_understood(checker, message->callee, "it does not say to which object");
  }
  const UmlObject *receiver = taker ? taker : checker->resolver->model->environment;
  message->receiver = new_object_literal(checker, receiver);
  Diagnostic *assumption = diagnose_assumption(
      checker->resolver->diagnostics, place_of(checker, message->whole),
      "'%s' in %s names no receiver; it goes to '%s', %s", name, checker->subject, receiver->name,
      taker    ? "the only object that takes it"
      : takers ? "since several objects take it"
               : "since no object takes it");
  concern_text(checker, assumption, CONCERN_RECEIVER, message->whole);
  return true;
}

/* `items.clear()` may be another language's, even if some machine takes `clear`. */
const ActionExpr *check_receiver(TypeChecker *checker, const Invocation *message) {
  const Syntax *receiver = message->written_receiver;
  const UmlAttribute *attribute =
      receiver->kind == SYNTAX_NAME
          ? names_find(checker->symbols->members->attributes, checker->class, receiver->name)
          : NULL;
  const bool is_collection =
      attribute && attribute->length > 0 && attribute->type.kind != UML_TYPE_REFERENCE;
  const bool is_taken =
      names_find(checker->symbols->triggers->takers, NULL, message->callee->name) != NULL;
  return check_owner(checker, receiver, message->is_explicit || (is_taken && !is_collection));
}

/* The signal of this name that an object at the far end of `port` takes, or NULL. */
static UmlSignal *find_signal_beyond(const Symbols *symbols, const Links *links,
                                     const UmlClass *class, const UmlAttribute *port,
                                     const char *name) {
  FOR_EACH (const UmlObject *object, *objects_of(symbols->objects, class)) {
    const PeerList *peers = peers_of(links, object);
    for (guint i = 0; i < peers->len; i++) {
      const Peer *peer = &peers->items[i];
      UmlSignal *signal = names_find(symbols->triggers->taken, peer->far_port, name);
      if (!signal)
        signal = names_find(symbols->triggers->taken, object_class(peer->object), name);
      if (signal && peer->port == port)
        return signal;
    }
  }
  return NULL;
}

bool address_message(TypeChecker *checker, Invocation *message) {
  if (!message->written_receiver)
    return address_by_name(checker, message);
  message->receiver = check_receiver(checker, message);
  if (!message->receiver)
    return false;
  const char *name = message->callee->name;
  const UmlClass *class = message->receiver->type.referent;
  if (is_port(message->receiver))
    message->signal = find_signal_beyond(checker->symbols, checker->round->links, checker->class,
                                         message->receiver->attribute, name);
  if (!message->signal)
    message->signal = find_signal(checker->symbols, class, name);
  if (message->signal)
    return true;
  const bool may_be_library = is_port(message->receiver) && !message->is_explicit;
  return declare_or_give_up(checker, message,
                            may_be_library ? NULL : suggest_signal(checker, class, name));
}
