/* Parsing JSON takes much longer than checking a send, and logs repeat themselves but for the time.
 * So what was read is remembered under the line's text, with a stand-in for its time. */
#include "src/play/log/line.h"

#include "base/names.h"
#include "uml/duration.h"

#include <json-glib/json-glib.h>
#include <string.h>

enum { REMEMBERED_BYTES = 1 << 20, DEEPEST_NESTING = 64, STAND_IN_TIME = 987654321 };
static const char stand_in_time[] = "987654321";
static const long double LATEST_TIME = 4e9L;

struct LineReader {
  const UmlModel *model;
  bool reads_time;
  Names *objects, *signals;
  const UmlObject *created; /* any; NULL if there is none */
  JsonParser *parser;
  GString *key;
  Arena *arena; /* of what is remembered */
  GHashTable *known;
  gsize known_bytes;
  LogLine line;
};

static void forget(LineReader *reader) {
  g_clear_pointer(&reader->arena, arena_free);
  reader->arena = arena_new();
  reader->known = arena_string_table(reader->arena);
  reader->known_bytes = 0;
}

static void free_reader(gpointer data) {
  LineReader *reader = data;
  arena_free(reader->arena);
  g_object_unref(reader->parser);
  g_string_free(reader->key, TRUE);
  g_free(reader);
}

LineReader *line_reader_new(Arena *arena, const UmlModel *model, bool reads_time) {
  LineReader *reader = g_new(LineReader, 1);
  *reader = (LineReader){.model = model,
                         .reads_time = reads_time,
                         .objects = names_new(arena),
                         .signals = names_new(arena),
                         .parser = json_parser_new(),
                         .key = g_string_new("")};
  FOR_EACH (UmlObject *object, model->objects) {
    if (object->is_created)
      reader->created = object;
    else
      names_add(reader->objects, NULL, object->name, object);
  }
  FOR_EACH (UmlSignal *signal, model->signals) {
    if (signal != model->creation && signal != model->deletion)
      names_add(reader->signals, NULL, signal->name, signal);
  }
  forget(reader);
  return arena_adopt(arena, reader, free_reader);
}

/* ---- Values ---- */

static bool holds(JsonNode *node, GType type) {
  return node && JSON_NODE_HOLDS_VALUE(node) && json_node_get_value_type(node) == type;
}

static bool is_number(JsonNode *node) {
  return holds(node, G_TYPE_INT64) || holds(node, G_TYPE_DOUBLE);
}

static const char *text_of(JsonNode *node) {
  return holds(node, G_TYPE_STRING) ? json_node_get_string(node) : NULL;
}

/* One that the model does not name gets a number beyond the literals, by which it differs from
 * other such strings. */
static gint32 value_of_string(const UmlEnumeration *strings, const char *text) {
  g_autoptr(GString) quoted = g_string_new(text);
  g_string_replace(quoted, "\"", "\\\"", 0);
  g_string_append_c(g_string_prepend_c(quoted, '"'), '"');
  for (guint i = 0; i < strings->literals.len; i++) {
    if (g_str_equal(strings->literals.items[i], quoted->str))
      return (gint32)i;
  }
  g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA1, text, -1);
  return (gint32)(g_str_hash(digest) >> 2 | 1U << 30);
}

static bool read_value(const LineReader *reader, JsonNode *node, UmlType type, UmlPattern *value) {
  switch (type.kind) {
  case UML_TYPE_OPAQUE: value->is_any = true; return true;
  case UML_TYPE_INTEGER: {
    const double number = is_number(node) ? json_node_get_double(node) : G_MAXDOUBLE;
    value->value = (gint32)CLAMP(number, G_MININT32, G_MAXINT32);
    return value->value == number;
  }
  case UML_TYPE_BOOLEAN:
    value->value = holds(node, G_TYPE_BOOLEAN) && json_node_get_boolean(node);
    return holds(node, G_TYPE_BOOLEAN);
  case UML_TYPE_ENUMERATION:
    if (type.enumeration == reader->model->strings && text_of(node)) {
      value->value = value_of_string(type.enumeration, text_of(node));
      return true;
    }
    FOR_EACH (const char *literal, type.enumeration->literals) {
      if (text_of(node) && g_strcmp0(literal, text_of(node)) == 0)
        return true;
      value->value++;
    }
    return false;
  case UML_TYPE_REFERENCE: {
    const UmlObject *object = names_find(reader->objects, NULL, text_of(node));
    if (!object && text_of(node) && reader->created &&
        (!type.referent || type.referent->has_mortals)) {
      *value = (UmlPattern){.is_any = true, .name = arena_strdup(reader->arena, text_of(node))};
      return true;
    }
    value->value = object ? (gint32)object->index + 1 : 0;
    return object ? !uml_running_machine(object) ||
                        uml_class_is_a(object->type.referent, type.referent)
                  : JSON_NODE_HOLDS_NULL(node);
  }
  }
  g_assert_not_reached();
}

/* ---- Names ---- */

/* Returns why the arguments, which may be NULL for any, do not fit the signal; else NULL. */
static const char *add_meaning(const LineReader *reader, LogLine *line, const UmlSignal *signal,
                               JsonArray *arguments) {
  Arena *arena = reader->arena;
  const guint count = signal->parameters.len;
  if (arguments && json_array_get_length(arguments) != count)
    return arena_printf(arena, "'%s' has %u parameter%s", signal->name, count,
                        count == 1 ? "" : "s");
  const Meaning meaning = {signal, ARENA_ARRAY(arena, UmlPattern, count)};
  for (guint i = 0; i < count; i++) {
    const UmlAttribute *parameter = signal->parameters.items[i];
    meaning.arguments[i].is_any = !arguments;
    if (arguments && !read_value(reader, json_array_get_element(arguments, i), parameter->type,
                                 &meaning.arguments[i]))
      return arena_printf(arena, "argument %u is no value of the parameter '%s'", i + 1,
                          parameter->name ? parameter->name : "");
    if (meaning.arguments[i].name)
      string_list_add_once(arena, &line->given_names, meaning.arguments[i].name);
  }
  LIST_PUSH(arena, line->meanings, meaning);
  return NULL;
}

static const char *no_such(const LineReader *reader, Names *names, const char *kind,
                           const char *name) {
  const char *near = names_suggest(names, NULL, name);
  return arena_printf(reader->arena, "the model has no %s '%s'%s", kind, name,
                      near ? arena_printf(reader->arena, "; did you mean '%s'?", near) : "");
}

static const UmlObject *find_party(const LineReader *reader, LogLine *line, const char *name,
                                   const char **given) {
  const UmlObject *object = names_find(reader->objects, NULL, name);
  if (object || !reader->created)
    return object;
  *given = arena_strdup(reader->arena, name);
  string_list_add_once(reader->arena, &line->given_names, *given);
  return reader->created;
}

const char *line_reader_deny_object(const LineReader *reader, const char *name) {
  return no_such(reader, reader->objects, "object", name);
}

static void bind(const LineReader *reader, LogLine *line, const char *from, const char *to,
                 JsonArray *arguments) {
  line->sender = find_party(reader, line, from, &line->sender_name);
  line->receiver = find_party(reader, line, to, &line->receiver_name);
  const char *misfit = NULL;
  FOR_EACH (const UmlSignal *signal, *names_all(reader->signals, NULL, line->message))
    misfit = add_meaning(reader, line, signal, arguments);
  line->is_about_life =
      reader->created && !misfit && line->meanings.len == 0 &&
      g_strv_contains((const char *[]){"create", "new", "delete", NULL}, line->message);
  /* The environment serves an any-receive event with a signal that stands for all others. */
  const UmlSignal *other = names_find(reader->signals, NULL, "(any other)");
  if (other && line->sender && !uml_running_machine(line->sender) && !misfit &&
      line->meanings.len == 0)
    add_meaning(reader, line, other, NULL);
  if (!line->sender || !line->receiver)
    line->misfit = no_such(reader, reader->objects, "object", line->sender ? to : from);
  else if (line->meanings.len == 0)
    line->misfit = misfit ? misfit : no_such(reader, reader->signals, "message", line->message);
}

static const char *spell_arguments(Arena *arena, JsonArray *arguments) {
  StringList values = {0};
  for (guint i = 0; arguments && i < json_array_get_length(arguments); i++) {
    JsonNode *node = json_array_get_element(arguments, i);
    g_autofree char *json = json_to_string(node, FALSE);
    LIST_PUSH(arena, values, arena_strdup(arena, text_of(node) ? text_of(node) : json));
  }
  return values.len > 0 ? arena_printf(arena, "(%s)", string_list_join(arena, values, ", ")) : "";
}

/* ---- Lines ---- */

static const char *find_stranger(Arena *arena, JsonObject *object) {
  static const char *const members[] = {"from", "to", "message", "arguments", "time", NULL};
  g_autoptr(GList) names = json_object_get_members(object);
  for (const GList *name = names; name; name = name->next) {
    if (!g_strv_contains(members, name->data))
      return arena_strdup(arena, name->data);
  }
  return NULL;
}

static const char *set_time(LogLine *line, long double seconds) {
  if (!(seconds >= 0 && seconds <= LATEST_TIME))
    return "\"time\" must be a number from 0 to 4e9";
  line->has_time = true;
  line->time = (gint64)(seconds * UML_WHOLE + 0.5L);
  return NULL;
}

/* Returns the fault, or NULL. */
static const char *read_members(const LineReader *reader, JsonObject *object, LogLine *line) {
  Arena *arena = reader->arena;
  static const char *const required[] = {"from", "to", "message"};
  const char *texts[G_N_ELEMENTS(required)];
  for (guint i = 0; i < G_N_ELEMENTS(required); i++) {
    texts[i] = text_of(json_object_get_member(object, required[i]));
    if (!texts[i])
      return arena_printf(arena, "the line needs a string \"%s\"", required[i]);
  }
  JsonNode *list = json_object_get_member(object, "arguments");
  if (list && JSON_NODE_HOLDS_NULL(list))
    list = NULL;
  if (list && !JSON_NODE_HOLDS_ARRAY(list))
    return "\"arguments\" must be an array";
  JsonArray *arguments = list ? json_node_get_array(list) : NULL;
  line->message = arena_strdup(arena, texts[2]);
  line->text = arena_printf(arena, "%s sends %s%s to %s", texts[0], texts[2],
                            spell_arguments(arena, arguments), texts[1]);
  line->stranger = find_stranger(arena, object);
  bind(reader, line, texts[0], texts[1], arguments);
  JsonNode *time = json_object_get_member(object, "time");
  if (time && is_number(time) && !set_time(line, json_node_get_double(time)))
    return NULL;
  return time && reader->reads_time ? set_time(line, -1) : NULL;
}

/* JSON-GLib recurses without a limit, and takes several values in a row. */
static bool is_one_shallow_object(const char *text) {
  text += strspn(text, " \t\r");
  if (*text != '{')
    return false;
  int depth = 0;
  bool is_in_string = false;
  for (; *text && depth <= DEEPEST_NESTING; text++) {
    if (is_in_string && *text == '\\' && text[1])
      text++;
    else if (*text == '"')
      is_in_string = !is_in_string;
    else if (!is_in_string && (*text == '{' || *text == '['))
      depth++;
    else if (!is_in_string && (*text == '}' || *text == ']') && --depth == 0)
      return text[1 + strspn(text + 1, " \t\r")] == '\0';
  }
  return false;
}

/* JSON-GLib wraps an integer round that has over 63 bits, so a long one gets a fraction. */
static char *with_long_integers_as_reals(const char *text) {
  enum { MOST_DIGITS = 18 };
  GString *safe = g_string_new(NULL);
  bool is_in_string = false;
  for (const char *at = text; *at;) {
    const gsize number = is_in_string ? 0 : strspn(at, "0123456789+-.eE");
    const gsize length = is_in_string && *at == '\\' && at[1] ? 2 : MAX(number, 1);
    is_in_string ^= *at == '"';
    g_string_append_len(safe, at, (gssize)length);
    if (number > MOST_DIGITS && strspn(at, "0123456789-") == number)
      g_string_append(safe, ".0");
    at += length;
  }
  return g_string_free(safe, FALSE);
}

static const LogLine *parse(LineReader *reader, const char *text, const char **fault) {
  if (reader->known_bytes > REMEMBERED_BYTES)
    forget(reader);
  reader->known_bytes += strlen(text);
  g_autofree char *safe = with_long_integers_as_reals(text);
  if (!is_one_shallow_object(text) || !json_parser_load_from_data(reader->parser, safe, -1, NULL)) {
    *fault = "the line is not one JSON object";
    return NULL;
  }
  LogLine *line = ARENA_NEW(reader->arena, LogLine);
  *fault = read_members(reader, json_node_get_object(json_parser_get_root(reader->parser)), line);
  return *fault ? NULL : line;
}

/* The plain decimal number after the first "time", if there is one. */
static const char *find_time(const char *text, long double *value, const char **end) {
  static const char name[] = "\"time\":";
  const char *start = strstr(text, name);
  if (!start)
    return NULL;
  start += strlen(name);
  start += strspn(start, " ");
  const char *at = start;
  long double scale = 1;
  for (*value = 0; g_ascii_isdigit(*at); at++)
    *value = *value * 10 + (*at - '0');
  if (at > start && *at == '.' && g_ascii_isdigit(at[1])) {
    for (at++; g_ascii_isdigit(*at); at++) {
      *value = *value * 10 + (*at - '0');
      scale *= 10;
    }
  }
  *value /= scale;
  *end = at;
  return at > start && *at && strchr(" ,}", *at) ? start : NULL;
}

const LogLine *read_log_line(LineReader *reader, const char *text, gsize length,
                             const char **fault) {
  if (strlen(text) != length) {
    *fault = "the line holds a null byte; a log must be UTF-8, and not UTF-16";
    return NULL;
  }
  long double seconds = 0;
  const char *rest = NULL;
  const char *time = find_time(text, &seconds, &rest);
  const char *key = text;
  if (time) {
    g_string_append_len(g_string_truncate(reader->key, 0), text, time - text);
    key = g_string_append(g_string_append(reader->key, stand_in_time), rest)->str;
  }
  const LogLine *line = g_hash_table_lookup(reader->known, key);
  if (!line) {
    line = parse(reader, key, fault);
    /* What was taken for the time may be part of another member. */
    if (!line || (time && line->time != STAND_IN_TIME * UML_WHOLE))
      return parse(reader, text, fault);
    g_hash_table_insert(reader->known, (gpointer)arena_strdup(reader->arena, key), (gpointer)line);
  }
  if (!time)
    return line;
  reader->line = *line;
  *fault = set_time(&reader->line, seconds);
  return *fault && reader->reads_time ? NULL : &reader->line;
}
