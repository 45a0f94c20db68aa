/* Mermaid's texts and notes in PlantUML's terms. */
#include "src/read/mermaid/syntax.h"

#include <cmark.h>
#include <string.h>

enum { LONGEST_ENTITY = 32, LONGEST_BREAK = 8 };

gsize entity_length(const char *at) {
  gsize length = 1;
  while (*at == '#' && length < LONGEST_ENTITY && g_ascii_isalnum(at[length]))
    length++;
  return length > 1 && at[length] == ';' ? length + 1 : 0;
}

/* Mermaid's entities are HTML's, which CommonMark knows. 0 if this is none. */
static gunichar entity_character(const char *at, gsize length) {
  g_autofree char *html =
      g_strdup_printf("&%s%.*s", g_ascii_isdigit(at[1]) ? "#" : "", (int)length - 1, at + 1);
  cmark_node *document = cmark_parse_document(html, strlen(html), CMARK_OPT_DEFAULT);
  const char *text =
      cmark_node_get_literal(cmark_node_first_child(cmark_node_first_child(document)));
  const gunichar character = text && strcmp(text, html) != 0 ? g_utf8_get_char(text) : 0;
  cmark_node_free(document);
  return character;
}

/* The length of the "<br>" or "<br />" at `at`, or 0. */
static gsize break_length(const char *at) {
  if (g_ascii_strncasecmp(at, "<br", strlen("<br")) != 0)
    return 0;
  const gsize length = strlen("<br") + strspn(at + strlen("<br"), " /");
  return at[length] == '>' && length < LONGEST_BREAK ? length + 1 : 0;
}

Line mermaid_label(Arena *arena, Line line, const char *start, const char *end) {
  Line label = line_slice(arena, line, start, end);
  g_autoptr(GString) out = g_string_new(NULL);
  for (const char *at = label.text; *at;) {
    gsize length = entity_length(at);
    const gunichar character = length > 0 ? entity_character(at, length) : 0;
    if (character) {
      g_string_append_printf(out, "&#%u;", character);
    } else if ((length = break_length(at)) > 0) {
      g_string_append_printf(out, "%-*s", (int)length, "\\n");
    } else if (g_str_has_prefix(at, "«") || g_str_has_prefix(at, "»")) {
      g_string_append(out, g_str_has_prefix(at, "«") ? "<<" : ">>");
      length = strlen("«");
    } else {
      g_string_append_c(out, *at);
      length = 1;
    }
    at += length;
  }
  label.text = arena_strdup(arena, g_strchomp(out->str));
  return label;
}

const char *quoted_id(Arena *arena, const char *id) {
  g_autoptr(GString) text = g_string_new(id);
  g_string_replace(text, "\"", "&#34;", 0);
  return arena_printf(arena, "\"%s\"", text->str);
}

void add_statement(Reader *reader, Diagram *diagram, Place place, const char *text) {
  LIST_PUSH(reader->arena, diagram->statements, ((Statement){.line = {text, place}}));
}

void add_note(Reader *reader, Diagram *diagram, const char *head, Line text) {
  static const char opening[] = "note:";
  const guint first = diagram->statements.len;
  Line line = {arena_printf(reader->arena, "%s%s", opening, text.text), text.place};
  line.place.column -= MIN(line.place.column, (guint)strlen(opening));
  strip_decoration(reader, diagram, (LineList){.items = &line, .len = 1});
  for (guint i = first; i < diagram->statements.len; i++)
    diagram->statements.items[i].note = head;
}
