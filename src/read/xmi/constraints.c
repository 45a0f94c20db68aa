/* Constraints: properties to check, and directives. */
#include "src/read/directive.h"
#include "src/read/xmi/reader.h"
#include "uml/faults.h"

#include <string.h>

/* Its language says so, or it starts with a temporal operator, which OCL does not have. */
static bool is_in_own_notation(const Element *constraint, const char *formula) {
  static const char *const languages[] = {"LTL", "CTL", "hugoc", "UTE"};
  for (gsize i = 0; i < G_N_ELEMENTS(languages); i++) {
    if (element_says(peek(constraint, "specification"), "language", languages[i]) ||
        element_says(constraint, "language", languages[i]))
      return true;
  }
  return g_regex_match_simple("^\\s*[AE]?[FG](\\s*[(!]|\\s+\\w)", formula, 0, 0);
}

static void add_property(Reader *reader, const Element *constraint, UmlExpression formula,
                         UmlClass *context) {
  UmlProperty *property = ARENA_NEW(reader->model->arena, UmlProperty);
  *property = (UmlProperty){.name = keep(reader, element_name(constraint)),
                            .formula = formula,
                            .context = context,
                            .is_meant = is_in_own_notation(constraint, formula.text)};
  if (element_says(peek(constraint, "specification"), "language", "LTL"))
    property->kind = UML_PROPERTY_LTL;
  LIST_PUSH(reader->model->arena, reader->model->properties, property);
}

/* A state's invariant is one of its class, while the state is active. */
static void read_state_invariant(Reader *reader, const Element *state) {
  const Element *constraint = follow(reader, state, "stateInvariant");
  UmlExpression formula = read_constraint(reader, constraint);
  if (!formula.text)
    return;
  const char *name = element_name(state);
  const UmlMachine *machine = element_made(element_ancestor(state, META_MACHINE), META_MACHINE);
  if (!machine || !machine->owner || !name || !g_regex_match_simple("^\\w+$", name, 0, 0)) {
    assume(reader, state, "its invariant is not checked")->hint =
        "that needs a state whose name is one word, in a state machine that a class owns";
    return;
  }
  formula.text = arena_printf(reader->model->arena, "!this.in(%s) || (%s)", name, formula.text);
  add_property(reader, constraint, formula, machine->owner);
}

static bool is_namespace(const Element *element) {
  return element_has_type(element, "Model") || element_has_type(element, "Package") ||
         element_is(element, META_COLLABORATION);
}

/* A constraint on one of these is about runs. A transition reads those that it owns. */
static bool is_part_of_behavior(Reader *reader, const Element *subject, const Element *constraint) {
  switch (subject->meta) {
  case META_TRANSITION: return constraint->parent != subject;
  case META_STATE:
  case META_FINAL_STATE:
  case META_PSEUDOSTATE:
  case META_REGION: return true;
  case META_OPERATION:
  case META_PROPERTY: return is_active(reader, class_of(reader, subject->parent));
  default: return false;
  }
}

/* A rule on a metaclass, or on anything else in a tool's library, checks diagrams and not runs. */
static bool is_rule_of_tool(const Element *constraint) {
  const ReferenceList subjects = references(constraint, "constrainedElement");
  FOR_EACH (const Reference subject, subjects) {
    if (subject.target ? !element_has_type(subject.target, "Stereotype") &&
                             !element_has_stereotype(subject.target, "metaclass")
                       : !reference_is_to_library(&subject))
      return false;
  }
  return subjects.len > 0 || element_has_stereotype(constraint, "validationRule");
}

/* Reads it if so. Users type the braces too. */
static bool is_directive(Reader *reader, UmlExpression formula) {
  g_autofree char *text = g_strstrip(g_strdup(formula.text));
  const bool has_braces = text[0] == '{' && g_str_has_suffix(text, "}");
  if (has_braces)
    *strrchr(text, '}') = '\0';
  return read_directive(reader->model, reader->diagnostics, text + has_braces, formula.place);
}

/* Constraints on classes without behaviour, and on other elements, say nothing about runs. */
static void read_rule(Reader *reader, const Element *constraint) {
  const UmlExpression formula = read_constraint(reader, constraint);
  Element *subject = peek(constraint, "constrainedElement");
  if (!subject || !is_namespace(constraint->parent))
    subject = constraint->parent;
  if (!formula.text || !subject || is_rule_of_tool(constraint) || is_directive(reader, formula))
    return;
  if (is_namespace(subject) || subject->meta == META_INSTANCE)
    add_property(reader, constraint, formula, NULL);
  else if (subject->meta == META_MACHINE || is_active(reader, class_of(reader, subject)))
    add_property(reader, constraint, formula, class_of(reader, subject));
  else if (subject->meta == META_CONNECTOR)
    uml_suspect_faults(reader->model, reader->diagnostics, formula.text, formula.place, true);
  else if (subject->meta == META_INTERACTION)
    assume(reader, constraint, "a constraint on an interaction is not checked")->hint =
        "draw it as a state invariant on a lifeline";
  else if (is_part_of_behavior(reader, subject, constraint))
    diagnose_warning(reader->diagnostics, constraint->place, "%s: it is on %s, and is not checked",
                     element_describe(constraint), element_describe(subject))
        ->hint = "make it a state's invariant, or a constraint of the class";
}

/* Guards and their like, which are no properties, wherever the tool has put them. */
static GHashTable *find_conditions(const Reader *reader) {
  static const char *const features[] = {"guard", "preCondition", "postCondition", "invariant",
                                         "stateInvariant"};
  GHashTable *conditions = arena_table(reader->scratch);
  FOR_EACH (const Element *element, reader->elements) {
    for (gsize i = 0; i < G_N_ELEMENTS(features); i++)
      g_hash_table_add(conditions, peek(element, features[i]));
  }
  return conditions;
}

void read_constraints(Reader *reader) {
  GHashTable *conditions = find_conditions(reader);
  FOR_EACH (const Element *element, reader->elements) {
    const bool is_rule = element->meta == META_CONSTRAINT &&
                         !g_str_equal(element->feature, "guard") &&
                         !g_hash_table_contains(conditions, element);
    if (element->meta == META_STATE)
      read_state_invariant(reader, element);
    if (!is_rule && (element->meta != META_TIME_CONSTRAINT || element->made))
      continue;
    Diagnostics *outer = hold_warnings(reader);
    if (is_rule)
      read_rule(reader, element);
    else
      assume(reader, element,
             "of constraints on time, only an interaction's duration constraints are handled, so "
             "this one is left out");
    file_warnings(reader, outer,
                  element_made(element_ancestor(element, META_INTERACTION), META_INTERACTION));
  }
}
