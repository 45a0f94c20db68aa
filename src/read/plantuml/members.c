/* The lines in a box: attributes, operations and receptions, in UML's order or
 * Java's; literals; slots. */
#include "src/read/plantuml/look_alikes.h"
#include "src/read/plantuml/structure.h"

#include <string.h>

typedef struct {
  bool is_static, is_constant, is_part, is_port, is_signal, is_field, is_method;
} Modifiers;

static bool apply_modifier(Modifiers *modifiers, const char *word) {
  if (is_keyword(word, "static classifier"))
    modifiers->is_static = true;
  else if (is_keyword(word, "const constant final readonly frozen constexpr"))
    modifiers->is_constant = true;
  else if (is_keyword(word, "signal reception async"))
    modifiers->is_signal = true;
  else if (is_keyword(word, "part"))
    modifiers->is_part = true;
  else if (is_keyword(word, "port"))
    modifiers->is_port = true;
  else if (is_keyword(word, "field"))
    modifiers->is_field = true;
  else if (is_keyword(word, "method"))
    modifiers->is_method = true;
  else
    return is_keyword(word, "abstract virtual public private protected query ordered unique id");
  return true;
}

static bool scan_modifier(Arena *arena, const char **at, Modifiers *modifiers) {
  const char *end = *at;
  const char *word = scan_stereotype(arena, &end);
  if (word) {
    apply_modifier(modifiers, word);
  } else if (*skip_blanks(end) && strchr("+-#~*/", *skip_blanks(end))) {
    end = skip_blanks(end) + 1;
  } else {
    word = scan_between(arena, &end, "{", "}");
    if (!word && (word = scan_name(arena, &end)) &&
        !(*end == ' ' && is_name_char(*skip_blanks(end))))
      return false;
    if (!word || !apply_modifier(modifiers, word))
      return false;
  }
  *at = end;
  return true;
}

static Line strip_modifiers(Arena *arena, Line text, Modifiers *modifiers) {
  const char *start = text.text;
  while (scan_modifier(arena, &start, modifiers))
    ;
  text = line_slice(arena, text, start, NULL);
  for (guint tries = 0; tries < 8; tries++) {
    const char *last =
        g_str_has_suffix(text.text, ">>") ? g_strrstr(text.text, "<<") : strrchr(text.text, '{');
    const char *end = last;
    if (g_str_has_suffix(text.text, ";"))
      last = strrchr(text.text, ';');
    else if (!last || !scan_modifier(arena, &end, modifiers) || !at_end(end))
      break;
    text = line_slice(arena, text, text.text, last);
  }
  return text;
}

/* ---- Attributes and parameters ---- */

/* `name : Type[length] = value` or `Type name[length] = value`. Absent parts are NULL. */
typedef struct {
  const char *name, *type;
  Line length, value;
} Variable;

static Line take_length(Arena *arena, Line text, Variable *variable) {
  const char *open = find_outside(text.text, "[");
  const char *close = open ? find_closing(open) : NULL;
  if (!close || close[1])
    return text;
  variable->length = line_slice(arena, text, open + 1, close);
  return line_slice(arena, text, text.text, open);
}

static const char *type_name(Arena *arena, Line text) {
  const char *start = text.text;
  const char *end = start + strlen(start);
  scan_keyword(&start, "const");
  while (end > start && strchr("*& ", end[-1]))
    end--;
  text = line_unwrap(arena, line_slice(arena, text, start, end), '"');
  return *text.text ? markup_decode(arena, text.text) : NULL;
}

static Variable parse_variable(Arena *arena, Line text) {
  Variable variable = {0};
  const char *equals = find_outside(text.text, "=");
  if (equals) {
    variable.value = line_slice(arena, text, equals + 1, NULL);
    text = line_slice(arena, text, text.text, equals - (equals > text.text && equals[-1] == ':'));
  }
  const char *colon = find_colon(text.text);
  Line name = take_length(arena, line_slice(arena, text, text.text, colon), &variable);
  Line type = line_slice(arena, text, colon ? colon + 1 : strchr(text.text, '\0'), NULL);
  if (!colon && name.text[0] != '"') {
    const char *word = strchr(name.text, '\0');
    while (word > name.text && is_name_char(word[-1]))
      word--;
    type = line_slice(arena, name, name.text, word);
    name = line_slice(arena, name, word, NULL);
  }
  variable.type = type_name(arena, take_length(arena, type, &variable));
  variable.name = markup_decode(arena, line_unwrap(arena, name, '"').text);
  return variable;
}

/* The type of a value that is written without one. */
static const char *type_of_value(const Reader *reader, const char *value) {
  const UmlObject *object = g_hash_table_lookup(reader->objects, value);
  if (object)
    return object->type.name;
  if (is_keyword(value, "true false"))
    return "Boolean";
  return g_ascii_string_to_signed(value, 10, G_MININT32, G_MAXINT32, NULL, NULL) ? "Integer" : NULL;
}

static LineList split_values(Arena *arena, Line text) {
  return line_split(arena, line_unwrap(arena, line_unwrap(arena, text, '{'), '['), ",");
}

void make_collection(Arena *arena, UmlAttribute *attribute, const char *type, const char *bounds) {
  attribute->type.name = arena_printf(arena, "%s[*]", type);
  attribute->is_many = true;
  attribute->lower = (guint)MIN(g_ascii_strtoull(bounds, NULL, 10), G_MAXINT32);
}

static void fill_attribute(Reader *reader, UmlAttribute *attribute, Variable variable) {
  Arena *arena = reader->arena;
  LineList values = variable.value.text ? split_values(arena, variable.value) : (LineList){0};
  FOR_EACH (Line value, values) {
    if (*value.text)
      LIST_PUSH(arena, attribute->initial, expression_of(reader, value));
  }
  attribute->type.name = variable.type || values.len == 0
                             ? variable.type
                             : type_of_value(reader, values.items[0].text);
  Line length = variable.length;
  const char *dots = length.text ? strstr(length.text, "..") : NULL;
  if (dots)
    length = line_slice(arena, length, dots + 2, NULL);
  if (!length.text || (!*length.text && values.len > 0))
    attribute->length = values.len > 1 || length.text ? values.len : 0;
  else if (!*length.text || strcmp(length.text, "*") == 0)
    make_collection(arena, attribute, attribute->type.name ? attribute->type.name : "",
                    dots ? variable.length.text : "0");
  else if (!dots || strcmp(length.text, "1") != 0)
    attribute->length_text = expression_of(reader, length);
}

/* The same attribute may be shown in several diagrams, but not with two meanings. */
static void redeclare(Reader *reader, UmlAttribute *first, const UmlAttribute *again) {
  bool differs =
      first->type.name && again->type.name && strcmp(first->type.name, again->type.name) != 0;
  for (guint i = 0; i < MIN(first->initial.len, again->initial.len); i++)
    differs |= g_strcmp0(first->initial.items[i].text, again->initial.items[i].text) != 0;
  if (differs)
    diagnose_assumption(reader->diagnostics, again->place,
                        "'%s' was declared otherwise in line %u, and that holds", again->name,
                        first->place.line);
  const bool was_untyped = !first->type.name && !first->type.referent && !first->type.enumeration;
  uml_attribute_complete(first, again);
  if (was_untyped && first->owner)
    index_attribute(reader, first->owner, first);
}

static bool read_attribute(Reader *reader, const Box *box, Line text, Modifiers modifiers) {
  Variable variable = parse_variable(reader->arena, text);
  if (!*variable.name)
    return false;
  UmlAttribute *attribute = ARENA_NEW(reader->arena, UmlAttribute);
  *attribute = (UmlAttribute){.name = variable.name,
                              .place = text.place,
                              .owner = box->class,
                              .is_static = modifiers.is_static,
                              .is_constant = modifiers.is_constant,
                              .is_part = modifiers.is_part,
                              .is_port = modifiers.is_port};
  fill_attribute(reader, attribute, variable);
  UmlAttributeList *attributes = box->class ? &box->class->attributes : &box->signal->parameters;
  const void *owner = box->class ? (const void *)box->class : box->signal;
  UmlAttribute *first = names_find(reader->attributes, owner, attribute->name);
  if (first) {
    redeclare(reader, first, attribute);
  } else {
    LIST_PUSH(reader->arena, *attributes, attribute);
    index_attribute(reader, owner, attribute);
  }
  return true;
}

/* ---- Operations and receptions ---- */

static UmlAttributeList read_parameters(Reader *reader, Line text) {
  UmlSignal holder = {0};
  LineList parameters = line_split(reader->arena, text, ",");
  FOR_EACH (Line parameter, parameters) {
    const char *at = parameter.text;
    if (!scan_keyword(&at, "in") || !is_name_char(*skip_blanks(at)))
      at = parameter.text;
    Variable variable =
        parse_variable(reader->arena, line_slice(reader->arena, parameter, at, NULL));
    if (!is_keyword(parameter.text, "void"))
      fill_attribute(reader,
                     uml_add_parameter(reader->model, &holder, variable.name, parameter.place),
                     variable);
  }
  return holder.parameters;
}

static bool have_same_names(UmlAttributeList a, UmlAttributeList b) {
  for (guint i = 0; a.len == b.len && i < a.len; i++) {
    if (g_strcmp0(a.items[i]->name, b.items[i]->name) != 0)
      return false;
  }
  return a.len == b.len;
}

/* Classes receive the same signal, unless they give it different parameters. Those of a signal
 * that has a box of its own may be left out, and inherited ones shown. */
static UmlSignal *received_signal(const Structure *structure, const char *name,
                                  UmlAttributeList parameters) {
  UmlSignal *first = g_hash_table_lookup(structure->reader->signals, name);
  if (first && first->index < structure->declared_signals &&
      (parameters.len == 0 || first->generals.len > 0))
    return first;
  return first && have_same_names(first->parameters, parameters) ? first : NULL;
}

/* NULL, with a warning, if the class has it with other parameters. */
static UmlSignal *feature_named(const Structure *structure, UmlClass *class, const char *name,
                                UmlAttributeList parameters, bool is_signal, Place place) {
  Reader *reader = structure->reader;
  UmlSignal *feature = names_find(reader->features, class, name);
  if (feature) {
    if (parameters.len == 0 || have_same_names(feature->parameters, parameters))
      return feature;
    diagnose_assumption(reader->diagnostics, place,
                        "'%s' was declared with other parameters in line %u, and those hold", name,
                        feature->place.line);
    return NULL;
  }
  feature = is_signal ? received_signal(structure, name, parameters) : NULL;
  if (!feature) {
    bool is_first = is_signal && !g_hash_table_contains(reader->signals, name);
    feature =
        is_first ? signal_named(reader, name, place) : uml_add_signal(reader->model, name, place);
    feature->parameters = parameters;
    feature->is_operation = !is_signal;
    feature->owner = is_signal ? NULL : class;
    FOR_EACH (UmlAttribute *parameter, parameters)
      index_attribute(reader, feature, parameter);
  }
  LIST_PUSH(reader->arena, class->features, feature);
  index_feature(reader, class, feature);
  return feature;
}

/* `name(parameters) : Result { method }` or `Result name(parameters)`; `open` is its '('. */
static bool read_feature(const Structure *structure, UmlClass *class, Line text, const char *open,
                         bool is_signal) {
  Reader *reader = structure->reader;
  Arena *arena = reader->arena;
  Variable head = parse_variable(arena, line_slice(arena, text, text.text, open));
  const char *close = open ? find_closing(open) : NULL;
  if (!*head.name || (open && !close))
    return false;
  UmlAttributeList parameters =
      open ? read_parameters(reader, line_slice(arena, text, open + 1, close))
           : (UmlAttributeList){0};
  UmlSignal *feature =
      feature_named(structure, class, head.name, parameters, is_signal, text.place);
  if (!feature || !open)
    return true;
  const char *at = close + 1;
  const char *body = find_outside(at, "{");
  scan_keyword(&at, "const");
  if (scan_text(&at, ":") || scan_text(&at, "->"))
    head.type = type_name(arena, line_slice(arena, text, at, body));
  if (head.type && !is_keyword(head.type, "void") && feature->is_operation)
    feature->result.name = head.type;
  UmlExpression method = expression_of(
      reader, body ? line_unwrap(arena, line_slice(arena, text, body, NULL), '{') : (Line){0});
  if (method.text && feature->is_operation)
    feature->method = (UmlBehavior){.text = method.text, .place = method.place};
  return !method.text || feature->is_operation;
}

/* ---- Literals and slots ---- */

/* As in Java, an enumeration may have members too: `- code : int`, `next()`. */
static bool is_literal(const char *name, Line text, bool has_visibility) {
  return !strpbrk(name, "abcdefghijklmnopqrstuvwxyz") ||
         !(strstr(text.text, "()") || (has_visibility && find_colon(text.text)));
}

static void read_literals(Reader *reader, UmlEnumeration *enumeration, Line text,
                          bool has_visibility) {
  LineList parts = line_split(reader->arena, text, ",;");
  FOR_EACH (Line part, parts) {
    Line head = line_slice(reader->arena, part, part.text, find_outside(part.text, "=(:"));
    const char *name = markup_decode(reader->arena, line_unwrap(reader->arena, head, '"').text);
    if (!*name || !is_literal(name, part, has_visibility) ||
        names_find(reader->literals, enumeration, name))
      continue;
    LIST_PUSH(reader->arena, enumeration->literals, name);
    names_add(reader->literals, enumeration, name, enumeration);
  }
}

/* Whether `value` is a population, and not one of `p[0]`, `p[1]`, ... or paired with the holder. */
static bool takes_all_members(const Reader *reader, const UmlObject *holder,
                              const UmlObject *value) {
  const char *count = value->count.text;
  if (!count || (holder != value && g_strcmp0(holder->count.text, count) == 0))
    return false;
  const int stem = (int)strcspn(value->name, "[");
  return !g_hash_table_contains(reader->objects,
                                arena_printf(reader->arena, "%.*s[0]", stem, value->name)) &&
         !g_hash_table_contains(reader->objects,
                                arena_printf(reader->arena, "%.*s[1]", stem, value->name));
}

static bool read_slot(Structure *structure, UmlObject *object, Line text) {
  Reader *reader = structure->reader;
  Variable variable = parse_variable(reader->arena, text);
  if (!*variable.name || !variable.value.text)
    return false;
  UmlSlot slot = {.name = variable.name, .place = text.place};
  LineList values = split_values(reader->arena, variable.value);
  FOR_EACH (Line value, values) {
    const Box *box = g_hash_table_lookup(structure->declared->boxes,
                                         line_unwrap(reader->arena, value, '"').text);
    if (box && box->object)
      LIST_PUSH(reader->arena, slot.objects, box->object);
    if (box && box->object && box->object->name && is_identifier(box->object->name))
      value.text = box->object->name;
    if (!*value.text)
      return false;
    LIST_PUSH(reader->arena, slot.values, expression_of(reader, value));
  }
  UmlClass *class = object->type.referent;
  if (g_hash_table_contains(structure->undeclared, class) &&
      !attribute_named(reader, class, slot.name)) {
    UmlAttribute *attribute = uml_add_attribute(reader->model, class, slot.name, text.place);
    attribute->length = values.len > 1 ? values.len : 0;
    if (values.len == 1 && slot.objects.len == 1 &&
        takes_all_members(reader, object, slot.objects.items[0]))
      attribute->length_text = slot.objects.items[0]->count;
    if (variable.type || values.len == 0)
      attribute->type.name = variable.type;
    else
      attribute->type.name = slot.objects.len > 0 ? slot.objects.items[0]->type.name
                                                  : type_of_value(reader, values.items[0].text);
    index_attribute(reader, class, attribute);
  }
  if (slot.objects.len == values.len)
    slot.values.len = 0;
  else
    slot.objects.len = 0;
  LIST_PUSH(reader->arena, object->slots, slot);
  return true;
}

/* ---- Members ---- */

static bool read_separator(Box *box, const char *text) {
  if (!strchr("-.=_", text[0]) || text[1] != text[0] || text[strlen(text) - 1] != text[0])
    return false;
  const char *at = text + strspn(text, "-.=_< ");
  box->lists_receptions = scan_keyword(&at, "signal signals reception receptions");
  return true;
}

static bool read_class_member(const Structure *structure, const Box *box, Line text,
                              Modifiers modifiers) {
  const char *open = find_outside(text.text, "(=");
  const char *colon = find_colon(text.text);
  if (modifiers.is_field || (open && (*open == '=' || (colon && colon < open))))
    open = NULL;
  bool is_signal = modifiers.is_signal || (open && box->lists_receptions);
  if (open || is_signal || modifiers.is_method)
    return box->class && read_feature(structure, box->class, text, open, is_signal);
  return read_attribute(structure->reader, box, text, modifiers);
}

/* `level : int // in litres` */
static Line without_remark(Arena *arena, Line text) {
  const char *slash = find_outside(text.text, "/");
  while (slash && !(slash > text.text && slash[-1] == ' ' && slash[1] == '/' && slash[2] == ' '))
    slash = find_outside(slash + 1, "/");
  return line_slice(arena, text, text.text, slash);
}

void read_member(Structure *structure, Box *box, Line line) {
  Reader *reader = structure->reader;
  if (!*line.text || read_separator(box, line.text))
    return;
  Line text = without_remark(reader->arena, markup_strip(reader->arena, line));
  if (!*text.text || (text.text[0] == '{' && read_properties(reader, text, box->class)))
    return;
  suspect_property(reader->arena, &reader->model->look_alikes, text);
  Modifiers modifiers = {0};
  text = strip_modifiers(reader->arena, text, &modifiers);
  bool is_read = true;
  if (text.text[0] == '{' && (box->class || box->signal))
    is_read = false;
  else if (box->enumeration)
    read_literals(reader, box->enumeration, text, strchr("-#", line.text[0]) != NULL);
  else if (box->object)
    is_read = read_slot(structure, box->object, text);
  else if (box->class || box->signal)
    is_read = read_class_member(structure, box, text, modifiers);
  if (!is_read)
    line_not_understood(reader, line, box->object ? "an object" : "a class");
}
