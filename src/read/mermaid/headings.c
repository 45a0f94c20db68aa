#include "src/read/mermaid/headings.h"

#include <string.h>

static bool is_rule(const char *text) {
  const char marks[] = {*text, '\0'};
  return strlen(text) >= 3 && strchr("=-~^\"*+#", *text) && !text[strspn(text, marks)];
}

/* There, a rule opens a block and '#' a comment within it. */
static bool is_asciidoc(const char *path) {
  return path && (g_str_has_suffix(path, ".adoc") || g_str_has_suffix(path, ".asciidoc"));
}

/* "## Text", "== Text", or a text that is underlined. NULL for any other line. */
static const char *heading_at(LineList prose, guint index) {
  const Line line = prose.items[index];
  const gsize marks = strspn(line.text, *line.text == '=' ? "=" : "#");
  if (is_asciidoc(line.place.file) && *line.text != '=')
    return NULL;
  if (marks > 0 && line.text[marks] == ' ' && line.place.column <= 4)
    return line.text + marks;
  if (!*line.text || is_rule(line.text) || *line.text == '[' || index + 1 == prose.len ||
      !is_rule(prose.items[index + 1].text))
    return NULL;
  const Line *above = index > 0 ? &prose.items[index - 1] : NULL;
  const bool is_front_matter = above && above->place.line == 1 && g_str_equal(above->text, "---");
  return !above || !*above->text || (is_rule(above->text) && !is_front_matter) ? line.text : NULL;
}

static const char *without_markup(Arena *arena, const char *at) {
  g_autoptr(GString) text = g_string_new(NULL);
  while (*at) {
    const bool is_tag = at[0] == '<' && (at[1] == '/' || g_ascii_isalpha(at[1])) &&
                        (text->len == 0 || text->str[text->len - 1] != '<');
    const char *closer = is_tag                       ? ">"
                         : g_str_has_prefix(at, "{#") ? "}"
                         : g_str_has_prefix(at, "](") ? ")"
                                                      : NULL;
    if (closer) {
      at += strcspn(at, closer);
    } else if (!strchr("`*[]", *at)) {
      g_string_append_c(text, *at);
    }
    at += *at != '\0';
  }
  while (text->len > 0 && strchr("# ", text->str[text->len - 1]))
    g_string_truncate(text, text->len - 1);
  return arena_strdup(arena, skip_blanks(text->str));
}

const char *last_heading(Arena *arena, LineList prose) {
  for (guint i = prose.len; i-- > 0;) {
    const char *heading = heading_at(prose, i);
    if (heading)
      return without_markup(arena, heading);
  }
  return NULL;
}
