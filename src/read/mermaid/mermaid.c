/* Finds Mermaid diagrams, and reads what all their kinds have: front matter, comments, titles. */
#include "src/read/mermaid/mermaid.h"

#include "src/read/mermaid/headings.h"
#include "src/read/mermaid/syntax.h"
#include "src/read/plantuml/page.h"
#include "src/read/plantuml/plantuml.h"

#include <string.h>

/* ---- What precedes the header ---- */

/* Passes a comment, a directive "%%{ ... }%%" or a blank line, if one starts at `*next`. */
static bool skip_comment(LineList lines, guint *next) {
  const char *text = lines.items[*next].text;
  if (*text && !g_str_has_prefix(text, "%%"))
    return false;
  guint end = *next;
  while (g_str_has_prefix(text, "%%{") && end < lines.len && !strstr(lines.items[end].text, "}%%"))
    end++;
  *next = MIN(end + 1, lines.len);
  return true;
}

/* A scalar of YAML. */
static Line unquoted(Arena *arena, Line value) {
  const gsize length = strlen(value.text);
  if (length < 2 || !strchr("\"'", value.text[0]) || value.text[length - 1] != value.text[0])
    return value;
  return line_slice(arena, value, value.text + 1, value.text + length - 1);
}

/* The index of the line that says the diagram's kind; `lines.len` if there is none. */
static guint find_header(Arena *arena, LineList lines, Line *title) {
  guint next = 0;
  while (next < lines.len && skip_comment(lines, &next))
    ;
  if (next < lines.len && g_str_equal(lines.items[next].text, "---")) {
    const guint margin = lines.items[next++].place.column;
    for (; next < lines.len && !g_str_equal(lines.items[next].text, "---"); next++) {
      const Line line = lines.items[next];
      const char *at = line.text;
      if (scan_text(&at, "title:") && (!title->text || line.place.column <= margin))
        *title = unquoted(arena, line_slice(arena, line, at, NULL));
    }
    next += next < lines.len;
  }
  while (next < lines.len && skip_comment(lines, &next))
    ;
  return next;
}

static DiagramKind scan_header(const char **at) {
  if (scan_keyword(at, "stateDiagram-v2 stateDiagram"))
    return DIAGRAM_STATE;
  if (scan_keyword(at, "classDiagram-v2 classDiagram"))
    return DIAGRAM_STRUCTURE;
  return scan_keyword(at, "sequenceDiagram") ? DIAGRAM_SEQUENCE : DIAGRAM_OTHER;
}

/* ---- Finding ---- */

/* Whether the whole file is one diagram, and not prose that begins with such a word. */
static bool is_bare_diagram(Arena *arena, LineList lines) {
  const guint header = find_header(arena, lines, &(Line){0});
  const char *at = header < lines.len ? lines.items[header].text : "";
  return scan_header(&at) != DIAGRAM_OTHER && (at_end(at) || strchr(";%", *skip_blanks(at)));
}

bool mermaid_recognizes(const char *text) {
  if (!strcasestr(text, "mermaid") && !strstr(text, "Diagram"))
    return false;
  g_autoptr(Arena) arena = arena_new();
  const PassageList passages = page_passages(arena, NULL, text);
  FOR_EACH (const Passage passage, passages) {
    if (passage.kind == PASSAGE_MERMAID)
      return true;
  }
  return is_bare_diagram(arena, physical_lines(arena, NULL, text));
}

static void add_diagram(Arena *arena, DiagramList *diagrams, Diagram found) {
  Diagram *diagram = ARENA_NEW(arena, Diagram);
  *diagram = found;
  LIST_PUSH(arena, *diagrams, diagram);
}

void find_mermaid_diagrams(Reader *reader, const char *path, const char *text,
                           DiagramList *diagrams) {
  Arena *arena = reader->arena;
  const LineList lines = physical_lines(arena, path, text);
  if (is_bare_diagram(arena, lines)) {
    add_diagram(arena, diagrams, (Diagram){.place = {path, 1, 1}, .lines = lines});
    return;
  }
  const char *heading = NULL;
  const PassageList passages = page_passages(arena, path, text);
  FOR_EACH (const Passage passage, passages) {
    const bool is_prose = passage.place.line == 0;
    const char *nearer = is_prose ? last_heading(arena, passage.lines) : NULL;
    heading = nearer ? nearer : heading;
    if (passage.kind != PASSAGE_MERMAID)
      continue;
    report_slips(reader, &passage);
    if (passage.files.len == 0)
      add_diagram(arena, diagrams,
                  (Diagram){.place = passage.place, .title = heading, .lines = passage.lines});
  }
}

/* ---- Parsing ---- */

/* "accTitle: text", "accDescr: text" or "accDescr { ... }", which are for screen readers */
static bool skip_description(LineList lines, guint *next) {
  const char *at = lines.items[*next].text;
  if (!scan_keyword(&at, "accTitle accDescr") || !strchr(":{", *skip_blanks(at)) || at_end(at))
    return false;
  while (*skip_blanks(at) == '{' && *next + 1 < lines.len && !strchr(lines.items[*next].text, '}'))
    ++*next;
  ++*next;
  return true;
}

static Line without_comment(Arena *arena, Line line) {
  const char *comment = strstr(line.text, "%%");
  while (comment && comment > line.text && g_ascii_isdigit(comment[-1]))
    comment = strstr(comment + 2, "%%");
  return comment ? line_slice(arena, line, line.text, comment) : line;
}

static bool is_title(const char **at, DiagramKind kind) {
  const char *end = *at;
  if (!scan_keyword(&end, "title") || (kind == DIAGRAM_SEQUENCE && strstr(end, "->>")) ||
      !(scan_command(at, "title") || (kind == DIAGRAM_SEQUENCE && scan_text(&end, ":"))))
    return false;
  *at = end;
  return !at_end(end);
}

static void parse_mermaid(Reader *reader, Diagram *diagram, LineList lines) {
  Arena *arena = reader->arena;
  Line title = {0};
  guint next = find_header(arena, lines, &title);
  if (next == lines.len)
    return;
  const Line header = without_comment(arena, lines.items[next++]);
  const char *at = header.text;
  diagram->kind = scan_header(&at);
  LineList body = {0};
  scan_text(&at, ";");
  if (!at_end(at))
    LIST_PUSH(arena, body, line_slice(arena, header, at, NULL));
  while (next < lines.len) {
    if (skip_comment(lines, &next) || skip_description(lines, &next))
      continue;
    const Line line = without_comment(arena, lines.items[next++]);
    at = line.text;
    if (!is_title(&at, diagram->kind))
      LIST_PUSH(arena, body, line);
    else if (!title.text)
      title = mermaid_label(arena, line, at, NULL);
  }
  if (title.text || diagram->title)
    set_title(arena, diagram, title.text ? title : (Line){diagram->title, diagram->place});
  if (diagram->title && !*diagram->title)
    diagram->title = NULL;
  if (diagram->kind == DIAGRAM_STATE)
    parse_state_diagram(reader, diagram, body);
  else if (diagram->kind == DIAGRAM_SEQUENCE)
    parse_sequence_diagram(reader, diagram, body);
  else if (diagram->kind == DIAGRAM_STRUCTURE)
    parse_class_diagram(reader, diagram, body);
  else if (is_near_miss(header.text, "sequenceDiagram") ||
           is_near_miss(header.text, "stateDiagram") ||
           is_near_miss(header.text, "stateDiagram-v2"))
    line_not_understood(reader, header, "Mermaid")->hint =
        "did you mean 'sequenceDiagram' or 'stateDiagram-v2'?";
}

void prepare_mermaid(Reader *reader, Diagram *diagram) {
  prepare_diagram(reader, diagram, diagram->lines, parse_mermaid);
}
