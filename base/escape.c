/* Escapes for terminals, markup and Graphviz, and the width of text. */
#include "base/escape.h"

#include <string.h>

/* Controls move the cursor, bidirectional ones reorder what surrounds them, and
 * XML has no place for U+FFFE and U+FFFF. */
bool character_is_showable(gunichar character) {
  bool reorders = character == 0x061c || character == 0x200e || character == 0x200f ||
                  (character >= 0x2028 && character <= 0x202e) ||
                  (character >= 0x2066 && character <= 0x2069);
  return !g_unichar_iscntrl(character) && !reorders && character != 0xfffe && character != 0xffff;
}

/* Appends the first character of `text`, and returns the rest. */
static const char *append_character(GString *out, const char *text) {
  gunichar character = g_utf8_get_char_validated(text, -1);
  if (!g_unichar_validate(character)) {
    g_string_append_printf(out, "\\x%02x", (guchar)*text);
    return text + 1;
  }
  if (character_is_showable(character))
    g_string_append_unichar(out, character);
  else if (character == '\n')
    g_string_append(out, "\\n");
  else if (character == '\r')
    g_string_append(out, "\\r");
  else if (character == '\t')
    g_string_append(out, "\\t");
  else
    g_string_append_printf(out, character < 0x80 ? "\\x%02x" : "\\u%04x", character);
  return g_utf8_next_char(text);
}

void escape_line(GString *out, const char *text) {
  while (text && *text)
    text = append_character(out, text);
}

char *printable_line(const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  GString *line = g_string_new(NULL);
  for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
    const gunichar character = g_utf8_get_char(at);
    g_string_append_unichar(line, character_is_showable(character) ? character : ' ');
  }
  return g_strchomp(g_string_free(line, FALSE));
}

static const char *markup_entity(char character) {
  switch (character) {
  case '<': return "&lt;";
  case '>': return "&gt;";
  case '&': return "&amp;";
  case '"': return "&quot;";
  case '\n': return "&#10;";
  default: return NULL;
  }
}

void escape_markup(GString *out, const char *text) {
  while (text && *text) {
    const char *entity = markup_entity(*text);
    if (entity) {
      g_string_append(out, entity);
      text++;
    } else {
      text = append_character(out, text);
    }
  }
}

void escape_dot(GString *out, const char *text) {
  g_autoptr(GString) line = g_string_new(NULL);
  escape_line(line, text);
  for (const char *at = line->str; *at; at++) {
    if (*at == '"' || *at == '\\')
      g_string_append_c(out, '\\');
    g_string_append_c(out, *at);
    /* Graphviz reads entities even in plain strings. */
    if (*at == '&')
      g_string_append(out, "amp;");
  }
}

guint character_columns(gunichar character) {
  if (g_unichar_iszerowidth(character))
    return 0;
  return g_unichar_iswide(character) ? 2 : 1;
}

guint text_columns(const char *text) {
  g_autoptr(GString) line = g_string_new(NULL);
  escape_line(line, text);
  guint columns = 0;
  for (const char *at = line->str; *at; at = g_utf8_next_char(at))
    columns += character_columns(g_utf8_get_char(at));
  return columns;
}

const char *text_shorten(Arena *arena, const char *text, guint columns) {
  static const char ellipsis[] = "...";
  g_autoptr(GString) line = g_string_new(NULL);
  escape_line(line, text);
  if (text_columns(line->str) <= columns)
    return arena_strdup(arena, line->str);

  const char *end = line->str;
  for (gsize used = strlen(ellipsis); *end; end = g_utf8_next_char(end)) {
    used += character_columns(g_utf8_get_char(end));
    if (used > columns)
      break;
  }
  return arena_printf(arena, "%.*s%s", (int)(end - line->str), line->str, ellipsis);
}
