/* Effects, entry, exit and do behaviours, and methods, as statements. */
#include "src/read/xmi/reader.h"

#include <string.h>

/* A comment on the last line must not swallow what follows. */
static void append_statement(GString *text, const char *statement) {
  g_autofree char *trimmed = g_strstrip(g_strdup(statement));
  const char *last_line = strrchr(trimmed, '\n') ? strrchr(trimmed, '\n') : trimmed;
  g_string_append(text, trimmed);
  if (strstr(last_line, "//") || strchr(last_line, '#'))
    g_string_append(text, "\n;");
  else if (!g_str_has_suffix(trimmed, ";") && !g_str_has_suffix(trimmed, "}"))
    g_string_append_c(text, ';');
  g_string_append_c(text, ' ');
}

static bool is_node(const Element *element) {
  static const char *const features[] = {"node", "ownedNode", "structuredNode", "action", NULL};
  return g_strv_contains(features, element->feature);
}

/* NULL where a flow brings the object, or its parts are to go with it. */
static const char *spell_life_action(Reader *reader, const Element *action) {
  const char *class = element_name(peek(action, "classifier"));
  if (element_has_type(action, "CreateObjectAction"))
    return class ? arena_printf(reader->scratch, "new %s()", class) : NULL;
  const Element *pin = element_child(action, "target");
  const char *target = element_has_type(pin, "ValuePin")
                           ? read_value(reader, element_child(pin, "value")).text
                           : NULL;
  return target && !element_says(action, "isDestroyOwnedObjects", "true")
             ? arena_printf(reader->scratch, "delete %s", target)
             : NULL;
}

/* The statement of an action, "" for a node that only passes control on, or NULL. */
static const char *statement_of(Reader *reader, const Element *node) {
  static const char *const passive[] = {"InitialNode", "ActivityFinalNode", "FlowFinalNode", NULL};
  if (g_strv_contains(passive, node->type))
    return "";
  if (element_has_type(node, "CreateObjectAction") || element_has_type(node, "DestroyObjectAction"))
    return spell_life_action(reader, node);
  if (!element_has_type(node, "OpaqueAction") && !element_has_type(node, "Action"))
    return NULL;
  const char *body = read_value(reader, node).text;
  return body ? body : element_name(node);
}

/* An activity is understood if it is one unguarded chain of such actions. */
static bool spell_chain(Reader *reader, const Element *activity, GString *text) {
  g_autoptr(GHashTable) next = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) targets = g_hash_table_new(NULL, NULL);
  const ElementList edges = element_children(activity, "edge");
  FOR_EACH (const Element *edge, edges) {
    const char *guard = read_value(reader, element_child(edge, "guard")).text;
    if ((guard && !g_str_equal(guard, "true")) ||
        !g_hash_table_insert(next, peek(edge, "source"), peek(edge, "target")) ||
        !g_hash_table_add(targets, peek(edge, "target")))
      return false;
  }
  guint left = 0;
  const Element *node = NULL;
  FOR_EACH (const Element *child, activity->children) {
    left += is_node(child);
    if (is_node(child) && !g_hash_table_contains(targets, child))
      node = child;
  }
  for (; node && left > 0; node = g_hash_table_lookup(next, node), left--) {
    const char *statement = statement_of(reader, node);
    if (!statement)
      return false;
    if (*statement)
      append_statement(text, statement);
  }
  return left == 0;
}

static bool has_nodes(const Element *activity) {
  FOR_EACH (const Element *child, activity->children) {
    if (is_node(child))
      return true;
  }
  return false;
}

/* Enterprise Architect keeps an operation's code as its body condition. */
static UmlExpression code_of(Reader *reader, const Element *operation) {
  return read_constraint(reader, peek(operation, "bodyCondition"));
}

/* A behaviour that is only a pointer to an operation does what that operation's method does. */
static UmlBehavior read_operation(Reader *reader, const Element *operation, Place place) {
  UmlExpression body = read_value(reader, peek(operation, "method"));
  if (!body.text && element_is(operation->parent, META_STATE))
    body = code_of(reader, operation);
  if (body.text && element_children(operation, "ownedParameter").len == 0)
    return (UmlBehavior){.text = body.text, .place = body.place};
  return (UmlBehavior){
      .text = keep(reader, element_name(operation)), .place = place, .is_name = true};
}

static UmlBehavior read_one(Reader *reader, const Element *behavior) {
  const UmlExpression body = read_value(reader, behavior);
  if (body.text)
    return (UmlBehavior){.text = body.text, .place = body.place};

  g_autoptr(GString) text = g_string_new(NULL);
  if (behavior->meta == META_MACHINE || behavior->meta == META_INTERACTION ||
      (has_nodes(behavior) && !spell_chain(reader, behavior, text))) {
    assume(reader, behavior, "a behaviour drawn as a diagram is not run, and does nothing")->hint =
        "write it as an opaque behaviour with a body";
    return (UmlBehavior){0};
  }
  /* Enterprise Architect has an operation for each action, whose name is the text if it has no
   * code. */
  FOR_EACH (const Element *child, behavior->children) {
    if (child->meta != META_OPERATION)
      continue;
    const char *code = code_of(reader, child).text;
    if (code || element_name(child))
      append_statement(text, code ? code : element_name(child));
  }
  if (text->len > 0)
    return (UmlBehavior){.text = keep(reader, g_strchomp(text->str)), .place = behavior->place};

  const Element *operation = peek(behavior, "specification");
  if (element_is(operation, META_OPERATION) && peek(operation, "method") != behavior)
    return read_operation(reader, operation, behavior->place);
  const char *name = element_name(behavior) ? element_name(behavior) : element_name(operation);
  return (UmlBehavior){.text = keep(reader, name), .place = behavior->place, .is_name = true};
}

/* UML allows one behaviour here. Tools that allow several write them in order. */
UmlBehavior read_behavior(Reader *reader, const Element *owner, const char *feature) {
  ElementList behaviors = element_children(owner, feature);
  if (behaviors.len == 0)
    behaviors = follow_all(reader, owner, feature);
  UmlBehavior whole = {0};
  g_autoptr(GString) text = g_string_new(NULL);
  guint parts = 0;
  FOR_EACH (const Element *behavior, behaviors) {
    const UmlBehavior part = read_one(reader, behavior);
    if (!part.text)
      continue;
    append_statement(text, part.text);
    if (parts++ == 0)
      whole = part;
    whole.is_name &= part.is_name;
  }
  if (parts > 1)
    whole.text = keep(reader, g_strchomp(text->str));
  return whole;
}

bool has_behaviors(const Element *vertex) {
  return peek(vertex, "entry") || peek(vertex, "exit") || peek(vertex, "doActivity") ||
         peek(vertex, "deferrableTrigger");
}
