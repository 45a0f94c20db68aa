/* Binds the messages of a scenario to signals, and their arguments to patterns. */
#include "uml/resolve/checker.h"
#include "uml/resolve/scenario.h"

#include <string.h>

/* As in `2:`, `1.2a :` or `3.`; also `x =` before a call. */
static const char *skip_prefix(const char *label) {
  label += strspn(label, " \t");
  if (g_ascii_isdigit(*label)) {
    const char *end = label + strspn(label, "0123456789.");
    const bool ends_with_dot = end[-1] == '.' && *end == ' ';
    end += g_ascii_islower(*end) && end[1] == ':';
    end += strspn(end, " ");
    if (*end == ':' || ends_with_dot)
      label = end + (*end == ':');
  }
  const char *equals = find_unbracketed(label, "=");
  return *equals && equals[1] != '=' && strchr(equals, '(') ? equals + 1 : label;
}

Signature message_signature(const Resolver *resolver, const UmlMessage *message) {
  const char *label = message->signature.name;
  if (label && !names_find(resolver->signals, NULL, label))
    label = skip_prefix(label);
  return split_signature(resolver, label);
}

static const UmlClass *receiver_class(const UmlMessage *message) {
  return message->receiver && !is_played(message->receiver)
             ? object_class(message->receiver->object)
             : NULL;
}

static UmlSignal *find_named(const Resolver *resolver, const UmlMessage *message,
                             const char *name) {
  const UmlClass *class = message->receiver ? object_class(message->receiver->object) : NULL;
  UmlSignal *signal = find_signal(resolver, class, name);
  return signal ? signal : find_signal(resolver, NULL, name);
}

/* Diagrams often start a label with a capital. */
static UmlSignal *find_with_other_initial(const Resolver *resolver, const UmlMessage *message,
                                          const char *name) {
  g_autofree char *other = g_strdup(name);
  *other = g_ascii_isupper(*other) ? g_ascii_tolower(*other) : g_ascii_toupper(*other);
  UmlSignal *signal = find_named(resolver, message, other);
  if (signal)
    diagnose_assumption(resolver->diagnostics, message->place,
                        "the message '%s' is taken to be '%s'", name, other);
  return signal;
}

static UmlSignal *declare_signal(Resolver *resolver, const UmlMessage *message, const char *name) {
  const UmlClass *receiver = receiver_class(message);
  const bool has_active_sender = message->sender && !is_played(message->sender);
  const char *meant = names_suggest(resolver->taken, receiver, name);
  if (!meant && (receiver || has_active_sender))
    meant = names_suggest(resolver->signals, NULL, name);
  if (meant)
    add_suggestion(resolver,
                   diagnose_error(resolver->diagnostics, message->place,
                                  "the message '%s' names no signal or operation", name),
                   meant);
  else if (receiver || has_active_sender)
    diagnose_warning(resolver->diagnostics, message->place,
                     "the message '%s' names nothing that the design sends or takes", name);
  UmlSignal *signal = names_find(resolver->unknown, NULL, name);
  if (!signal) {
    signal = uml_add_signal(resolver->model, name, message->place);
    signal->is_assumed = true;
    names_add(resolver->unknown, NULL, signal->name, signal);
  }
  return signal;
}

static void bind_signal(Resolver *resolver, UmlMessage *message, const char *name) {
  UmlSignal *signal = canonical(resolver, message->signature.signal);
  const UmlClass *receiver = receiver_class(message);
  if (signal && receiver && !class_takes(resolver, receiver, signal) &&
      names_find(resolver->taken, receiver, signal->name))
    signal = names_find(resolver->taken, receiver, signal->name);
  /* No machine says whether a played lifeline takes a signal or a call, but its reply does. */
  if (!signal && message->receiver && !receiver)
    signal = names_find(resolver->drawn, message->receiver, name);
  if (!signal)
    signal = find_named(resolver, message, name);
  if (!signal && name)
    signal = find_with_other_initial(resolver, message, name);
  message->signature.signal = signal ? signal : declare_signal(resolver, message, shown(name));
}

static bool is_wildcard(const char *text, const char *parameter) {
  static const char *const wildcards[] = {"", "_", "-", "*", "?", "...", NULL};
  return g_strv_contains(wildcards, text) || g_strcmp0(text, parameter) == 0;
}

/* `text` may be `name = value`, which moves `*index` to that parameter. */
static const char *skip_parameter_name(const Resolver *resolver, const UmlSignal *signal,
                                       const char *text, guint *index) {
  const char *sign = find_unbracketed(text, "=");
  const char *name =
      tidy_name(resolver->scratch, arena_strndup(resolver->scratch, text, (gsize)(sign - text)));
  for (guint i = 0; *sign && sign[1] != '=' && i < signal->parameters.len; i++) {
    if (g_strcmp0(signal->parameters.items[i]->name, name) == 0) {
      *index = i;
      return sign + 1 + strspn(sign + 1, " ");
    }
  }
  return text;
}

static Checker argument_checker(Resolver *resolver, const UmlInteraction *interaction,
                                const UmlMessage *message, const char *text) {
  return (Checker){.resolver = resolver,
                   .mode = CHECK_CONSTANT,
                   .text = text,
                   .place = {message->place.file, message->place.line, 0},
                   .subject = arena_printf(resolver->scratch, "an argument of the message '%s'",
                                           message->signature.signal->name),
                   .interaction = interaction};
}

/* Where a message lists all its arguments out of order, their types may still tell them apart. */
static guint place_by_type(const Checker *checker, const UmlMessage *message, guint index) {
  const UmlAttributeList *parameters = &message->signature.signal->parameters;
  guint fits = 0;
  guint fitting = index;
  for (guint i = 0; i < parameters->len; i++) {
    Checker trial = *checker;
    gint32 value = 0;
    if (!evaluate_constant(&trial, parameters->items[i]->type, &value))
      continue;
    if (i == index)
      return index;
    fits++;
    fitting = i;
  }
  if (fits != 1 || !message->patterns.items[fitting].is_any)
    return index;
  diagnose_assumption(checker->resolver->diagnostics, message->place,
                      "'%s' in the message '%s' is out of order; it is taken for '%s'",
                      checker->text, message->signature.signal->name,
                      parameters->items[fitting]->name);
  return fitting;
}

static void bind_pattern(Resolver *resolver, const UmlInteraction *interaction, UmlMessage *message,
                         const char *text, guint index) {
  const UmlSignal *signal = message->signature.signal;
  if (!message->is_reply)
    text = skip_parameter_name(resolver, signal, text, &index);
  const UmlAttribute *parameter = message->is_reply ? NULL : signal->parameters.items[index];
  if ((parameter ? parameter->type : signal->result).kind == UML_TYPE_OPAQUE ||
      is_wildcard(text, parameter ? parameter->name : NULL))
    return;
  Checker checker = argument_checker(resolver, interaction, message, text);
  if (parameter && message->arguments.len == signal->parameters.len)
    index = place_by_type(&checker, message, index);
  UmlPattern *pattern = &message->patterns.items[index];
  pattern->is_any = !evaluate_constant(
      &checker, parameter ? signal->parameters.items[index]->type : signal->result,
      &pattern->value);
  report_problem(&checker, NULL, "matches any value");
  if (parameter && !pattern->is_any && message->sender && !is_played(message->sender))
    survey_pattern(resolver, signal->parameters.items[index], pattern->value);
}

static void bind_patterns(Resolver *resolver, const UmlInteraction *interaction,
                          UmlMessage *message, StringList texts) {
  if (message->arguments.len > 0)
    texts = (StringList){0};
  FOR_EACH (const UmlExpression argument, message->arguments) {
    const char *text = tidy_name(resolver->scratch, argument.text);
    LIST_PUSH(resolver->scratch, texts, text ? text : "");
  }
  const UmlSignal *signal = message->signature.signal;
  const guint wanted =
      message->is_reply ? signal->result.kind != UML_TYPE_OPAQUE : signal->parameters.len;
  if (texts.len > wanted && !message->is_reply && !signal->is_assumed)
    diagnose_error(resolver->diagnostics, message->place,
                   "the message '%s' has %u argument%s, but takes %u", signal->name, texts.len,
                   texts.len == 1 ? "" : "s", wanted);
  for (guint i = 0; texts.len > 0 && i < wanted; i++)
    LIST_PUSH(resolver->arena, message->patterns, ((UmlPattern){.is_any = true}));
  for (guint i = 0; i < MIN(texts.len, wanted); i++)
    bind_pattern(resolver, interaction, message, texts.items[i], i);
}

typedef LIST(UmlMessage *) MessageList;

/* The latest call that the reply can answer, which is then answered. */
static UmlSignal *answer(MessageList *calls, const UmlMessage *reply, const UmlSignal *operation) {
  for (guint i = calls->len; i-- > 0;) {
    const UmlMessage *call = calls->items[i];
    if (call->sender == reply->receiver && call->receiver == reply->sender &&
        (!operation || g_str_equal(call->signature.signal->name, operation->name))) {
      calls->len--;
      memmove(calls->items + i, calls->items + i + 1, (calls->len - i) * sizeof(UmlMessage *));
      return call->signature.signal;
    }
  }
  return NULL;
}

/* A reply that names a signal, or answers no call, is a message like any other. One
 * that names nothing else is named after its result. */
static void bind_reply(const Resolver *resolver, MessageList *calls, UmlMessage *reply,
                       Signature *signature) {
  UmlSignal *named = canonical(resolver, reply->signature.signal);
  if (!named && reply->sender)
    named = find_signal(resolver, object_class(reply->sender->object), signature->name);
  UmlSignal *answered = !named || named->is_operation ? answer(calls, reply, named) : NULL;
  if (answered && !named && signature->name && signature->arguments.len == 0)
    LIST_PUSH(resolver->scratch, signature->arguments, signature->name);
  reply->signature.signal = answered ? answered : named;
  reply->is_reply = reply->signature.signal && reply->signature.signal->is_operation;
}

/* False for one that says nothing, such as the dashed arrow after a signal. */
static bool bind_message(Resolver *resolver, const UmlInteraction *interaction, MessageList *calls,
                         UmlMessage *message) {
  Signature signature = message_signature(resolver, message);
  const bool was_reply = message->is_reply;
  if (was_reply)
    bind_reply(resolver, calls, message, &signature);
  if (!message->signature.signal && !signature.name) {
    diagnose_assumption(resolver->diagnostics, message->place, "%s; it is left out",
                        was_reply ? "a reply answers no call" : "a message has no name");
    return false;
  }
  if (!message->is_reply)
    bind_signal(resolver, message, signature.name);
  if (!message->is_reply && message->signature.signal->is_operation)
    LIST_PUSH(resolver->scratch, *calls, message);
  bind_patterns(resolver, interaction, message, signature.arguments);
  return true;
}

/* In the order drawn, since a reply looks back for its call. */
void bind_messages(Resolver *resolver, UmlInteraction *interaction) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  MessageList calls = {0};
  const FragmentList fragments = all_fragments(resolver, interaction);
  interaction->messages.len = 0;
  FOR_EACH (UmlFragment *fragment, fragments) {
    UmlMessage *message = fragment->message;
    if (message && g_hash_table_add(seen, message) &&
        bind_message(resolver, interaction, &calls, message))
      LIST_PUSH(resolver->arena, interaction->messages, message);
    if (message && !message->signature.signal)
      *fragment = (UmlFragment){.kind = UML_SEQ, .place = fragment->place};
  }
  guint kept = 0;
  FOR_EACH (const UmlOrdering ordering, interaction->orderings) {
    if (ordering.before->kind != UML_SEQ && ordering.after->kind != UML_SEQ)
      interaction->orderings.items[kept++] = ordering;
  }
  interaction->orderings.len = kept;
}

void bind_listed_signals(Resolver *resolver, UmlFragment *fragment) {
  const UmlSignalRefList listed = fragment->signals;
  fragment->signals = (UmlSignalRefList){0};
  FOR_EACH (UmlSignalRef reference, listed) {
    reference.signal = canonical(resolver, reference.signal);
    const char *name =
        reference.signal ? reference.signal->name : split_signature(resolver, reference.name).name;
    const ElementList *meanings = names_all(resolver->signals, NULL, name);
    if (meanings->len == 0)
      meanings = names_all(resolver->unknown, NULL, name);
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
    const char *meant = names_suggest(resolver->signals, NULL, name);
    add_suggestion(resolver,
                   (meant ? diagnose_error : diagnose_warning)(
                       resolver->diagnostics, fragment->place,
                       "'%s' in the list of the %s fragment names no signal or operation",
                       shown(name), fragment->kind == UML_IGNORE ? "ignore" : "consider"),
                   meant);
  }
}
