/* Turns arrows into messages and their sends and receives. People draw both
 * replies and plain signals dashed, so a dashed arrow is a reply only where it
 * answers a call. */
#include "src/read/plantuml/look_alikes.h"
#include "src/read/plantuml/scenario.h"
#include "uml/faults.h"

#include <string.h>

/* Where the receiver has no such member, a signal of that name wins unless `is_call`. */
static UmlSignal *operation_named(Reader *reader, const UmlLifeline *receiver, const char *name,
                                  bool is_call) {
  UmlSignal *feature = find_member(reader->features, lifeline_class(reader, receiver), name);
  if (feature)
    return feature->is_operation ? feature : NULL;
  return !is_call && g_hash_table_contains(reader->signals, name)
             ? NULL
             : names_find(reader->features, NULL, name);
}

/* ---- Labels ---- */

/* `2: x = name(arguments) : result` */
typedef struct {
  const char *name;
  bool is_quoted;
  Line arguments, result; /* their texts may be NULL */
} Signature;

static Signature parse_signature(Arena *arena, Line label) {
  Signature signature = {0};
  const char *at = label.text;
  const char *after_number = at + strspn(at, "0123456789.");
  if (after_number > at && (*after_number == ':' || after_number[-1] == '.') &&
      !at_end(after_number + (*after_number == ':')))
    at = skip_blanks(after_number + (*after_number == ':'));
  const char *call = at;
  if (scan_name(arena, &call) && scan_text(&call, "=") && *call != '=' && strchr(call, '('))
    at = call;
  const char *name = scan_between(arena, &at, "\"", "\"");
  signature.is_quoted = name && (at_end(at) || *skip_blanks(at) == '(');
  if (!name) {
    const char *end = at + strcspn(at, "(:");
    name = line_slice(arena, label, at, end).text;
    at = end;
  }
  signature.name = markup_decode(arena, name);
  at = skip_blanks(at);
  const char *close = *at == '(' ? find_closing(at) : NULL;
  if (close) {
    signature.arguments = line_slice(arena, label, at + 1, close);
    at = close + 1;
  }
  if (scan_text(&at, ":"))
    signature.result = line_slice(arena, label, at, NULL);
  return signature;
}

static void add_arguments(Reader *reader, UmlMessage *message, Line text) {
  LineList arguments = text.text ? line_split(reader->arena, text, ",") : (LineList){0};
  while (arguments.len > 0 && !*LIST_LAST(arguments).text)
    arguments.len--;
  FOR_EACH (Line argument, arguments) {
    /* One that is left out keeps the place of those after it. */
    if (!*argument.text)
      argument.text = "_";
    LIST_PUSH(reader->arena, message->arguments, expression_of(reader, argument));
  }
}

/* ---- Calls and replies ---- */

/* A caller waits, so it has one open call at most; none if `operation` is NULL. */
static void set_open_call(Scenario *scenario, const UmlLifeline *caller, const UmlLifeline *callee,
                          UmlSignal *operation) {
  Call *call = ARENA_NEW(scenario->reader->arena, Call);
  *call = (Call){caller, callee, operation, g_hash_table_lookup(scenario->open_calls, caller),
                 scenario->pending.calls};
  g_hash_table_insert(scenario->open_calls, (gpointer)caller, call);
  scenario->pending.calls = call;
}

void rewind_pending(Scenario *scenario, Pending earlier) {
  for (const Call *call = scenario->pending.calls; call != earlier.calls; call = call->earlier)
    g_hash_table_insert(scenario->open_calls, (gpointer)call->caller, (gpointer)call->replaced);
  scenario->pending = earlier;
}

/* The operation that `message` is the reply of, or NULL. */
static UmlSignal *answered_operation(Scenario *scenario, const UmlMessage *message,
                                     const MessageLabel *label, const char *name, bool is_dashed) {
  const Call *call = g_hash_table_lookup(scenario->open_calls, message->receiver);
  UmlSignal *called = call && call->callee == message->sender ? call->operation : NULL;
  if (label->is_reply) {
    UmlSignal *named = operation_named(scenario->reader, message->sender, name, false);
    return named ? named : called;
  }
  if (!called || !is_dashed)
    return NULL;
  bool names_another =
      strcmp(name, called->name) != 0 && g_hash_table_contains(scenario->vocabulary->signals, name);
  return names_another ? NULL : called;
}

static void make_reply(Scenario *scenario, UmlMessage *message, UmlSignal *operation, Line label,
                       Signature signature) {
  Reader *reader = scenario->reader;
  message->is_reply = true;
  message->signature.name = operation->name;
  message->signature.signal = operation;
  set_open_call(scenario, message->receiver, NULL, NULL);
  const char *at = label.text;
  scan_keyword(&at, "return");
  Line result = line_slice(reader->arena, label, at, NULL);
  if (strcmp(signature.name, operation->name) == 0)
    result = signature.result.text ? signature.result : signature.arguments;
  const UmlType *type = &operation->result;
  if (type->name || type->referent || type->enumeration)
    add_arguments(reader, message, result);
}

/* Returns false if the arrow stands for no message. */
static bool name_message(Scenario *scenario, UmlMessage *message, const MessageLabel *label,
                         bool is_dashed) {
  Reader *reader = scenario->reader;
  Signature signature = parse_signature(reader->arena, label->text);
  UmlSignal *answered = answered_operation(scenario, message, label, signature.name, is_dashed);
  if (answered) {
    make_reply(scenario, message, answered, label->text, signature);
    return true;
  }
  if (label->is_reply) {
    diagnose_error(reader->diagnostics, message->place, "reply '%s' answers no operation",
                   signature.name);
    return false;
  }
  if (!*label->text.text || (is_dashed && is_keyword(label->text.text, "return"))) {
    diagnose_warning(reader->diagnostics, message->place,
                     "this arrow is left out: it has no name%s",
                     is_dashed ? ", and answers no call of an operation" : "");
    /* Elsewhere, such an arrow is mostly a return or a spacer. */
    if (!is_dashed && (is_within_claim(scenario) || scenario->interaction->is_forbidden))
      add_look_alike(
          reader->arena, &scenario->interaction->look_alikes, message->place,
          "this arrow is left out; did you mean to name its message, as in 'a -> b : NAME'?");
    return false;
  }
  UmlSignal *operation = operation_named(reader, message->receiver, signature.name, label->is_call);
  if (operation)
    set_open_call(scenario, message->sender, message->receiver, operation);
  message->signature.name = markup_decode(reader->arena, label->text.text);
  if (label->is_call && g_hash_table_contains(reader->signals, signature.name))
    message->signature.signal = operation;
  if (signature.is_quoted) {
    message->signature.name = signature.name;
    message->signature.signal =
        operation ? operation : g_hash_table_lookup(reader->signals, signature.name);
    add_arguments(reader, message, signature.arguments);
  }
  return true;
}

/* ---- Sends and receives ---- */

/* The message whose other end is drawn already, or NULL. */
static Ends *other_end(Scenario *scenario, const UmlMessage *wanted, const MessageLabel *label) {
  Ends *named = label->id ? g_hash_table_lookup(scenario->named_ends, label->id) : NULL;
  if (named && label->is_sent && !named->send)
    return named;
  if (!label->is_received)
    return NULL;
  for (GList *link = scenario->in_flight.head; link; link = link->next) {
    Ends *ends = link->data;
    if (named ? ends == named
              : ends->message->sender == wanted->sender &&
                    ends->message->receiver == wanted->receiver &&
                    strcmp(ends->label, label->text.text) == 0) {
      g_queue_delete_link(&scenario->in_flight, link);
      return ends;
    }
  }
  return NULL;
}

static UmlFragment *add_end(Scenario *scenario, UmlFragmentKind kind, UmlMessage *message,
                            Place place) {
  UmlLifeline *lifeline = kind == UML_SEND ? message->sender : message->receiver;
  if (!lifeline)
    return NULL;
  UmlFragment *event = add_event(scenario, kind, lifeline, place);
  event->message = message;
  return event;
}

/* The first message after `create` is the one that creates. */
static bool is_being_created(const Scenario *scenario, const UmlLifeline *lifeline) {
  if (!lifeline || lifeline->creation.line == 0)
    return false;
  FOR_EACH (const UmlMessage *message, scenario->interaction->messages) {
    if (message->receiver == lifeline && message->creates)
      return false;
  }
  return true;
}

static void add_message(Scenario *scenario, UmlLifeline *sender, UmlLifeline *receiver, Line line,
                        const MessageLine *drawn) {
  Reader *reader = scenario->reader;
  MessageLabel label = parse_message_label(reader->arena, drawn->label);
  const char *other_mark = find_stereotype(label.text.text);
  const char *stereotype = other_mark ? scan_stereotype(reader->arena, &other_mark) : NULL;
  if (stereotype) {
    suspect_stereotype(reader->arena, &scenario->interaction->look_alikes,
                       (Line){stereotype, line.place}, "received");
    uml_suspect_faults(reader->model, reader->diagnostics,
                       arena_printf(reader->arena, "<<%s>>", stereotype), line.place, false);
  }
  UmlMessage *message = ARENA_NEW(reader->arena, UmlMessage);
  *message = (UmlMessage){.signature.place = label.text.place,
                          .place = line.place,
                          .is_dashed = drawn->is_dashed,
                          .creates = is_being_created(scenario, receiver),
                          .deletes = drawn->destroys,
                          .sender = sender,
                          .receiver = receiver};
  Ends *ends = other_end(scenario, message, &label);
  if (!ends) {
    reader->model->counts.messages++;
    if (!name_message(scenario, message, &label, drawn->is_dashed))
      return;
    LIST_PUSH(reader->arena, scenario->interaction->messages, message);
    ends = ARENA_NEW(reader->arena, Ends);
    *ends = (Ends){.message = message, .label = label.text.text};
  }
  if (!label.is_received)
    ends->send = add_end(scenario, UML_SEND, ends->message, line.place);
  if (label.is_received || (!label.is_sent && !drawn->is_crossed))
    ends->receive = add_end(scenario, UML_RECEIVE, ends->message, line.place);
  else if (label.is_sent && !ends->receive)
    g_queue_push_tail(&scenario->in_flight, ends);
  if (drawn->anchor)
    g_hash_table_insert(scenario->anchors, (gpointer)drawn->anchor, ends);
  if (!label.id)
    return;
  const Ends *other = g_hash_table_lookup(scenario->named_ends, label.id);
  if (other && other != ends)
    diagnose_error(reader->diagnostics, line.place, "another message has the id '%s'", label.id);
  g_hash_table_insert(scenario->named_ends, (gpointer)label.id, ends);
}

/* ---- Activations, which only say where `return` goes ---- */

void activate(Scenario *scenario, UmlLifeline *lifeline) {
  Activation *activation = ARENA_NEW(scenario->reader->arena, Activation);
  *activation = scenario->last_message;
  activation->earlier = scenario->pending.activations;
  if (activation->callee == lifeline)
    scenario->pending.activations = activation;
}

void deactivate(Scenario *scenario, const UmlLifeline *lifeline) {
  const Activation *latest = scenario->pending.activations;
  if (latest && latest->callee == lifeline)
    scenario->pending.activations = latest->earlier;
}

void read_message(Scenario *scenario, Line line, const MessageLine *drawn) {
  Diagnostics *diagnostics = scenario->reader->diagnostics;
  UmlLifeline *sender = lifeline_of(scenario, &drawn->sender, line.place);
  if (drawn->is_two_way && !drawn->is_hidden)
    diagnose_assumption(
        diagnostics, line.place,
        "an arrow with two heads is read as a message from left to right, then one back");
  FOR_EACH (Declaration participant, drawn->receivers) {
    UmlLifeline *receiver = lifeline_of(scenario, &participant, line.place);
    if (drawn->is_hidden)
      continue;
    if (drawn->creates && receiver)
      receiver->creation = line.place;
    add_message(scenario, sender, receiver, line, drawn);
    if (drawn->is_two_way)
      add_message(scenario, receiver, sender, line, drawn);
    if (drawn->destroys && receiver)
      add_event(scenario, UML_DESTRUCTION, receiver, line.place);
    if (drawn->deactivates || (scenario->autoactivates && drawn->is_dashed))
      deactivate(scenario, sender);
    scenario->last_message = (Activation){.caller = sender, .callee = receiver};
    if (receiver && (drawn->activates || (scenario->autoactivates && !drawn->is_dashed)))
      activate(scenario, receiver);
  }
}

void read_return(Scenario *scenario, Line line, Line label) {
  const Activation *latest = scenario->pending.activations;
  Activation back = latest ? *latest : scenario->last_message;
  if (!back.callee) {
    diagnose_warning(scenario->reader->diagnostics, line.place,
                     "this 'return' is left out: there is no message to return from");
    return;
  }
  deactivate(scenario, back.callee);
  add_message(scenario, back.callee, back.caller, line,
              &(MessageLine){.is_dashed = true, .label = label});
}
