/* Names, code and values as PlantUML shows them, and as its reader takes them back. */
#include "src/export/plantuml/writer.h"

#include "base/escape.h"
#include "uml/spell.h"

#include <string.h>

static bool is_identifier(const char *text) {
  if (!text || !(g_ascii_isalpha(*text) || *text == '_') || strstr(text, "__"))
    return false;
  while (g_ascii_isalnum(*text) || *text == '_')
    text++;
  return *text == '\0';
}

bool plantuml_is_word(const char *text) {
  static const char keywords[] =
      " abstract activate actor alt also as autoactivate autonumber boundary box break caption"
      " center class collections control create critical database deactivate destroy else end"
      " endbox endnote entity enum footer group header hide hnote interface legend loop mainframe"
      " newpage note o object opt order package par par2 participant queue ref remove restore"
      " return rnote scale show skin skinparam sprite state title x ";
  if (!is_identifier(text))
    return false;
  g_autofree char *spaced = g_strdup_printf(" %s ", text);
  return strcasestr(keywords, spaced) == NULL;
}

const char *plantuml_escape(Arena *arena, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
  g_autoptr(GString) out = g_string_new(NULL);
  for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    bool is_lone = at[1] != *at && (at == valid || at[-1] != *at);
    bool is_inner = at > valid && at[1] != '\0';
    if (g_unichar_isalnum(character) || strchr("+?", *at) ||
        (is_lone && (*at == '_' || (is_inner && strchr(" -", *at)))))
      g_string_append_unichar(out, character);
    else
      g_string_append_printf(out, "<U+%04X>", character);
  }
  return arena_strdup(arena, out->str);
}

const char *plantuml_name(Arena *arena, const char *name) {
  return is_identifier(name) ? name : arena_printf(arena, "\"%s\"", plantuml_escape(arena, name));
}

/* Whether the reader, which passes over brackets and quotes, finds the end of `code`. */
static bool is_balanced(const char *code) {
  guint depth = 0;
  for (const char *at = code; *at; at++) {
    if (*at == '"' || *at == '`')
      at = strchr(at + 1, *at);
    if (!at || (strchr(")]}", *at) && depth-- == 0))
      return false;
    depth += strchr("([{", *at) != NULL;
  }
  return depth == 0;
}

/* The reader would make a plain one of it. */
static bool is_typographic(gunichar character) {
  const GUnicodeType type = g_unichar_type(character);
  return character >= 0x80 &&
         (g_unichar_isspace(character) || type == G_UNICODE_FORMAT ||
          type == G_UNICODE_INITIAL_PUNCTUATION || type == G_UNICODE_FINAL_PUNCTUATION ||
          type == G_UNICODE_OPEN_PUNCTUATION || type == G_UNICODE_DASH_PUNCTUATION);
}

static bool could_be_markup(const char *code, const char *at) {
  const gunichar character = g_utf8_get_char(at);
  const char pair[] = {at[0], at[0], '\0'};
  switch (*at) {
  case '\\':
  case '~': return true;
  case '<':
    return g_ascii_isalpha(at[1]) || (at[1] && strchr("/&$#", at[1])) ||
           (at[1] == '<' && g_ascii_isalpha(at[2]));
  case '&': return at[1] == '#';
  case '%': return g_ascii_isalpha(at[1]);
  case '\'': return at > code && at[-1] == '/';
  case '[': return at[1] == '[';
  case ']': return at[1] == '\0' && strstr(code, " [") != NULL; /* a guard after the effect */
  case '-': return at[1] == '-' && (strstr(at + 2, pair) || at == code || at[-1] == '\n');
  case '*':
  case '/':
  case '_':
  case '"': return at[1] == at[0] && strstr(at + 2, pair);
  default: return !character_is_showable(character) || is_typographic(character);
  }
}

const char *plantuml_code(Arena *arena, const char *code) {
  g_autofree char *text =
      g_strstrip(g_strdelimit(g_utf8_make_valid(code ? code : "", -1), "\t\r", ' '));
  g_autoptr(GString) out = g_string_new(NULL);
  bool hides_brackets = !is_balanced(text) || strstr(text, "\"\"") || strstr(text, "[[");
  for (const char *at = text; *at; at = g_utf8_next_char(at)) {
    gsize blanks = strspn(at, " \n");
    if (blanks > 0) {
      bool breaks = memchr(at, '\n', blanks) != NULL;
      g_string_append_len(out, breaks ? "\\n" : at, breaks ? 2 : (gssize)blanks);
      at += blanks - 1;
    } else if (could_be_markup(text, at) || (hides_brackets && strchr("()[]{}\"`", *at))) {
      g_string_append_printf(out, "<U+%04X>", g_utf8_get_char(at));
    } else {
      g_string_append_unichar(out, g_utf8_get_char(at));
    }
  }
  return arena_strdup(arena, out->str);
}

const char *plantuml_value(Arena *arena, const UmlModel *model, UmlType type, gint32 value) {
  const char *text = uml_spell_value(arena, model, type, value);
  if (type.kind == UML_TYPE_INTEGER || is_identifier(text))
    return text;
  if (type.enumeration && type.enumeration == model->strings)
    return plantuml_code(arena, text);
  g_autoptr(GString) quoted = g_string_new(text);
  g_string_replace(quoted, "\\", "\\\\", 0);
  g_string_replace(quoted, "`", "\\`", 0);
  return arena_printf(arena, "`%s`", plantuml_escape(arena, quoted->str));
}

/* A name alone would mean the signal, unless the receiver's class has the operation. */
static bool is_ambiguous_call(const UmlModel *model, const PlantumlArrow *arrow) {
  const UmlSignal *operation = arrow->signal;
  if (!operation->is_operation ||
      (arrow->receiver_class && uml_class_is_a(arrow->receiver_class, operation->owner)))
    return false;
  FOR_EACH (const UmlSignal *signal, model->signals) {
    if (!signal->is_operation && g_strcmp0(signal->name, operation->name) == 0)
      return true;
  }
  return false;
}

const char *plantuml_arrow(Arena *arena, const UmlModel *model, const PlantumlArrow *arrow) {
  g_autoptr(GString) text = g_string_new(arrow->sender ? arrow->sender : "[");
  g_string_append(text, arrow->sender ? " " : "");
  g_string_append(text, arrow->is_reply ? "-->" : arrow->signal->is_operation ? "->" : "->>");
  g_string_append_printf(text, "%s%s : %s", arrow->receiver ? " " : "]",
                         arrow->receiver ? arrow->receiver : "",
                         plantuml_name(arena, arrow->signal->name));
  if (arrow->arguments.len > 0)
    g_string_append_printf(text, "(%s)", string_list_join(arena, arrow->arguments, ", "));
  if (arrow->is_reply)
    g_string_append(text, " <<reply>>");
  else if (is_ambiguous_call(model, arrow))
    g_string_append(text, " <<call>>");
  return arena_strdup(arena, text->str);
}

struct PlantumlIds {
  Arena *arena;
  GHashTable *by_element, *taken;
};

PlantumlIds *plantuml_ids_new(Arena *arena) {
  PlantumlIds *ids = ARENA_NEW(arena, PlantumlIds);
  ids->arena = arena;
  ids->by_element = arena_table(arena);
  ids->taken = arena_string_table(arena);
  return ids;
}

const char *plantuml_ids_add(PlantumlIds *ids, const void *element, const char *wanted) {
  const char *id = wanted;
  const char *stem = is_identifier(wanted) && !g_str_has_suffix(wanted, "_") ? wanted : "id";
  for (guint number = g_hash_table_size(ids->taken) + 1;
       !plantuml_is_word(id) || g_hash_table_contains(ids->taken, id); number++)
    id = arena_printf(ids->arena, "%s_%u", stem, number);
  g_hash_table_add(ids->taken, (gpointer)id);
  g_hash_table_insert(ids->by_element, (gpointer)element, (gpointer)id);
  return id;
}

const char *plantuml_id(const PlantumlIds *ids, const void *element) {
  return g_hash_table_lookup(ids->by_element, element);
}

const char *plantuml_declaration(Arena *arena, const char *name, const char *id) {
  if (g_strcmp0(name, id) == 0)
    return id;
  return arena_printf(arena, "\"%s\" as %s", name && *name ? plantuml_escape(arena, name) : " ",
                      id);
}

const char *plantuml_typed_declaration(Arena *arena, const char *name, const char *class,
                                       const char *id) {
  return arena_printf(arena, "\"%s : %s\" as %s", plantuml_escape(arena, name),
                      plantuml_escape(arena, class), id);
}
