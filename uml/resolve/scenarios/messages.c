#include "uml/resolve/scenarios/messages.h"

#include "uml/resolve/fragments.h"
#include "uml/resolve/scenarios/arguments.h"

static const UmlClass *receiver_class(const UmlMessage *message) {
  return message->receiver && !is_played(message->receiver)
             ? object_class(message->receiver->object)
             : NULL;
}

static UmlSignal *find_named(const Symbols *symbols, const UmlMessage *message, const char *name) {
  const UmlClass *class = message->receiver ? object_class(message->receiver->object) : NULL;
  UmlSignal *signal = find_signal(symbols, class, name);
  return signal ? signal : find_signal(symbols, NULL, name);
}

/* Diagrams often start a label with a capital. */
static UmlSignal *find_with_other_initial(const Resolver *resolver, const Symbols *symbols,
                                          const UmlMessage *message, const char *name) {
  g_autofree char *other = g_strdup(name);
  *other = g_ascii_isupper(*other) ? g_ascii_tolower(*other) : g_ascii_toupper(*other);
  UmlSignal *signal = find_named(symbols, message, other);
  if (signal)
    diagnose_assumption(resolver->diagnostics, message->place,
                        "the message '%s' is taken to be '%s'", name, other);
  return signal;
}

static UmlSignal *declare_signal(const Resolver *resolver, const Symbols *symbols, Names *unknown,
                                 const UmlMessage *message, const char *name) {
  const UmlClass *receiver = receiver_class(message);
  const bool has_active_sender = message->sender && !is_played(message->sender);
  const char *meant = names_suggest(symbols->triggers->taken, receiver, name);
  if (!meant && (receiver || has_active_sender))
    meant = names_suggest(symbols->signals->by_name, NULL, name);
  if (meant)
    add_suggestion(resolver,
                   diagnose_error(resolver->diagnostics, message->place,
                                  "the message '%s' names no signal or operation", name),
                   meant);
  else if (receiver || has_active_sender)
    diagnose_warning(resolver->diagnostics, message->place,
                     "the message '%s' names nothing that the design sends or takes", name);
  UmlSignal *signal = names_find(unknown, NULL, name);
  if (!signal) {
    signal = uml_add_signal(resolver->model, name, message->place);
    signal->is_assumed = true;
    names_add(unknown, NULL, signal->name, signal);
  }
  return signal;
}

static void bind_signal(const Resolver *resolver, const Symbols *symbols, Names *unknown,
                        UmlMessage *message, const char *name) {
  UmlSignal *signal = canonical(symbols->declarations, message->signature.signal);
  const UmlClass *receiver = receiver_class(message);
  if (signal && receiver && !class_takes(symbols->triggers, receiver, signal) &&
      names_find(symbols->triggers->taken, receiver, signal->name))
    signal = names_find(symbols->triggers->taken, receiver, signal->name);
  /* No machine says whether a played lifeline takes a signal or a call, but its reply does. */
  if (!signal && message->receiver && !receiver)
    signal = names_find(symbols->mentions->replies, message->receiver, name);
  if (!signal)
    signal = find_named(symbols, message, name);
  if (!signal && name)
    signal = find_with_other_initial(resolver, symbols, message, name);
  message->signature.signal =
      signal ? signal : declare_signal(resolver, symbols, unknown, message, shown(name));
}

typedef struct {
  const UmlMessage *message;
  bool is_answered;
} Call;

typedef struct {
  LIST(Call) all;
  IntegerList answers; /* the positions of those that are answered, in the order of their replies */
} Calls;

/* The latest call that the reply can answer, which is then answered. */
static UmlSignal *answer(const Resolver *resolver, Calls *calls, const UmlMessage *reply,
                         const UmlSignal *operation) {
  for (guint i = calls->all.len; i-- > 0;) {
    const UmlMessage *call = calls->all.items[i].message;
    if (!calls->all.items[i].is_answered && call->sender == reply->receiver &&
        call->receiver == reply->sender &&
        (!operation || g_str_equal(call->signature.signal->name, operation->name))) {
      calls->all.items[i].is_answered = true;
      LIST_PUSH(resolver->scratch, calls->answers, (gint32)i);
      return call->signature.signal;
    }
  }
  return NULL;
}

/* UML 2.5.1, 17.4.3.1, replies. A reply that names a signal, or answers no call, is a message
 * like any other. */
static void bind_reply(const Resolver *resolver, const Symbols *symbols, Calls *calls,
                       UmlMessage *reply, Signature *signature) {
  UmlSignal *named = canonical(symbols->declarations, reply->signature.signal);
  if (!named && reply->sender)
    named = find_signal(symbols, object_class(reply->sender->object), signature->name);
  UmlSignal *answered =
      !named || named->is_operation ? answer(resolver, calls, reply, named) : NULL;
  reply->signature.signal = answered ? answered : named;
  reply->is_reply = reply->signature.signal && reply->signature.signal->is_operation;
  const char *result =
      reply->is_reply ? result_in_label(resolver, symbols, reply, signature, named != NULL) : NULL;
  if (result && !(named && g_str_equal(result, named->name))) {
    signature->arguments = (StringList){0};
    LIST_PUSH(resolver->scratch, signature->arguments, result);
  }
}

/* UML 2.5.1, 17.4.3.1, create and delete messages. NULL for any other, and for an arrow whose label
 * names a signal that its receiver takes. */
static UmlSignal *signal_of_life(const Resolver *resolver, const Symbols *symbols,
                                 const UmlMessage *message, const char *name) {
  const UmlObject *object = message->receiver ? message->receiver->object : NULL;
  if (!object ||
      (!message->has_no_signal && names_find(symbols->triggers->taken, object_class(object), name)))
    return NULL;
  if ((message->creates || g_strcmp0(name, "create") == 0) && object->is_created)
    return resolver->model->creation;
  return (message->deletes || g_strcmp0(name, "delete") == 0) && object_class(object)->is_created
             ? resolver->model->deletion
             : NULL;
}

/* False for one that says nothing, such as the dashed arrow after a signal. */
static bool bind_message(const Resolver *resolver, const Symbols *symbols, DataFlow *flow,
                         Names *unknown, const UmlInteraction *interaction, Calls *calls,
                         UmlMessage *message) {
  Signature signature = message_signature(resolver, symbols->signals, message);
  UmlSignal *of_life = signal_of_life(resolver, symbols, message, signature.name);
  if (of_life && signature.arguments.len > 0)
    diagnose_assumption(resolver->diagnostics, message->place,
                        "the arguments of a %s message are not compared", of_life->name);
  if (of_life) {
    message->signature.signal = of_life;
    message->is_reply = false;
    return true;
  }
  if (message->has_no_signal) {
    diagnose_assumption(resolver->diagnostics, message->place,
                        "no behaviour %s the receiver of this message, so it is left out",
                        message->creates ? "creates" : "deletes");
    return false;
  }
  const bool was_reply = message->is_reply;
  if (was_reply)
    bind_reply(resolver, symbols, calls, message, &signature);
  if (!message->signature.signal && !signature.name) {
    diagnose_assumption(resolver->diagnostics, message->place, "%s; it is left out",
                        was_reply ? "a reply answers no call" : "a message has no name");
    return false;
  }
  if (!message->is_reply)
    bind_signal(resolver, symbols, unknown, message, signature.name);
  if (!message->is_reply && message->signature.signal->is_operation)
    LIST_PUSH(resolver->scratch, calls->all, ((Call){message, false}));
  bind_patterns(resolver, symbols, flow, interaction, message, signature.arguments);
  return true;
}

typedef struct {
  const Resolver *resolver;
  const Symbols *symbols;
  DataFlow *flow;
  Names *unknown;
  UmlInteraction *interaction;
  GHashTable *seen;
  Calls calls;
} Binder;

/* A reply in one operand of an `alt`, or in a `break`, leaves its call open for what is drawn
 * in place of it. */
static void bind_operand(Binder *binder, const UmlOperand *operand, bool is_alternative) {
  Calls *calls = &binder->calls;
  const guint earlier_calls = calls->all.len;
  const guint earlier_answers = calls->answers.len;
  FOR_EACH (UmlFragment *fragment, operand->fragments) {
    UmlMessage *message = fragment->message;
    if (message && g_hash_table_add(binder->seen, message) &&
        bind_message(binder->resolver, binder->symbols, binder->flow, binder->unknown,
                     binder->interaction, calls, message))
      LIST_PUSH(binder->resolver->arena, binder->interaction->messages, message);
    /* The receiver's end of a delete message is its destruction. */
    if (message && (!message->signature.signal ||
                    (fragment->kind == UML_RECEIVE &&
                     message->signature.signal == binder->resolver->model->deletion)))
      *fragment = (UmlFragment){.kind = UML_SEQ, .place = fragment->place};
    for (guint i = 0; i < fragment->operands.len; i++)
      bind_operand(binder, fragment->operands.items[i],
                   fragment->kind == UML_BREAK ||
                       (fragment->kind == UML_ALT && i + 1 < fragment->operands.len));
  }
  while (is_alternative && calls->answers.len > earlier_answers) {
    const guint position = (guint)calls->answers.items[--calls->answers.len];
    calls->all.items[position].is_answered = position >= earlier_calls;
  }
}

/* In the order drawn, since a reply looks back for its call. */
void bind_messages(const Resolver *resolver, const Symbols *symbols, DataFlow *flow, Names *unknown,
                   UmlInteraction *interaction) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  all_fragments(resolver, interaction); /* cuts what is too deep */
  interaction->messages.len = 0;
  bind_operand(&(Binder){.resolver = resolver,
                         .symbols = symbols,
                         .flow = flow,
                         .unknown = unknown,
                         .interaction = interaction,
                         .seen = seen},
               &interaction->body, false);
  guint kept = 0;
  FOR_EACH (const UmlOrdering ordering, interaction->orderings) {
    if (ordering.before->kind != UML_SEQ && ordering.after->kind != UML_SEQ)
      interaction->orderings.items[kept++] = ordering;
  }
  interaction->orderings.len = kept;
}

/* UML 2.5.1, 17.6.3.4, the messages of `ignore` and `consider`. */
void bind_listed_signals(const Resolver *resolver, const Symbols *symbols, Names *unknown,
                         UmlFragment *fragment) {
  const UmlSignalRefList listed = fragment->signals;
  fragment->signals = (UmlSignalRefList){0};
  FOR_EACH (UmlSignalRef reference, listed) {
    reference.signal = canonical(symbols->declarations, reference.signal);
    const char *name = reference.signal
                           ? reference.signal->name
                           : split_signature(resolver, symbols->signals, reference.name).name;
    const ElementList *meanings = names_all(symbols->signals->by_name, NULL, name);
    if (meanings->len == 0)
      meanings = names_all(unknown, NULL, name);
    if (reference.signal) {
      LIST_PUSH(resolver->arena, fragment->signals, reference);
      continue;
    }
    for (guint i = 0; i < meanings->len; i++) {
      reference.signal = meanings->items[i];
      LIST_PUSH(resolver->arena, fragment->signals, reference);
    }
    if (meanings->len > 0)
      continue;
    const char *meant = names_suggest(symbols->signals->by_name, NULL, name);
    add_suggestion(resolver,
                   (meant ? diagnose_error : diagnose_warning)(
                       resolver->diagnostics, fragment->place,
                       "'%s' in the list of the %s fragment names no signal or operation",
                       shown(name), fragment->kind == UML_IGNORE ? "ignore" : "consider"),
                   meant);
  }
}
