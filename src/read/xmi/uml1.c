/* The classes, objects and state machines of UML 1.3 to 1.5, respelt as UML 2. */
#include "src/read/xmi/rewrite.h"

#include <string.h>

static const struct {
  const char *type, *old, *new;
} renamings[] = {
    {"Generalization", "child", "specific"},
    {"Generalization", "subtype", "specific"},
    {"Generalization", "parent", "general"},
    {"Generalization", "supertype", "general"},
    {"Attribute", "initialValue", "defaultValue"},
    {"Association", "connection", "ownedEnd"},
    {"AssociationClass", "connection", "ownedEnd"},
    {"AssociationEnd", "participant", "type"},
    {"Operation", "parameter", "ownedParameter"},
    {"Reception", "parameter", "ownedParameter"},
    {"Constraint", "body", "specification"},
    {"Guard", "expression", "specification"},
    {"AttributeLink", "attribute", "definingFeature"},
    {"Link", "connection", "slot"},
    {"LinkEnd", "associationEnd", "definingFeature"},
    {NULL, "deferrableEvent", "deferrableTrigger"},
    {NULL, "substate", "subvertex"},
};

static void rename_features(Element *element) {
  for (gsize i = 0; i < G_N_ELEMENTS(renamings); i++) {
    if (!renamings[i].type || element_has_type(element, renamings[i].type))
      element_rename(element, renamings[i].old, renamings[i].new);
  }
}

/* ---- Classes and objects ---- */

static void upgrade_property(Element *property) {
  if (element_says(property, "changeability", "frozen") ||
      element_says(property, "changeable", "frozen"))
    element_set(property, "isReadOnly", "true");
  if (element_says(property, "ownerScope", "classifier"))
    element_set(property, "isStatic", "true");
  const Element *range = peek(peek(property, "multiplicity"), "range");
  const char *text = range ? element_text(range, "upper") : NULL;
  if (!peek(property, "multiplicity"))
    text = element_text(property, "multiplicity");
  element_set(property, "upper", text && strstr(text, "..") ? strstr(text, "..") + 2 : text);
  const char *type = tagged_value(property, "type");
  if (type && !peek(property, "type"))
    element_set(element_add(property, "type", "DataType"), "name", type);
}

/* A reception is drawn as an operation marked «signal». Hugo/RT writes `receive(name)`. */
static void upgrade_operation(Element *operation) {
  const ElementList parameters = element_children(operation, "ownedParameter");
  if (element_says(operation, "name", "receive") && parameters.len == 2 &&
      element_is(peek(parameters.items[1], "type"), META_CLASS)) {
    element_set(operation, "name", element_name(parameters.items[1]));
    element_rename(operation, "ownedParameter", "signalParameter");
    element_set_type(operation, "Reception");
  } else if (element_has_stereotype(operation, "signal") ||
             element_has_stereotype(operation, "reception")) {
    element_set_type(operation, "Reception");
  }
}

static void upgrade_method(const Element *method) {
  Element *operation = peek(method, "specification");
  if (element_is(operation, META_OPERATION) && element_child(method, "body"))
    element_refer(operation, "method", element_child(method, "body"));
}

/* The value of a slot is an object, or a data value whose name is the text. */
static void upgrade_slot(Element *slot, const char *feature) {
  Element *target = peek(slot, feature);
  element_rename(slot, feature, "instance");
  Element *value = element_add(slot, "value", "InstanceValue");
  if (target)
    element_refer(value, "instance", target);
}

/* Hugo/RT keeps properties and clock constraints in tagged values. */
static void upgrade_tagged_value(Element *tag, Element *root) {
  const char *value = element_text(tag, element_field(tag, "value") ? "value" : "dataValue");
  if (!value)
    return;
  if (element_says(tag, "tag", "constraint")) {
    Element *constraint =
        element_add(element_add(root, "package", "Package"), "rule", "Constraint");
    constraint->place = tag->place;
    element_set(constraint, "body", value);
    element_set(constraint, "language", "UTE");
  } else if (element_says(tag, "tag", "invariant") || element_says(tag, "tag", "timing")) {
    element_set_type(tag, "TimeConstraint");
    element_set(tag, "name", value);
  }
}

/* ---- Actions ---- */

/* "target.name(arguments)" of a send or call action. */
static const char *spell_message(const Element *action) {
  const char *name = element_name(peek(action, "signal"));
  if (!name)
    name = element_name(peek(action, "operation"));
  if (!name)
    return NULL;
  const char *target = element_text(peek(action, "target"), "body");
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, "%s.%s(", target ? target : "this", name);
  const ElementList arguments = element_children(action, "actualArgument");
  FOR_EACH (const Element *argument, arguments) {
    const char *value = element_text(peek(argument, "value"), "body");
    if (!value)
      value = element_name(argument);
    g_string_append_printf(text, "%s%s", argument == arguments.items[0] ? "" : ", ",
                           value ? value : "_");
  }
  return arena_printf(action->document->arena, "%s)", text->str);
}

/* "new Class()" or "delete target"; NULL for any other action, and for one that says less or more.
 */
static const char *spell_life_action(const Element *action) {
  Arena *arena = action->document->arena;
  const char *class = element_name(peek(action, "instantiation"));
  const char *target = element_text(peek(action, "target"), "body");
  if (element_has_type(action, "CreateAction") && class && !peek(action, "actualArgument"))
    return arena_printf(arena, "new %s()", class);
  return element_has_type(action, "DestroyAction") && target
             ? arena_printf(arena, "delete %s", target)
             : NULL;
}

static void upgrade_action(Reader *reader, Element *action) {
  static const char *const unhandled[] = {"CreateAction", "DestroyAction", "TerminateAction", NULL};
  const Element *script = peek(action, "script");
  if (element_text(script, "body"))
    LIST_PUSH(action->document->arena, action->fields, *element_field(script, "body"));
  else if (spell_life_action(action))
    element_set(action, "body", spell_life_action(action));
  else
    element_set(action, "body", spell_message(action));
  /* ArgoUML's name for what has none. */
  if (element_says(action, "name", "anon"))
    element_unset(action, "name");
  if (g_strv_contains(unhandled, action->type) && !element_field(action, "body") &&
      (element_ancestor(action, META_TRANSITION) || element_ancestor(action, META_STATE))) {
    assume(reader, action, "creating and destroying objects is not handled, so it does nothing");
    element_unset(action, "name");
  }
}

static void lift_actions(Element *sequence, Element *holder, const char *feature) {
  FOR_EACH (Element *action, sequence->children) {
    if (!g_str_equal(action->feature, "action") || action->parent != sequence)
      continue;
    if (element_has_type(action, "ActionSequence")) {
      action->feature = "emptied";
      lift_actions(action, holder, feature);
    } else {
      element_adopt(holder, feature, action);
    }
  }
}

/* The actions of a sequence, and of those within it, take its place. */
static void flatten(Element *sequence) {
  lift_actions(sequence, sequence->parent, sequence->feature);
  if (sequence->children.len > 0)
    element_unset(sequence, "name");
}

/* ---- States ---- */

/* Early versions of ArgoUML could not save the flag, so their users put it into the name. */
static bool is_concurrent(const Element *state) {
  const char *name = element_name(state);
  return element_says(state, "isConcurrent", "true") ||
         element_says(state, "isConcurent", "true") || (name && strstr(name, "(concurrent)"));
}

/* The top state and the substates of a concurrent state are what UML 2 calls regions. */
static void upgrade_state(Reader *reader, Element *state) {
  const ElementList internal = element_children(state, "internalTransition");
  FOR_EACH (Element *transition, internal) {
    element_set(transition, "kind", "internal");
    if (!peek(transition, "source"))
      element_refer(transition, "source", state);
  }
  const bool is_region =
      g_str_equal(state->feature, "top") ||
      (element_has_type(state, "CompositeState") && is_concurrent(state->parent));
  if (!is_region)
    return;
  if (has_behaviors(state))
    assume(reader, state, "it is read as a region, and its own behaviours are left out");
  element_set_type(state, "Region");
  state->feature = "region";
}

/* Enterprise Architect lists all states side by side, and names their owner in a tagged value. */
static void nest(Element *vertex) {
  const char *id = tagged_value(vertex, "owner");
  Element *owner = id ? document_find(vertex->document, id) : NULL;
  if (element_is(owner, META_STATE) && element_may_adopt(owner, vertex))
    element_adopt(owner, "subvertex", vertex);
}

static void upgrade(Reader *reader, Element *element, Element *root) {
  if (element->meta == META_PROPERTY)
    upgrade_property(element);
  else if (element->meta == META_OPERATION)
    upgrade_operation(element);
  else if (element->meta == META_CLASS && element_has_stereotype(element, "signal"))
    element_set_type(element, "Signal");
  else if (element->meta == META_STATE)
    upgrade_state(reader, element);
  else if (element_has_type(element, "Method"))
    upgrade_method(element);
  else if (element_has_type(element, "Link"))
    element_set_type(element, "InstanceSpecification");
  else if (element_has_type(element, "LinkEnd"))
    upgrade_slot(element, "instance");
  else if (element_has_type(element, "AttributeLink"))
    upgrade_slot(element, "value");
  else if (element_has_type(element, "TaggedValue"))
    upgrade_tagged_value(element, root);
  else if (element_has_type(element, "ActionSequence"))
    flatten(element);
  else if (g_str_has_suffix(element->type, "Action"))
    upgrade_action(reader, element);
}

void upgrade_structure(Reader *reader, Document *document) {
  const ElementList elements = document_elements(document);
  FOR_EACH (Element *element, elements)
    rename_features(element);
  FOR_EACH (Element *element, elements) {
    if (element->parent)
      upgrade(reader, element, document->roots.items[0]);
  }
  FOR_EACH (Element *element, elements) {
    if (g_str_equal(element->feature, "subvertex"))
      nest(element);
  }
}
