/* Takes out of a diagram what only changes its looks. The title is kept, and so
 * are the constraints in braces that notes and legends hold. */
#include "src/read/plantuml/look_alikes.h"
#include "src/read/plantuml/reader.h"
#include "uml/faults.h"

#include <string.h>

/* Of one constraint. */
enum { MAX_CONSTRAINT_LINES = 100 };

typedef struct {
  Reader *reader;
  Diagram *diagram;
  LineList lines;
  guint next;
  GHashTable *note_names;
} Stripper;

static void keep(Stripper *stripper, Line line, const char *note) {
  LIST_PUSH(stripper->reader->arena, stripper->diagram->statements,
            ((Statement){.line = line, .note = note}));
}

/* "end note" or "endnote", for any of `words` */
static bool is_end_of(const char *text, const char *words) {
  return g_ascii_strncasecmp(text, "end", 3) == 0 && is_keyword(text + 3, words);
}

/* A word closes a block if it is alone on its line, a tag anywhere, and a bracket at the start. */
static bool has_closer(const char *text, const char *closer) {
  if (g_ascii_isalpha(*closer))
    return is_keyword(text, closer);
  return *closer == '<' ? strcasestr(text, closer) != NULL : g_str_has_prefix(text, closer);
}

/* The lines up to `closer` (may be NULL) or the end of one of `words`, which is passed too. */
static LineList take_block(Stripper *stripper, Line opening, const char *words,
                           const char *closer) {
  LineList block = {.items = stripper->lines.items + stripper->next};
  while (stripper->next < stripper->lines.len) {
    const char *text = stripper->lines.items[stripper->next++].text;
    if (is_end_of(text, words) || (closer && has_closer(text, closer)))
      return block;
    block.len++;
  }
  show_line(stripper->reader,
            diagnose_error(stripper->reader->diagnostics, opening.place,
                           "this block of text is never closed"),
            opening);
  return block;
}

static const char *joined(Arena *arena, LineList lines) {
  g_autoptr(GString) text = g_string_new(NULL);
  FOR_EACH (Line line, lines)
    g_string_append_printf(text, "%s%s", text->len > 0 ? "\\n" : "", line.text);
  return arena_strdup(arena, text->str);
}

static void skip_braces(Stripper *stripper, Line opening) {
  guint depth = g_str_has_suffix(opening.text, "{");
  if (depth == 0 && stripper->next < stripper->lines.len &&
      strcmp(stripper->lines.items[stripper->next].text, "{") == 0) {
    stripper->next++;
    depth = 1;
  }
  while (depth > 0 && stripper->next < stripper->lines.len) {
    const char *text = stripper->lines.items[stripper->next++].text;
    depth += strchr(text, '{') != NULL;
    depth -= strchr(text, '}') != NULL;
  }
  if (depth > 0)
    diagnose_error(stripper->reader->diagnostics, opening.place, "this '{' is never closed");
}

/* The line at `*next`, which is passed; with the following ones, if it opens a constraint that
 * they close. A brace alone opens only a property, for it may be the start of JSON. */
static Line take_joined(Arena *arena, LineList lines, guint *next) {
  const guint first = (*next)++;
  Line line = lines.items[first];
  if (line.text[0] != '{' || find_closing(line.text) ||
      (!line.text[1] && !(*next < lines.len && starts_property(lines.items[*next].text))))
    return line;
  gssize depth = 0;
  for (guint i = first; i < MIN(lines.len, first + MAX_CONSTRAINT_LINES); i++) {
    for (const char *at = lines.items[i].text; *at; at++)
      depth += (*at == '{') - (*at == '}');
    if (depth <= 0) {
      *next = i + 1;
      return (Line){joined(arena, (LineList){.items = lines.items + first, .len = *next - first}),
                    line.place};
    }
  }
  return line;
}

/* Whether a line with more than braces on it seems to be meant as a constraint. */
static bool hides_constraint(const char *text) {
  return text[0] == '{' && text[1] != '"' && strcspn(text, "=<>") < strcspn(text, "}");
}

/* A scenario decides whether it is meant as a condition. */
static void keep_remark(Stripper *stripper, const char *head, Line text) {
  keep(stripper, text, head);
  LIST_LAST(stripper->diagram->statements).lacks_braces = true;
}

/* Braces over a lifeline hold a condition, which may be an attribute `delayed`. */
static void suspect_note(Reader *reader, const char *head, Line text, bool is_braced) {
  /* A note on a transition is "on link" too, and there a bare "delayed" is prose. */
  const bool is_on_link =
      strstr(head, " on link") && (strpbrk(text.text, "<{") || strcasestr(text.text, "lossy"));
  if (!is_braced || !(strstr(head, " over ") || g_str_has_prefix(head, "hnote")))
    uml_suspect_faults(reader->model, reader->diagnostics, text.text, text.place, is_on_link);
}

static void read_note_line(Stripper *stripper, const char *head, Line text) {
  Reader *reader = stripper->reader;
  const bool is_condition = g_str_has_prefix(head, "hnote") && strcmp(text.text, "{timed}") == 0;
  if (!is_condition && read_properties(reader, text, NULL))
    return;
  const Line constraint = line_unwrap(reader->arena, text, '{');
  suspect_note(reader, head, text, constraint.text != text.text);
  const bool is_json = constraint.text[0] == '"' && strstr(constraint.text, "\":");
  const bool is_doubted = suspect_property(reader->arena, &stripper->diagram->look_alikes, text);
  if (constraint.text != text.text) {
    if (*constraint.text && !is_json)
      keep(stripper, constraint, head);
    return;
  }
  if (hides_constraint(text.text))
    line_not_understood(reader, text, "a note")->hint =
        "a constraint stands alone on its line, in braces";
  if (!is_doubted)
    keep_remark(stripper, head, text);
}

static void read_note_text(Stripper *stripper, const char *head, Line text) {
  Arena *arena = stripper->reader->arena;
  const LineList parts = line_split(arena, markup_strip(arena, text), "\n");
  FOR_EACH (Line part, parts)
    read_note_line(stripper, head, part);
}

/* Passes the diagram that a note holds between "{{" and "}}", if one starts at `*next`. */
static bool skip_embedded(LineList lines, guint *next) {
  const char *at = lines.items[*next].text;
  if (!scan_text(&at, "{{") || (*at && !is_identifier(at)))
    return false;
  while (*next < lines.len && !g_str_has_prefix(lines.items[(*next)++].text, "}}"))
    ;
  return true;
}

static void read_note_block(Stripper *stripper, Line opening, const char *words) {
  const char *closer = g_str_has_suffix(opening.text, "{") ? "}" : NULL;
  LineList block = take_block(stripper, opening, words, closer);
  for (guint next = 0; next < block.len;) {
    if (!skip_embedded(block, &next))
      read_note_text(stripper, opening.text, take_joined(stripper->reader->arena, block, &next));
  }
}

/* The colon before the text of a note or ref, and not one in its colour or link; or NULL. */
static const char *colon_before_text(const char *at) {
  const char *colon = find_colon(at);
  const char *color = strchr(at, '#');
  const char *link = strstr(at, "[[");
  if (colon && color && color < colon && scan_color(&color))
    colon = find_colon(color);
  const char *link_end = colon && link && link < colon ? strstr(link, "]]") : NULL;
  return link_end ? find_colon(link_end) : colon;
}

/* `at` is after the keyword. */
static void read_note(Stripper *stripper, Line line, const char *at) {
  Arena *arena = stripper->reader->arena;
  const char *quoted = scan_between(arena, &at, "\"", "\"");
  const char *name = scan_keyword(&at, "as") ? scan_name(arena, &at) : NULL;
  if (name)
    g_hash_table_add(stripper->note_names, (gpointer)name);
  const char *colon = colon_before_text(at);
  if (quoted)
    read_note_text(stripper, "note", (Line){quoted, line.place});
  else if (colon)
    read_note_text(stripper, line_slice(arena, line, line.text, colon).text,
                   line_slice(arena, line, colon + 1, NULL));
  else
    read_note_block(stripper, line, "note hnote rnote");
}

static void read_title(Stripper *stripper, Line line, const char *at) {
  Arena *arena = stripper->reader->arena;
  if (at_end(at))
    at = joined(arena, take_block(stripper, line, "title", NULL));
  set_title(arena, stripper->diagram, (Line){at, line.place});
}

static bool links_a_note(const Stripper *stripper, const char *at) {
  Arena *arena = stripper->reader->arena;
  if (g_hash_table_size(stripper->note_names) == 0)
    return false;
  Arrow arrow;
  const char *left = scan_reference(arena, &at);
  const char *right = left && scan_arrow(&at, &arrow) ? scan_reference(arena, &at) : NULL;
  return right && (g_hash_table_contains(stripper->note_names, left) ||
                   g_hash_table_contains(stripper->note_names, right));
}

static bool is_setting(const char *at) {
  if (scan_command(&at, "left top"))
    return scan_keyword(&at, "to");
  return scan_command(&at, "hide show remove restore skin scale caption mainframe newpage page "
                           "allowmixing allow_mixing set rotate url footbox ignorenewpage "
                           "autonewpage minwidth");
}

/* `closer` may be on the same line. */
static void skip_to_tag(Stripper *stripper, Line line, const char *closer) {
  if (!has_closer(line.text, closer))
    take_block(stripper, line, "", closer);
}

/* Whether `line` is a text or a setting, which has then been dealt with. */
static bool strip_line(Stripper *stripper, Line line) {
  const char *at = line.text;
  if (scan_command(&at, "skinparam skinparamlocked sprite")) {
    if (strstr(at, "<svg"))
      skip_to_tag(stripper, line, "</svg>");
    else
      skip_braces(stripper, line);
  } else if (g_ascii_strncasecmp(at, "<style>", strlen("<style>")) == 0) {
    skip_to_tag(stripper, line, "</style>");
  } else if (scan_command(&at, "title") || scan_text(&at, "title:") || scan_text(&at, "title :")) {
    read_title(stripper, line, at);
  } else if (scan_command(&at, "legend")) {
    while (scan_keyword(&at, "top bottom left right center"))
      ;
    if (at_end(at))
      read_note_block(stripper, line, "legend");
    else
      read_note_text(stripper, "legend", line_slice(stripper->reader->arena, line, at, NULL));
  } else {
    at += *at == '/' || *at == '&';
    if (scan_command(&at, "note hnote rnote") || scan_text(&at, "note:")) {
      read_note(stripper, line, at - (at[-1] == ':'));
      return true;
    }
    scan_keyword(&at, "left right center");
    if (!scan_command(&at, "header footer"))
      return is_setting(line.text) || links_a_note(stripper, line.text);
    if (at_end(at))
      take_block(stripper, line, "header footer", NULL);
  }
  return true;
}

/* Members may be named like any command, so they are kept as they are. */
static void keep_members(Stripper *stripper, Line opening) {
  const char *at = opening.text + strspn(opening.text, "+-#~");
  if (!scan_command(&at, CLASS_KEYWORDS " interface entity object map"))
    return;
  bool is_open = g_str_has_suffix(at, "{");
  while (stripper->next < stripper->lines.len) {
    Line line = stripper->lines.items[stripper->next];
    if (!is_open && strcmp(line.text, "{") != 0)
      return;
    if (is_open)
      line = take_joined(stripper->reader->arena, stripper->lines, &stripper->next);
    else
      stripper->next++;
    keep(stripper, line, NULL);
    is_open = true;
    if (strcmp(line.text, "}") == 0)
      return;
  }
}

void strip_decoration(Reader *reader, Diagram *diagram, LineList lines) {
  g_autoptr(GHashTable) note_names = g_hash_table_new(g_str_hash, g_str_equal);
  Stripper stripper = {reader, diagram, lines, 0, note_names};
  read_name_intents(reader->arena, diagram);
  FOR_EACH (Line line, lines)
    note_stray_intents(reader->arena, diagram, line);
  while (stripper.next < lines.len) {
    Line line = lines.items[stripper.next++];
    if (strip_line(&stripper, line) || (line_unwrap(reader->arena, line, '{').text != line.text &&
                                        read_properties(reader, line, NULL)))
      continue;
    const char *at = line.text;
    if (scan_command(&at, "ref") && strstr(at, "over") && !colon_before_text(at)) {
      const char *name = joined(reader->arena, take_block(&stripper, line, "ref", "end"));
      line.text = arena_printf(reader->arena, "%s : %s", line.text, name);
    } else if (scan_command(&at, PARTICIPANT_KEYWORDS) && g_str_has_suffix(at, "[")) {
      take_block(&stripper, line, "", "]");
      line = line_slice(reader->arena, line, line.text, strrchr(line.text, '['));
    }
    keep(&stripper, line, NULL);
    keep_members(&stripper, line);
  }
}
