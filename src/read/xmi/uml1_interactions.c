/* UML 1 has no lifelines or occurrences. Its messages join the roles of a
 * collaboration, and its stimuli join objects. Both are respelt as UML 2. */
#include "src/read/xmi/rewrite.h"

#include <string.h>

/* ---- Order ---- */

typedef struct {
  Element *message;
  guint waits_for;
  bool is_placed;
  ElementList successors, activated;
} Node;

static void add_edges(GHashTable *nodes, Node *node, const char *feature) {
  const ReferenceList earlier = references(node->message, feature);
  FOR_EACH (const Reference reference, earlier) {
    Node *before = g_hash_table_lookup(nodes, reference.target);
    if (!before || before == node)
      continue;
    ElementList *list =
        g_str_equal(feature, "activator") ? &before->activated : &before->successors;
    LIST_PUSH(node->message->document->arena, *list, node->message);
    node->waits_for++;
  }
}

static void release(GHashTable *nodes, const ElementList *later, GPtrArray *stack) {
  for (guint i = later->len; i-- > 0;) {
    Node *node = g_hash_table_lookup(nodes, later->items[i]);
    if (--node->waits_for == 0)
      g_ptr_array_add(stack, node);
  }
}

static void place_from(GHashTable *nodes, Node *first, ElementList *ordered) {
  g_autoptr(GPtrArray) stack = g_ptr_array_new();
  for (g_ptr_array_add(stack, first); stack->len > 0;) {
    Node *node = g_ptr_array_steal_index(stack, stack->len - 1);
    if (node->is_placed)
      continue;
    node->is_placed = true;
    LIST_PUSH(node->message->document->arena, *ordered, node->message);
    release(nodes, &node->successors, stack);
    release(nodes, &node->activated, stack);
  }
}

/* A message is followed by those that it activates, then by its successors: 1, 1.1, 1.2, 2.
 * The order in the file decides the rest, and breaks cycles. */
static ElementList in_order(const ElementList *messages) {
  g_autofree Node *all = g_new0(Node, messages->len + 1);
  g_autoptr(GHashTable) nodes = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < messages->len; i++) {
    all[i].message = messages->items[i];
    g_hash_table_insert(nodes, all[i].message, &all[i]);
  }
  for (guint i = 0; i < messages->len; i++) {
    add_edges(nodes, &all[i], "predecessor");
    add_edges(nodes, &all[i], "activator");
  }
  ElementList ordered = {0};
  for (guint i = 0; i < messages->len; i++) {
    if (all[i].waits_for == 0)
      place_from(nodes, &all[i], &ordered);
  }
  for (guint i = 0; i < messages->len; i++)
    place_from(nodes, &all[i], &ordered);
  return ordered;
}

/* ---- Messages ---- */

static void add_end(Reader *reader, GHashTable *lifelines, Element *message, const char *party,
                    const char *feature) {
  Element *interaction = message->parent;
  Element *role = follow_optional(reader, message, party);
  if (!role)
    return;
  Element *lifeline = g_hash_table_lookup(lifelines, role);
  if (!lifeline) {
    lifeline = element_add(interaction, "lifeline", "Lifeline");
    lifeline->place = role->place;
    element_refer(lifeline, "represents", role);
    g_hash_table_insert(lifelines, role, lifeline);
  }
  Element *occurrence = element_add(interaction, "fragment", "OccurrenceSpecification");
  occurrence->place = message->place;
  element_refer(occurrence, "covered", lifeline);
  element_refer(message, feature, occurrence);
}

static void take_action(Element *message, const Element *action) {
  static const struct {
    const char *action, *sort;
  } sorts[] = {{"ReturnAction", "reply"},
               {"CreateAction", "createMessage"},
               {"DestroyAction", "deleteMessage"}};
  for (gsize i = 0; i < G_N_ELEMENTS(sorts); i++) {
    if (element_has_type(action, sorts[i].action))
      element_set(message, "messageSort", sorts[i].sort);
  }
  Element *signature =
      peek(action, "operation") ? peek(action, "operation") : peek(action, "signal");
  if (signature)
    element_refer(message, "signature", signature);
  const ReferenceList arguments = references(action, "actualArgument");
  FOR_EACH (const Reference argument, arguments) {
    element_set(element_add(message, "argument", "OpaqueExpression"), "body",
                element_text(peek(argument.target, "value"), "body"));
  }
  /* The name of a stimulus is its number. */
  const char *script = element_text(peek(action, "script"), "body");
  if (script || !element_name(message) || element_field(message, FIELD_NUMBER))
    element_set(message, "name", script ? script : element_name(action));
}

static void upgrade_interaction(Reader *reader, Element *interaction) {
  g_autoptr(GHashTable) lifelines = g_hash_table_new(NULL, NULL);
  const ElementList listed = element_children(interaction, "message");
  const ElementList messages = in_order(&listed);
  FOR_EACH (Element *message, messages) {
    if (refers(message, "sendEvent") || refers(message, "receiveEvent"))
      continue;
    const Element *action = peek(message, "action");
    take_action(message, action ? action : peek(message, "dispatchAction"));
    if (element_text(peek(action, "recurrence"), "body"))
      assume(reader, message, "its iteration or condition is left out");
    add_end(reader, lifelines, message, "sender", "sendEvent");
    add_end(reader, lifelines, message, "receiver", "receiveEvent");
  }
}

/* The stimuli of one namespace are one interaction. */
static Element *gather_stimuli(Element *namespace) {
  Element *interaction = NULL;
  FOR_EACH (Element *child, namespace->children) {
    if (!element_has_type(child, "Stimulus"))
      continue;
    if (!interaction) {
      interaction = element_add(namespace, "interaction", "Interaction");
      interaction->place = child->place;
      element_set(interaction, "name", element_name(namespace));
    }
    const char *name = element_name(child);
    if (name && g_ascii_isdigit(*name))
      element_set(child, FIELD_NUMBER, name);
    element_set_type(child, "Message");
    element_adopt(interaction, "message", child);
  }
  return interaction;
}

/* ---- Roles ---- */

static void upgrade_role(Element *role) {
  const char *id = tagged_value(role, "classifier");
  element_rename(role, "base", "type");
  if (id)
    element_set(role, "type", id);
  /* Enterprise Architect gives every role a base class that stands for none. */
  if (element_says(peek(role, "type"), "name", "EARootClass"))
    element_unset(role, "type");
  element_set_type(role, "Property");
}

static void upgrade_connector(Element *connector) {
  element_rename(connector, "connection", "end");
  element_rename(connector, "base", "type");
  element_set_type(connector, "Connector");
  FOR_EACH (Element *end, connector->children) {
    element_rename(end, "participant", "role");
    element_rename(end, "type", "role");
    element_rename(end, "base", "definingEnd");
  }
}

void upgrade_interactions(Reader *reader, Document *document) {
  const ElementList elements = document_elements(document);
  FOR_EACH (Element *element, elements) {
    Element *stimuli = gather_stimuli(element);
    if (stimuli) {
      upgrade_interaction(reader, stimuli);
      sort_interaction(stimuli);
    }
    if (element_has_type(element, "ClassifierRole"))
      upgrade_role(element);
    else if (element_has_type(element, "AssociationRole"))
      upgrade_connector(element);
    else if (element->meta == META_INTERACTION)
      upgrade_interaction(reader, element);
    else if (g_strcmp0(tagged_value(element, "ea_stype"), "InteractionFragment") == 0)
      assume(reader, element, "XMI 1 does not say what this fragment holds, so it is left out")
          ->hint = "export the model as XMI 2.1";
  }
}
