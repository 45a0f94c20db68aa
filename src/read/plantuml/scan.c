/* The lexical pieces of PlantUML. */
#include "src/read/plantuml/scan.h"

#include <string.h>

bool is_name_char(char c) { return g_ascii_isalnum(c) || c == '_' || (guchar)c >= 0x80; }

bool is_identifier(const char *text) {
  const char *at = text;
  while (is_name_char(*at))
    at++;
  return at > text && !*at && !g_ascii_isdigit(*text);
}

const char *skip_blanks(const char *text) {
  while (g_ascii_isspace(*text))
    text++;
  return text;
}

bool at_end(const char *text) { return !*skip_blanks(text); }

Line line_slice(Arena *arena, Line line, const char *start, const char *end) {
  if (!end)
    end = start + strlen(start);
  while (start < end && g_ascii_isspace(*start))
    start++;
  while (start < end && g_ascii_isspace(end[-1]))
    end--;
  Line slice = {arena_strndup(arena, start, (gsize)(end - start)), line.place};
  if (slice.place.column)
    slice.place.column += (guint)(start - line.text);
  return slice;
}

/* The quote that closes the one at `at`; `at` itself if there is none, or no quote there. */
static const char *skip_quoted(const char *at) {
  const char *close = *at == '"' || *at == '`' ? strchr(at + 1, *at) : NULL;
  return close ? close : at;
}

const char *find_outside(const char *text, const char *characters) {
  guint depth = 0;
  for (const char *at = text; *at; at = skip_quoted(at) + 1) {
    if (depth == 0 && strchr(characters, *at))
      return at;
    if (strchr("([{", *at))
      depth++;
    else if (depth > 0 && strchr(")]}", *at))
      depth--;
  }
  return NULL;
}

const char *find_closing(const char *open) { return find_outside(open + 1, ")]}"); }

const char *find_colon(const char *text) {
  for (const char *at = text; *at; at = skip_quoted(at) + 1) {
    if (at[0] == ':' && at[1] == ':')
      at++;
    else if (at[0] == ':')
      return at;
  }
  return NULL;
}

LineList line_split(Arena *arena, Line line, const char *separators) {
  LineList parts = {0};
  const char *start = at_end(line.text) ? NULL : line.text;
  while (start) {
    const char *end = find_outside(start, separators);
    LIST_PUSH(arena, parts, line_slice(arena, line, start, end));
    start = end ? end + 1 : NULL;
  }
  return parts;
}

Line line_unwrap(Arena *arena, Line line, char open) {
  if (line.text[0] != open)
    return line;
  const char *close = open == '"' ? strchr(line.text + 1, '"') : find_closing(line.text);
  return close && !close[1] ? line_slice(arena, line, line.text + 1, close) : line;
}

bool scan_text(const char **at, const char *text) {
  const char *start = skip_blanks(*at);
  gsize length = strlen(text);
  if (strncmp(start, text, length) != 0)
    return false;
  *at = start + length;
  return true;
}

bool scan_keyword(const char **at, const char *words) {
  const char *start = skip_blanks(*at);
  while (*words) {
    gsize length = strcspn(words, " ");
    if (g_ascii_strncasecmp(start, words, length) == 0 && !is_name_char(start[length])) {
      *at = start + length;
      return true;
    }
    words = skip_blanks(words + length);
  }
  return false;
}

bool is_keyword(const char *text, const char *words) {
  return scan_keyword(&text, words) && at_end(text);
}

const char *scan_name(Arena *arena, const char **at) {
  const char *start = skip_blanks(*at);
  if (start[0] == ':' && start[1] == ':' && is_name_char(start[2]))
    start += 2; /* C++'s outermost namespace */
  const char *end = start;
  while (is_name_char(*end) || *end == '$' || *end == '@') {
    end++;
    if (end[0] == '.' && is_name_char(end[1]))
      end++;
    else if (end[0] == ':' && end[1] == ':' && is_name_char(end[2]))
      end += 2;
  }
  if (end == start)
    return NULL;
  *at = end;
  return arena_strndup(arena, start, (gsize)(end - start));
}

const char *scan_between(Arena *arena, const char **at, const char *open, const char *close) {
  const char *start = *at;
  const char *end = scan_text(&start, open) ? strstr(start, close) : NULL;
  if (!end)
    return NULL;
  *at = end + strlen(close);
  return line_slice(arena, (Line){.text = start}, start, end).text;
}

const char *scan_stereotype(Arena *arena, const char **at) {
  const char *stereotype = scan_between(arena, at, "<<", ">>");
  return stereotype ? stereotype : scan_between(arena, at, "«", "»");
}

const char *find_stereotype(const char *text) {
  for (const char *at = text; *at; at++) {
    const bool is_ascii = at[0] == '<' && at[1] == '<';
    if (is_ascii || strncmp(at, "«", strlen("«")) == 0)
      return strstr(at + 2, is_ascii ? ">>" : "»") ? at : NULL;
  }
  return NULL;
}

const char *scan_reference(Arena *arena, const char **at) {
  const char *quoted = scan_between(arena, at, "\"", "\"");
  return quoted ? quoted : scan_name(arena, at);
}

bool scan_color(const char **at) {
  if (!scan_text(at, "#"))
    return false;
  for (;;) {
    const char *part = *at;
    if (scan_keyword(&part, "back header line text line.dashed line.dotted") && *part == ':')
      *at = part + 1;
    *at += strcspn(*at, " \t:;{<");
    if (**at != ';')
      return true;
    ++*at;
  }
}

/* "<T>", "<K, List<V>>" */
static bool scan_generics(const char **at) {
  const char *end = *at;
  if (!scan_text(&end, "<") || strchr("<|-.", *end))
    return false;
  for (guint depth = 1; depth > 0; end++) {
    if (!*end)
      return false;
    depth += *end == '<';
    depth -= *end == '>';
  }
  *at = end;
  return true;
}

static bool scan_adornment(Arena *arena, const char **at, Declaration *declaration) {
  const char *stereotype = scan_stereotype(arena, at);
  if (stereotype) {
    scan_between(arena, &stereotype, "(", ")"); /* a spot: "(S,#FF7700) signal" */
    const LineList joined = line_split(arena, (Line){.text = stereotype}, ",");
    FOR_EACH (Line part, joined)
      LIST_PUSH(arena, declaration->stereotypes, part.text);
    return true;
  }
  if (scan_keyword(at, "order")) {
    scan_text(at, "-");
    return scan_name(arena, at) != NULL;
  }
  if (*skip_blanks(*at) == '$')
    return scan_name(arena, at) != NULL;
  return scan_color(at) || scan_between(arena, at, "[[", "]]") || scan_generics(at);
}

bool scan_declaration(Arena *arena, const char **at, Declaration *declaration) {
  bool is_first_quoted = *skip_blanks(*at) == '"';
  const char *first = scan_reference(arena, at);
  if (!first)
    return false;
  *declaration = (Declaration){.id = first, .shown = first};
  while (scan_adornment(arena, at, declaration))
    ;
  if (scan_keyword(at, "as")) {
    bool is_second_shown = *skip_blanks(*at) == '"' && !is_first_quoted;
    const char *second = scan_reference(arena, at);
    if (!second)
      return false;
    *(is_second_shown ? &declaration->shown : &declaration->id) = second;
  }
  while (scan_adornment(arena, at, declaration))
    ;
  return true;
}

bool has_stereotype(const Declaration *declaration, const char *words) {
  FOR_EACH (const char *stereotype, declaration->stereotypes) {
    if (is_keyword(stereotype, words))
      return true;
  }
  return false;
}

bool scan_arrow_style(const char **at, bool *is_hidden) {
  const char *close = **at == '[' ? strchr(*at, ']') : NULL;
  if (!close || (close[1] != '-' && close[1] != '.' && !strchr("=>\\/", close[1])) || !close[1])
    return false;
  if (g_strstr_len(*at, close - *at, "hidden"))
    *is_hidden = true;
  *at = close + 1;
  return true;
}

static bool is_shaft(char c) { return c == '-' || c == '.' || c == '='; }

/* The "down" of "-down->" */
static bool scan_direction(const char **at) {
  const char *end = *at + strspn(*at, "0123456789");
  if (!g_ascii_isalpha(*end) || !scan_keyword(&end, "up u down do d left le l right ri r") ||
      !(is_shaft(*end) || *end == '[' || *end == '>'))
    return false;
  *at = end;
  return true;
}

static Head scan_head(const char **at, guint side) {
  static const struct {
    const char *spellings[2];
    Head head;
  } heads[] = {
      {{"<|", "|>"}, HEAD_TRIANGLE}, {{"^", "^"}, HEAD_TRIANGLE},  {{"<<", ">>"}, HEAD_ARROW},
      {{"<", ">"}, HEAD_ARROW},      {{"*", "*"}, HEAD_COMPOSITE}, {{"}o", "o{"}, HEAD_OTHER},
      {{"}|", "|{"}, HEAD_OTHER},    {{"|o", "o|"}, HEAD_OTHER},   {{"||", "||"}, HEAD_OTHER},
      {{"}", "{"}, HEAD_OTHER},      {{"o", "o"}, HEAD_OTHER},     {{"x", "x"}, HEAD_OTHER},
      {{"+", "+"}, HEAD_OTHER},      {{"#", "#"}, HEAD_OTHER},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(heads); i++) {
    const char *spelling = heads[i].spellings[side];
    gsize length = strlen(spelling);
    if (strncmp(*at, spelling, length) == 0 &&
        !(is_name_char(spelling[length - 1]) && is_name_char((*at)[length]))) {
      *at += length;
      return heads[i].head;
    }
  }
  return HEAD_NONE;
}

bool scan_arrow(const char **at, Arrow *arrow) {
  const char *end = skip_blanks(*at);
  *arrow = (Arrow){.heads = {scan_head(&end, 0)}};
  if (!is_shaft(*end))
    return false;
  do {
    for (; is_shaft(*end); end++)
      arrow->is_dotted |= *end == '.';
  } while (scan_arrow_style(&end, &arrow->is_hidden) || scan_direction(&end));
  arrow->heads[1] = scan_head(&end, 1);
  if (arrow->heads[1] == HEAD_ARROW && end[0] == 'o' && end[1] == ' ' && !at_end(end + 1) &&
      *skip_blanks(end + 1) != ':')
    end++; /* a circle at the tip */
  *at = end;
  return true;
}
