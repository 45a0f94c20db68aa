/* Lifelines, messages and their occurrences. */
#include "src/read/xmi/scene.h"

#include <string.h>

/* ---- Lifelines ---- */

/* A lifeline of a used interaction is the one outside that stands for the same. */
static UmlLifeline *find_outside(const Scene *scene, const char *name, const UmlAttribute *role) {
  FOR_EACH (UmlLifeline *lifeline, scene->interaction->lifelines) {
    if ((role && lifeline->represents == role) || (name && g_strcmp0(lifeline->name, name) == 0))
      return lifeline;
  }
  return NULL;
}

/* The object at that position of `role`, if slots give exactly one. */
static const UmlObject *object_at(const UmlModel *model, const UmlAttribute *role, guint position) {
  const UmlObject *found = NULL;
  FOR_EACH (const UmlObject *whole, model->objects) {
    FOR_EACH (const UmlSlot slot, whole->slots) {
      if (slot.attribute != role || position >= slot.objects.len)
        continue;
      if (found && found != slot.objects.items[position])
        return NULL;
      found = slot.objects.items[position];
    }
  }
  return found;
}

/* The object that a selector is, names, or gives the position of; else NULL. */
static const UmlObject *selected_object(Reader *reader, const Element *selector,
                                        const UmlAttribute *role) {
  const UmlObject *instance = element_made(peek(selector, "instance"), META_INSTANCE);
  const char *text = read_value(reader, selector).text;
  guint position = 0;
  if (instance || !text)
    return instance;
  if (role && parse_count(text, &position))
    return object_at(reader->model, role, position);
  FOR_EACH (const UmlObject *object, reader->model->objects) {
    if (g_strcmp0(object->name, text) == 0)
      return object;
  }
  return NULL;
}

static UmlLifeline *read_lifeline(Scene *scene, const Element *element) {
  Reader *reader = scene->reader;
  Element *represented = follow_optional(reader, element, "represents");
  UmlAttribute *role = attribute_of(represented);
  const char *name = element_name(element) ? element_name(element) : element_name(represented);
  const Element *selector = element_child(element, "selector");
  const UmlObject *selected = selected_object(reader, selector, role);
  if (selected && selected->name) {
    name = selected->name;
    role = NULL;
  } else {
    selected = NULL;
  }
  /* The resolver selects among the members of a population. */
  const char *position = selected ? NULL : read_value(reader, selector).text;
  const bool is_member = position && role && role->name &&
                         (role->length > 1 || role->length_text.text || role->lower > 1);
  if (is_member)
    name = arena_printf(reader->scratch, "%s[%s]", role->name, position);
  UmlLifeline *lifeline = scene->outer ? find_outside(scene, name, is_member ? NULL : role) : NULL;
  if (lifeline)
    return lifeline;
  lifeline =
      uml_add_lifeline(reader->model, scene->interaction, keep(reader, name), element->place);
  lifeline->represents = role;
  const UmlObject *object = selected ? selected : element_made(represented, META_INSTANCE);
  if (object && object->name)
    lifeline->name = object->name;
  UmlClass *context = element_made(element_ancestor(scene->source, META_CLASS), META_CLASS);
  if (role || object)
    lifeline->type = role ? role->type : object->type;
  else if (class_of(reader, represented))
    lifeline->type = (UmlType){.name = keep(reader, element_name(represented)),
                               .referent = class_of(reader, represented)};
  else if (context && (g_strcmp0(name, "self") == 0 || g_strcmp0(name, "this") == 0))
    lifeline->type = (UmlType){.name = context->name, .referent = context};
  if (refers(element, "decomposedAs"))
    assume(reader, element, "its decomposition is left out");
  if (position && !is_member)
    assume(reader, element, "its selector is left out");
  return lifeline;
}

void read_lifelines(Scene *scene) {
  const ElementList lifelines = follow_all(scene->reader, scene->source, "lifeline");
  FOR_EACH (Element *lifeline, lifelines)
    g_hash_table_insert(scene->lifelines, lifeline, read_lifeline(scene, lifeline));
}

UmlLifelineList read_covered(Scene *scene, const Element *fragment) {
  UmlLifelineList covered = {0};
  const ElementList elements = follow_all(scene->reader, fragment, "covered");
  FOR_EACH (const Element *element, elements) {
    UmlLifeline *lifeline = g_hash_table_lookup(scene->lifelines, element);
    if (lifeline)
      LIST_PUSH(scene->reader->model->arena, covered, lifeline);
    else if (!element_has_quirk(fragment, QUIRK_PARTIAL_EXPORT))
      refuse(scene->reader, fragment, "it covers %s, which is no lifeline of %s",
             element_describe(element), element_describe(scene->source));
  }
  return covered;
}

/* ---- Gates ---- */

static const Element *message_at_gate(const Scene *scene, const Element *gate) {
  const Element *message = g_hash_table_lookup(scene->sends, gate);
  return message ? message : g_hash_table_lookup(scene->receives, gate);
}

/* UML 2.5.1, 17.12.11: gates match by name, which is by default that of their message. */
static const char *gate_name(const Scene *scene, const Element *gate, bool by_message) {
  return element_name(gate) && !by_message ? element_name(gate)
                                           : element_name(message_at_gate(scene, gate));
}

/* The message that goes on from a gate of `holder` that matches `gate`, if it is read already. */
static UmlMessage *beyond_gate(const Scene *scene, const Element *gate, const Scene *other,
                               const Element *holder, GHashTable *ends, bool by_message) {
  const char *name = gate_name(scene, gate, by_message);
  FOR_EACH (const Element *match, holder->children) {
    const Element *message = g_hash_table_lookup(ends, match);
    if (match->meta == META_GATE && message && g_hash_table_contains(other->messages, message) &&
        (match == gate || g_strcmp0(name, gate_name(other, match, by_message)) == 0))
      return g_hash_table_lookup(other->messages, message);
  }
  return NULL;
}

/* The two halves of a message that passes a gate are one message. Tools name the gates of a use
 * as they please, so there the names of the halves may tell instead. */
static UmlMessage *other_half(const Scene *scene, const Element *end, bool is_send) {
  if (!element_is(end, META_GATE))
    return NULL;
  const bool is_formal = end->parent == scene->source;
  const Scene *other = is_formal ? scene->outer : scene;
  if (!other || (!is_formal && end->parent->meta != META_COMBINED_FRAGMENT))
    return NULL;
  const Element *holder = is_formal ? scene->use : end->parent;
  GHashTable *ends = is_send ? other->receives : other->sends;
  UmlMessage *message = beyond_gate(scene, end, other, holder, ends, false);
  if (message || !is_formal)
    return message;
  message = beyond_gate(scene, end, other, holder, ends, true);
  if (!message)
    assume(scene->reader, end, "no gate of %s matches it, so its message is %s",
           element_describe(holder), is_send ? "found" : "lost");
  return message;
}

/* ---- Messages ---- */

/* Before UML 2.4 the events of the two occurrences name the signal or operation. */
static const Element *find_signature(Reader *reader, const Element *message) {
  const Element *signature = follow_optional(reader, message, "signature");
  if (!signal_of(signature))
    signature = peek(peek(message, "receiveEvent"), "event");
  return signal_of(signature) ? signature : peek(peek(message, "sendEvent"), "event");
}

static void read_arguments(Reader *reader, const Element *element, UmlMessage *message) {
  const ElementList arguments = element_children(element, "argument");
  FOR_EACH (const Element *argument, arguments) {
    UmlExpression value = read_value(reader, argument);
    if (!value.text)
      value.text = "_";
    /* StarUML has one text for them all. */
    g_auto(GStrv) parts = g_strsplit(value.text, ",", strpbrk(value.text, "([{\"") ? 1 : -1);
    for (char **part = parts; *part; part++) {
      value.text = keep(reader, g_strstrip(*part));
      LIST_PUSH(reader->model->arena, message->arguments, value);
    }
  }
}

/* Whether a call, or else a reply, carries a value for it (UML 2.5.1, 17.4.3.1). */
static bool is_carried(const Element *parameter, bool by_reply) {
  const char *feature = element_field(parameter, "direction") ? "direction" : "kind";
  const bool goes_back = parameter_is_result(parameter) || element_says(parameter, feature, "out");
  return element_says(parameter, feature, "inout") || goes_back == by_reply;
}

static bool is_placeholder(const Element *argument) {
  const char *text = element_text(argument, element_field(argument, "body") ? "body" : "value");
  return !text || g_str_equal(text, "-");
}

/* The parameters that `count` arguments stand for: all, or those that the message carries. None if
 * that cannot be told. */
static ElementList listed_parameters(Reader *reader, ElementList parameters, guint count,
                                     bool is_reply) {
  if (count == parameters.len)
    return parameters;
  ElementList carried = {0};
  FOR_EACH (Element *parameter, parameters) {
    if (is_carried(parameter, is_reply))
      LIST_PUSH(reader->scratch, carried, parameter);
  }
  return count == carried.len ? carried : (ElementList){0};
}

/* In the model, a reply has only the result, and a call has an argument for each other parameter.
 */
static void align_arguments(Reader *reader, const Element *element, const Element *signature,
                            UmlMessage *message) {
  const Element *operation =
      element_is(signature, META_OPERATION) ? signature : peek(signature, "operation");
  const ElementList arguments = element_children(element, "argument");
  const UmlExpressionList values = message->arguments;
  if (!operation || values.len == 0 || values.len != arguments.len)
    return;
  const ElementList parameters = element_children(operation, "ownedParameter");
  const ElementList listed = listed_parameters(reader, parameters, values.len, message->is_reply);
  if (listed.len == 0)
    return;
  message->arguments = (UmlExpressionList){0};
  guint next = 0;
  FOR_EACH (const Element *parameter, parameters) {
    const bool is_listed = next < listed.len && listed.items[next] == parameter;
    const UmlExpression any = {.text = "_", .place = element->place};
    if (parameter_is_result(parameter) == message->is_reply)
      LIST_PUSH(reader->model->arena, message->arguments, is_listed ? values.items[next] : any);
    else if (is_listed && !message->is_reply && !is_placeholder(arguments.items[next]))
      assume(reader, element, "its argument for the result is left out")->hint =
          "give the result on a reply";
    next += is_listed;
  }
}

static UmlMessage *read_message(Scene *scene, const Element *element) {
  Reader *reader = scene->reader;
  UmlMessage *message = ARENA_NEW(reader->model->arena, UmlMessage);
  message->place = element->place;
  message->creates = element_says(element, "messageSort", "createMessage");
  message->deletes = element_says(element, "messageSort", "deleteMessage");
  message->has_no_signal = message->creates || message->deletes;
  if (message->has_no_signal) {
    message->signature =
        (UmlSignalRef){message->creates ? "create" : "delete", NULL, element->place};
    return message;
  }
  message->is_reply = element_says(element, "messageSort", "reply") ||
                      element_has_type(element_child(element, "signature"), "ReplyAction");
  const Element *signature = find_signature(reader, element);
  UmlSignal *signal = signal_of(signature);
  const char *name = keep(reader, element_name(element));
  /* Beside a signature the name may be stale, and counts only for its arguments or result. */
  if (signal && !(name && (message->is_reply || (signal->name && strstr(name, signal->name)))))
    name = signal->name;
  message->signature = (UmlSignalRef){name, signal, element->place};
  read_arguments(reader, element, message);
  align_arguments(reader, element, signature, message);
  return message;
}

void read_messages(Scene *scene) {
  Reader *reader = scene->reader;
  FOR_EACH (Element *child, scene->source->children) {
    Element *send =
        child->meta == META_MESSAGE ? follow_optional(reader, child, "sendEvent") : NULL;
    Element *receive =
        child->meta == META_MESSAGE ? follow_optional(reader, child, "receiveEvent") : NULL;
    if (send)
      g_hash_table_insert(scene->sends, send, child);
    if (receive)
      g_hash_table_insert(scene->receives, receive, child);
  }
  FOR_EACH (Element *child, scene->source->children) {
    if (child->meta != META_MESSAGE)
      continue;
    UmlMessage *message = other_half(scene, peek(child, "sendEvent"), true);
    if (!message)
      message = other_half(scene, peek(child, "receiveEvent"), false);
    if (!message)
      message = read_message(scene, child);
    if (message)
      g_hash_table_insert(scene->messages, child, message);
  }
}

/* ---- Occurrences ---- */

static void add_event(Scene *scene, Element *occurrence, UmlOperand *operand, UmlFragmentKind kind,
                      UmlMessage *message) {
  UmlModel *model = scene->reader->model;
  const UmlLifelineList covered = read_covered(scene, occurrence);
  if (covered.len == 0) {
    if (!refers(occurrence, "covered"))
      assume(scene->reader, occurrence, "it lies on no lifeline, and is left out");
    return;
  }
  if (message) {
    UmlLifeline **end = kind == UML_SEND ? &message->sender : &message->receiver;
    if (*end) {
      if (!g_hash_table_contains(scene->events, occurrence)) {
        assume(scene->reader, occurrence,
               "its message has gone on from a gate elsewhere already, so it is left out");
        g_hash_table_insert(scene->events, occurrence, NULL);
      }
      return;
    }
    if (!message->sender && !message->receiver)
      LIST_PUSH(model->arena, scene->interaction->messages, message);
    *end = covered.items[0];
    if (kind == UML_RECEIVE && message->creates)
      message->receiver->creation = message->place;
  }
  UmlFragment *event =
      uml_add_fragment(model, operand, kind, message ? message->place : occurrence->place);
  event->message = message;
  LIST_PUSH(model->arena, event->covered, covered.items[0]);
  g_hash_table_insert(scene->events, occurrence, event);
}

static UmlMessage *message_at(const Scene *scene, GHashTable *ends, const Element *occurrence) {
  return g_hash_table_lookup(scene->messages, g_hash_table_lookup(ends, occurrence));
}

/* Some tools list the receive first, which matters where both ends lie on one lifeline. */
static void send_first(Scene *scene, const Element *receive, UmlOperand *operand) {
  Element *send = peek(g_hash_table_lookup(scene->receives, receive), "sendEvent");
  if (send && send->parent == receive->parent && peek(send, "covered") == peek(receive, "covered"))
    add_event(scene, send, operand, UML_SEND, message_at(scene, scene->receives, receive));
}

void read_occurrence(Scene *scene, Element *occurrence, UmlOperand *operand) {
  UmlMessage *sent = message_at(scene, scene->sends, occurrence);
  UmlMessage *received = message_at(scene, scene->receives, occurrence);
  if (received) {
    send_first(scene, occurrence, operand);
    add_event(scene, occurrence, operand, UML_RECEIVE, received);
  }
  if (sent)
    add_event(scene, occurrence, operand, UML_SEND, sent);
  if (occurrence->meta == META_DESTRUCTION ||
      (!g_hash_table_contains(scene->sends, occurrence) &&
       element_is(peek(occurrence, "event"), META_DESTRUCTION_EVENT)))
    add_event(scene, occurrence, operand, UML_DESTRUCTION, NULL);
  if (!sent && !received)
    follow_optional(scene->reader, occurrence, "message");
}

void finish_messages(Scene *scene, UmlOperand *body) {
  static const char *const ends[] = {"sendEvent", "receiveEvent"};
  FOR_EACH (const Element *child, scene->source->children) {
    const UmlMessage *message = g_hash_table_lookup(scene->messages, child);
    for (gsize i = 0; message && i < G_N_ELEMENTS(ends); i++) {
      Element *end = peek(child, ends[i]);
      if (end && end->meta != META_GATE && !g_hash_table_contains(scene->events, end))
        read_occurrence(scene, end, body);
    }
    if (message && !message->sender && !message->receiver)
      assume(scene->reader, child, "neither of its ends lies on a lifeline, so it is left out");
  }
}
