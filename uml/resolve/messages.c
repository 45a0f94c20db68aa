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

static bool is_wildcard(const char *text, const char *parameter, UmlType type) {
  static const char *const wildcards[] = {"", "_", "-", "*", "?", "...", NULL};
  return g_strv_contains(wildcards, text) || g_strcmp0(text, parameter) == 0 ||
         (type.kind != UML_TYPE_REFERENCE && g_strcmp0(text, type.name) == 0);
}

/* NULL unless a reader could take the argument for a variable. */
static const char *variable_in(const Resolver *resolver, const char *text, UmlType type) {
  const bool is_name = parse_expression(resolver->scratch, text)->kind == SYNTAX_NAME;
  return is_name && !is_wildcard(text, NULL, type) ? arena_strdup(resolver->arena, text) : NULL;
}

/* What follows `sign` if that is a lone `=` or `:`, or `=>`; else NULL. */
static const char *after_sign(const char *sign) {
  if ((*sign != '=' && *sign != ':') || sign[1] == *sign)
    return NULL;
  sign += sign[1] == '>' || sign[1] == '=' ? 2 : 1;
  return sign + strspn(sign, " ");
}

/* `text` may be `name = value` or `name: value`, which moves `*index` to that parameter. */
static const char *skip_parameter_name(const Resolver *resolver, const UmlSignal *signal,
                                       const char *text, guint *index) {
  const char *sign = find_unbracketed(text, "=:");
  const char *name =
      tidy_name(resolver->scratch, arena_strndup(resolver->scratch, text, (gsize)(sign - text)));
  for (guint i = 0; after_sign(sign) && i < signal->parameters.len; i++) {
    if (g_strcmp0(signal->parameters.items[i]->name, name) == 0) {
      *index = i;
      return after_sign(sign);
    }
  }
  return text;
}

/* The value in a reply's label, such as `2: x = true`, `verify : true` or `return true`. */
static const char *skip_to_result(const char *text) {
  for (;;) {
    const char *sign = text;
    while (g_ascii_isalnum(*sign) || (*sign && strchr("_. ", *sign)))
      sign++;
    if (!after_sign(sign))
      return g_str_has_prefix(text, "return ") ? text + strlen("return ") : text;
    text = after_sign(sign);
  }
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
  text = message->is_reply ? skip_to_result(text)
                           : skip_parameter_name(resolver, signal, text, &index);
  const UmlAttribute *parameter = message->is_reply ? NULL : signal->parameters.items[index];
  const UmlType type = parameter ? parameter->type : signal->result;
  if (type.kind == UML_TYPE_OPAQUE)
    return;
  if (is_wildcard(text, parameter ? parameter->name : NULL, type)) {
    message->patterns.items[index].name = variable_in(resolver, text, type);
    return;
  }
  Checker checker = argument_checker(resolver, interaction, message, text);
  if (parameter && message->arguments.len == signal->parameters.len)
    index = place_by_type(&checker, message, index);
  UmlPattern *pattern = &message->patterns.items[index];
  pattern->is_any = !evaluate_constant(
      &checker, parameter ? signal->parameters.items[index]->type : signal->result,
      &pattern->value);
  if (report_problem(&checker, NULL, "matches any value"))
    pattern->name = variable_in(resolver, text, type);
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

static bool is_literal(const Resolver *resolver, const char *text) {
  const Syntax *syntax = parse_expression(resolver->scratch, text + (*text == '-'));
  return syntax->kind == SYNTAX_NUMBER || g_str_equal(text, "true") || g_str_equal(text, "false") ||
         names_find(resolver->literals, NULL, text);
}

/* `verify(1) : true` has it at the end. A label that does not name the operation is the result;
 * beside a signature it may be stale, and counts only if it is plainly a value. */
static const char *result_in_label(const Resolver *resolver, const UmlMessage *reply,
                                   const Signature *signature, bool is_named) {
  const char *label = tidy_name(resolver->scratch, reply->signature.name);
  const char *open = label ? strchr(label, '(') : NULL;
  if (open) {
    const char *colon = find_unbracketed(open, ":");
    if (after_sign(colon))
      return after_sign(colon);
  }
  if (!signature->name || signature->arguments.len > 0)
    return NULL;
  return !is_named || is_literal(resolver, skip_to_result(signature->name)) ? signature->name
                                                                            : NULL;
}

/* A reply that names a signal, or answers no call, is a message like any other. */
static void bind_reply(const Resolver *resolver, Calls *calls, UmlMessage *reply,
                       Signature *signature) {
  UmlSignal *named = canonical(resolver, reply->signature.signal);
  if (!named && reply->sender)
    named = find_signal(resolver, object_class(reply->sender->object), signature->name);
  UmlSignal *answered =
      !named || named->is_operation ? answer(resolver, calls, reply, named) : NULL;
  reply->signature.signal = answered ? answered : named;
  reply->is_reply = reply->signature.signal && reply->signature.signal->is_operation;
  const char *result =
      reply->is_reply ? result_in_label(resolver, reply, signature, named != NULL) : NULL;
  if (result && !(named && g_str_equal(result, named->name))) {
    signature->arguments = (StringList){0};
    LIST_PUSH(resolver->scratch, signature->arguments, result);
  }
}

/* False for one that says nothing, such as the dashed arrow after a signal. */
static bool bind_message(Resolver *resolver, const UmlInteraction *interaction, Calls *calls,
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
    LIST_PUSH(resolver->scratch, calls->all, ((Call){message, false}));
  bind_patterns(resolver, interaction, message, signature.arguments);
  return true;
}

typedef struct {
  Resolver *resolver;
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
        bind_message(binder->resolver, binder->interaction, calls, message))
      LIST_PUSH(binder->resolver->arena, binder->interaction->messages, message);
    if (message && !message->signature.signal)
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
void bind_messages(Resolver *resolver, UmlInteraction *interaction) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  all_fragments(resolver, interaction); /* cuts what is too deep */
  interaction->messages.len = 0;
  bind_operand(&(Binder){.resolver = resolver, .interaction = interaction, .seen = seen},
               &interaction->body, false);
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
