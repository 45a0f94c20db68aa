/* Value specifications and constraints, as texts of the action language. */
#include "src/read/xmi/reader.h"

#include <string.h>

static bool has_text(const Field *field) { return field->value[strspn(field->value, " \t\r\n")]; }

static UmlExpression text_of(Reader *reader, const Element *element, const Field *field) {
  if (!field || !has_text(field))
    return (UmlExpression){.place = element->place};
  UmlExpression expression = {keep(reader, field->value), element_field_place(element, field),
                              NULL};
  /* With a column, lines in the text count as lines of the file. */
  expression.place.column = field->spans_lines;
  return expression;
}

/* Of bodies in several languages, the one in Java or else the first. */
static const Field *body_of(const Element *element) {
  guint languages = 0;
  guint java = G_MAXUINT;
  FOR_EACH (const Field field, element->fields) {
    if (g_str_equal(field.feature, "language") && g_ascii_strcasecmp(field.value, "Java") == 0)
      java = languages;
    languages += g_str_equal(field.feature, "language");
  }
  const Field *best = NULL;
  guint position = 0;
  for (guint i = 0; i < element->fields.len; i++) {
    const Field *field = &element->fields.items[i];
    if (g_str_equal(field->feature, "body") && (position++ == java || !best) && has_text(field))
      best = field;
  }
  return best;
}

/* What a literal means when its value is left out. */
static const char *default_of(const Element *value) {
  static const struct {
    const char *type, *text;
  } defaults[] = {{"LiteralInteger", "0"},
                  {"LiteralUnlimitedNatural", "0"},
                  {"LiteralBoolean", "false"},
                  {"LiteralNull", "null"}};
  for (gsize i = 0; i < G_N_ELEMENTS(defaults); i++) {
    if (element_has_type(value, defaults[i].type))
      return defaults[i].text;
  }
  return NULL;
}

/* An Expression is a tree: a symbol and its operands. */
static const char *spell_tree(Reader *reader, const Element *value) {
  const char *symbol = element_text(value, "symbol");
  const ElementList operands = element_children(value, "operand");
  if (operands.len == 0)
    return keep(reader, symbol);
  g_autoptr(GString) text = g_string_new(NULL);
  FOR_EACH (const Element *operand, operands) {
    const char *part = read_value(reader, operand).text;
    if (symbol && (text->len > 0 || operands.len == 1))
      g_string_append_printf(text, " %s ", symbol);
    g_string_append_printf(text, "(%s)", part ? part : "");
  }
  return keep(reader, text->str);
}

UmlExpression read_value(Reader *reader, const Element *value) {
  if (!value)
    return (UmlExpression){0};
  if (element_child(value, "expr"))
    return read_value(reader, element_child(value, "expr"));
  const Field *body = body_of(value);
  UmlExpression expression = text_of(reader, value, body ? body : element_field(value, "value"));
  if (!expression.text)
    expression.text = default_of(value);
  if (!expression.text)
    expression.text = spell_tree(reader, value);
  /* An opaque expression may leave its value to a behaviour. */
  const Element *behavior = expression.text ? NULL : peek(value, "behavior");
  if (behavior && element_has_type(value, "OpaqueExpression"))
    expression = text_of(reader, behavior, body_of(behavior));
  const ReferenceList instances = references(value, "instance");
  if (!expression.text && instances.len > 0) {
    expression.text = keep(reader, reference_name(&instances.items[0]));
    follow_optional(reader, value, "instance");
  }
  return expression;
}

UmlExpression read_constraint(Reader *reader, const Element *constraint) {
  if (!constraint)
    return (UmlExpression){0};
  const Element *specification = peek(constraint, "specification");
  /* StarUML writes the text where a reference belongs. */
  UmlExpression expression =
      specification ? read_value(reader, specification)
                    : text_of(reader, constraint, element_field(constraint, "specification"));
  return expression.text ? expression : read_value(reader, constraint);
}

/* A name that a tool gives to every new constraint says nothing. */
static bool is_made_up(const char *name) {
  return g_regex_match_simple(
      "^(unnamed|anon|(interaction ?)?constraint|guard|opaque ?expression)_?\\d*$", name,
      G_REGEX_CASELESS, 0);
}

/* Users type the brackets that the diagram shows around a guard or invariant. */
static const char *without_brackets(Reader *reader, const char *text) {
  g_autofree char *trimmed = g_strstrip(g_strdup(text));
  const gsize length = strlen(trimmed);
  const bool is_enclosed = length > 2 && strchr("[{", trimmed[0]) &&
                           trimmed[length - 1] == (trimmed[0] == '[' ? ']' : '}') &&
                           !strchr(trimmed, ';');
  return is_enclosed ? arena_strndup(reader->model->arena, trimmed + 1, length - 2) : text;
}

UmlExpression read_guard(Reader *reader, const Element *owner, const char *feature) {
  const Element *guard = follow(reader, owner, feature);
  UmlExpression expression = read_constraint(reader, guard);
  const char *names[] = {element_name(peek(guard, "specification")), element_name(guard)};
  /* Papyrus gives every operand bounds, but only those of a loop mean something. */
  const bool is_bounds =
      refers(guard, "minint") && (element_says(owner->parent, "interactionOperator", "loop") ||
                                  element_says(owner->parent, "interactionOperator", "sloop"));
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    if (!expression.text && names[i] && !is_made_up(names[i]) && !is_bounds)
      expression.text = keep(reader, names[i]);
  }
  /* One that is drawn as a diagram gets a text that is not understood, and so may be false. */
  const Element *behavior = follow(reader, peek(guard, "specification"), "behavior");
  if (!expression.text && behavior)
    expression =
        (UmlExpression){.text = keep(reader, element_describe(behavior)), .place = behavior->place};
  /* Papyrus gives each new operand this guard. */
  if (g_strcmp0(expression.text, "undefined") == 0)
    expression.text = NULL;
  if (expression.text)
    expression.text = without_brackets(reader, expression.text);
  return expression;
}

void read_values(Reader *reader, const Element *value, UmlExpressionList *values) {
  UmlExpression expression = read_value(reader, value);
  if (!expression.text)
    return;
  g_autofree char *text = g_strstrip(g_strdup(expression.text));
  const gsize length = strlen(text);
  if (length < 3 || !strchr("{[", text[0]) || strcspn(text + 1, "{}[]()\"") != length - 2) {
    LIST_PUSH(reader->model->arena, *values, expression);
    return;
  }
  text[length - 1] = '\0';
  g_auto(GStrv) parts = g_strsplit(text + 1, ",", -1);
  for (char **part = parts; *part; part++) {
    expression.text = keep(reader, g_strstrip(*part));
    LIST_PUSH(reader->model->arena, *values, expression);
  }
}

bool parse_count(const char *text, guint *count) {
  static const char *const unbounded[] = {"*", "-1", "infinity", "infty", "unlimited", "∞", NULL};
  g_autofree char *word = g_strstrip(g_ascii_strdown(text, -1));
  guint64 number = UML_UNBOUNDED;
  if (!g_strv_contains(unbounded, word) &&
      !g_ascii_string_to_unsigned(word, 10, 0, G_MAXINT32, &number, NULL))
    return false;
  *count = (guint)number;
  return true;
}
