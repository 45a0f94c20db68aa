/* Creole, legacy HTML and character escapes in labels. */
#include "src/read/plantuml/markup.h"

#include <string.h>

enum { LONGEST_TAG = 200 };

/* " red", " 12" or " color=red size=2"; not the " and y" of `x<size and y>0`. */
static bool is_tag_argument(const char *start, const char *close) {
  const char *end = skip_blanks(start);
  end += *end == '#';
  const char *word = end;
  while (is_name_char(*end))
    end++;
  return end > word && (end == close || (end[0] == '=' && end[1] != '='));
}

/* The length of the formatting tag at `at`, or 0. Anything else in angle brackets is code. */
static gsize tag_length(const char *at) {
  const char *name = at + 1 + (at[1] == '/');
  const char *close = memchr(at, '>', strnlen(at, LONGEST_TAG));
  if (!close || g_ascii_isspace(*name))
    return 0;
  const char *end = name;
  bool is_tag = false;
  if (scan_keyword(&end, "b i u s w sub sup code plain strike del em strong"))
    is_tag = *end == '>' || (end[0] == ':' && end + 1 < close);
  else if (scan_keyword(&end, "color size font back img"))
    is_tag = *end == '>' || *end == ':' || is_tag_argument(end, close);
  else if (*name == '&' || *name == '$')
    is_tag = name + 1 + strspn(name + 1, "abcdefghijklmnopqrstuvwxyz0123456789_-") == close;
  return is_tag ? (gsize)(close + 1 - at) : 0;
}

/* Where the creole span that starts at `at` closes, or NULL. Marks that are
 * also operators or parts of names count only round a whole label. */
static const char *span_end(const char *label, const char *at) {
  if (at[0] != at[1] || !strchr("*\"/_-~", at[0]) || !at[2] || strchr(" ),", at[2]))
    return NULL;
  const char mark[] = {at[0], at[0], '\0'};
  const char *close = strstr(at + 3, mark);
  if (!close || at[0] == '*' || at[0] == '"')
    return close;
  return at == label && !close[2] && at[0] != '_' ? close : NULL;
}

Line markup_strip(Arena *arena, Line label) {
  g_autoptr(GString) out = g_string_new(NULL);
  const char *closing_mark = NULL;
  const char *at = label.text;
  while (*at) {
    gsize tag = *at == '<' ? tag_length(at) : 0;
    if (tag) {
      at += tag;
    } else if (closing_mark && at >= closing_mark) {
      at += at == closing_mark ? 2 : 0;
      closing_mark = NULL;
    } else if (!closing_mark && (closing_mark = span_end(label.text, at))) {
      at += 2;
    } else if (at[0] == '\\' && at[1] && strchr("nlrt\\;", at[1])) {
      g_string_append_c(out, strchr("nlr", at[1]) ? '\n' : at[1] == 't' ? ' ' : at[1]);
      at += 2;
    } else if (at[0] == '~' && at[1] && strchr("*\"/_<[#", at[1])) {
      g_string_append_c(out, at[1]);
      at += 2;
    } else {
      g_string_append_c(out, *at++);
    }
  }
  return line_slice(arena, (Line){out->str, label.place}, out->str, NULL);
}

/* "<U+00E9>" or "&#233;" */
static bool scan_escape(const char **at, gunichar *character) {
  bool is_hex = strncmp(*at, "<U+", 3) == 0;
  if (!is_hex && strncmp(*at, "&#", 2) != 0)
    return false;
  char *end = NULL;
  guint64 code = g_ascii_strtoull(*at + (is_hex ? 3 : 2), &end, is_hex ? 16 : 10);
  if (*end != (is_hex ? '>' : ';') || code == 0 || code > G_MAXINT32 ||
      !g_unichar_validate((gunichar)code))
    return false;
  *character = (gunichar)code;
  *at = end + 1;
  return true;
}

static const char *decode(Arena *arena, const char *text, bool joins_lines) {
  g_autoptr(GString) out = g_string_new(NULL);
  while (*text) {
    gunichar character = 0;
    if (scan_escape(&text, &character)) {
      g_string_append_unichar(out, character);
    } else if (*text == '\n' && joins_lines) {
      text = skip_blanks(text);
      if (out->len > 0 && out->str[out->len - 1] != ' ')
        g_string_append_c(out, ' ');
    } else {
      g_string_append_c(out, *text++);
    }
  }
  return arena_strdup(arena, out->str);
}

const char *markup_decode(Arena *arena, const char *text) { return decode(arena, text, true); }

const char *markup_decode_lines(Arena *arena, const char *text) {
  return decode(arena, text, false);
}

const char *markup_plain(Arena *arena, const char *text) {
  return markup_decode(arena, markup_strip(arena, (Line){.text = text}).text);
}
