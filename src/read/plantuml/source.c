/* Finds the diagrams in a file: between @startuml and @enduml, and in the
 * fenced blocks of a Markdown page. Joins continued lines and drops comments. */
#include "src/read/plantuml/reader.h"
#include "src/read/text.h"

#include <string.h>

/* A Markdown code fence. */
typedef struct {
  char mark;
  gsize length; /* 0: no fence */
  bool is_quoted;
  const char *language; /* runs on to the end of the line */
} Fence;

static Fence fence_at(const char *line) {
  const char *at = line + strspn(line, " \t>");
  Fence fence = {.mark = *at, .is_quoted = memchr(line, '>', (gsize)(at - line)) != NULL};
  gsize length = *at == '`' || *at == '~' ? strspn(at, *at == '`' ? "`" : "~") : 0;
  fence.language = at + length + strspn(at + length, " \t{.");
  if (length >= 3 && fence.language[strcspn(fence.language, "`\n")] != '`')
    fence.length = length;
  return fence;
}

static bool fence_holds(Fence fence, const char *languages) {
  return fence.length > 0 && *fence.language != '\n' && scan_keyword(&fence.language, languages);
}

static bool holds_plantuml(Fence fence) {
  return fence_holds(fence, "plantuml puml uml plantumlcode");
}

static const char *next_line(const char *line) {
  const char *end = strchr(line, '\n');
  return end ? end + 1 : NULL;
}

bool plantuml_recognizes(const char *text) {
  for (const char *line = text; line; line = next_line(line)) {
    const char *start = line + strspn(line, " \t");
    if (strncmp(start, "@start", strlen("@start")) == 0 || holds_plantuml(fence_at(line)))
      return true;
  }
  return false;
}

static LineList physical_lines(Arena *arena, const char *path, const char *text) {
  LineList lines = {0};
  for (const char *at = text; at; at = next_line(at)) {
    Line line = {at, {path, lines.len + 1, 1}};
    LIST_PUSH(arena, lines, line_slice(arena, line, at, at + strcspn(at, "\n")));
  }
  return lines;
}

/* Appends what is outside /' comments '/. One opens at the start of a line, or
 * anywhere if it closes on the same line. Returns whether one is still open. */
static bool append_uncommented(GString *out, const char *text, bool in_comment) {
  const char *at = text;
  while (*at) {
    const char *mark = strstr(at, in_comment ? "'/" : "/'");
    if (!in_comment && mark && mark != text && !strstr(mark + 2, "'/") && mark[-1] != ' ')
      mark = NULL;
    if (!in_comment)
      g_string_append_len(out, at, mark ? mark - at : -1);
    if (!mark)
      break;
    at = mark + 2;
    in_comment = !in_comment;
  }
  return in_comment;
}

static LineList logical_lines(Reader *reader, LineList physical) {
  LineList lines = {0};
  g_autoptr(GString) text = g_string_new(NULL);
  Place start = {0};
  Place comment = {0};
  bool in_comment = false;
  for (guint i = 0; i < physical.len; i++) {
    Line line = physical.items[i];
    if (text->len == 0)
      start = line.place;
    if (!in_comment && text->len == 0 && line.text[0] == '\'')
      continue;
    if (!in_comment)
      comment = line.place;
    in_comment = append_uncommented(text, line.text, in_comment);
    if (text->len > 0 && text->str[text->len - 1] == '\\' && i + 1 < physical.len) {
      text->str[text->len - 1] = ' ';
      continue;
    }
    if (!at_end(text->str))
      LIST_PUSH(reader->arena, lines,
                line_slice(reader->arena, (Line){text->str, start}, text->str, NULL));
    g_string_truncate(text, 0);
  }
  if (in_comment)
    diagnose_assumption(reader->diagnostics, comment,
                        "this comment is never closed with '/, so the rest is left out");
  return lines;
}

/* What follows @startuml: `name`, `"name"`, `name.png` or `(id=name)`. */
static void name_diagram(Arena *arena, Diagram *diagram, const char *at) {
  const char *name = scan_between(arena, &at, "(id=", ")");
  if (!name)
    name = scan_between(arena, &at, "\"", "\"");
  if (!name)
    name = skip_blanks(at);
  const char *dot = strrchr(name, '.');
  if (dot && is_keyword(dot + 1, "png svg eps pdf puml"))
    name = arena_strndup(arena, name, (gsize)(dot - name));
  diagram->name = *name ? name : NULL;
}

typedef struct {
  Reader *reader;
  DiagramList *diagrams;
  Fence fence;
  Diagram *open;  /* it collects physical lines */
  bool is_marked; /* `open` began with @startuml, and not just with a fence */
} Finder;

static void close_diagram(Finder *finder) {
  Diagram *diagram = finder->open;
  if (diagram) {
    diagram->lines = logical_lines(finder->reader, diagram->lines);
    LIST_PUSH(finder->reader->arena, *finder->diagrams, diagram);
  }
  finder->open = NULL;
}

static void open_diagram(Finder *finder, Place place, bool is_marked) {
  finder->open = ARENA_NEW(finder->reader->arena, Diagram);
  finder->open->place = place;
  finder->is_marked = is_marked;
}

/* Whether the line opens or closes a fenced block. */
static bool follow_fence(Finder *finder, Line line) {
  Fence fence = fence_at(line.text);
  if (fence.length == 0)
    return false;
  if (finder->fence.length > 0) {
    if (fence.mark != finder->fence.mark || fence.length < finder->fence.length || *fence.language)
      return false;
    finder->fence = (Fence){0};
    close_diagram(finder);
    return true;
  }
  if (finder->open)
    return false;
  finder->fence = fence;
  if (holds_plantuml(fence))
    open_diagram(finder, line.place, false);
  else if (fence_holds(fence, "mermaid"))
    diagnose_warning(finder->reader->diagnostics, line.place,
                     "this Mermaid diagram is skipped: hugoc reads PlantUML");
  return true;
}

static void start_diagram(Finder *finder, Line line, const char *at) {
  if (finder->is_marked)
    close_diagram(finder);
  finder->open = NULL;
  if (scan_keyword(&at, "uml")) {
    open_diagram(finder, line.place, true);
    name_diagram(finder->reader->arena, finder->open, at);
    return;
  }
  diagnose_warning(
      finder->reader->diagnostics, line.place,
      "this %.*s diagram is skipped: it is no state, sequence, class or object diagram",
      (int)strcspn(line.text, " \t("), line.text);
}

void find_diagrams(Reader *reader, const char *path, const char *text, DiagramList *diagrams) {
  Finder finder = {.reader = reader, .diagrams = diagrams};
  LineList lines = physical_lines(reader->arena, path, text);
  FOR_EACH (Line line, lines) {
    if (follow_fence(&finder, line))
      continue;
    if (finder.fence.is_quoted)
      line = line_slice(reader->arena, line, line.text + strspn(line.text, " >"), NULL);
    const char *at = line.text;
    if (scan_text(&at, "@start"))
      start_diagram(&finder, line, at);
    else if (scan_text(&at, "@end"))
      close_diagram(&finder);
    else if (finder.open)
      LIST_PUSH(reader->arena, finder.open->lines, line);
  }
  close_diagram(&finder);
}

/* The lines between `!startsub name` and `!endsub`. */
static LineList subpart(Arena *arena, LineList lines, const char *name) {
  LineList part = {0};
  bool is_inside = false;
  FOR_EACH (Line line, lines) {
    const char *at = line.text;
    if (scan_keyword(&at, "!startsub"))
      is_inside = strcmp(skip_blanks(at), name) == 0;
    else if (scan_keyword(&at, "!endsub"))
      is_inside = false;
    else if (is_inside)
      LIST_PUSH(arena, part, line);
  }
  return part;
}

LineList included_lines(Reader *reader, const char *path, const char *text, const char *selector) {
  DiagramList diagrams = {0};
  find_diagrams(reader, path, text, &diagrams);
  for (guint i = 0; i < diagrams.len; i++) {
    if (!selector || g_strcmp0(diagrams.items[i]->name, selector) == 0 ||
        strcmp(arena_printf(reader->arena, "%u", i), selector) == 0)
      return diagrams.items[i]->lines;
  }
  LineList lines = logical_lines(reader, physical_lines(reader->arena, path, text));
  return selector ? subpart(reader->arena, lines, selector) : lines;
}
