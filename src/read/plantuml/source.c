/* Finds the diagrams in a file: between @startuml and @enduml, and in the
 * code blocks of a page. Joins continued lines and drops comments. */
#include "src/read/source.h"
#include "src/read/plantuml/look_alikes.h"
#include "src/read/plantuml/markers.h"
#include "src/read/plantuml/plantuml.h"
#include "src/read/text.h"

#include <string.h>

/* The margin of the diagram that starts at this line, to be taken off all its lines; NULL if the
 * marker is a word of prose. One with signs before it counts only if an @enduml answers it. */
static const char *margin_of(Arena *arena, LineList lines, guint start, Marker marker) {
  if (marker.at == lines.items[start].text)
    return "";
  for (guint i = start + 1; i < lines.len; i++) {
    const Marker end = marker_at(lines.items[i].text);
    if (end.kind == MARKER_END && !is_name_char(*skip_blanks(end.rest)))
      return line_slice(arena, lines.items[i], lines.items[i].text, end.at).text;
    if (end.kind != MARKER_NONE)
      break;
  }
  return NULL;
}

bool plantuml_recognizes(const char *text) {
  g_autoptr(Arena) arena = arena_new();
  const PassageList passages = page_passages(arena, NULL, text);
  FOR_EACH (const Passage passage, passages) {
    if (passage.kind == PASSAGE_PLANTUML)
      return true;
    for (guint i = 0; i < passage.lines.len; i++) {
      const Marker marker = marker_at(passage.lines.items[i].text);
      if (marker.kind == MARKER_START && margin_of(arena, passage.lines, i, marker))
        return true;
    }
  }
  return false;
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

/* Reads one passage. */
typedef struct {
  Reader *reader;
  DiagramList *diagrams;
  const Passage *passage;
  Diagram *open;      /* it collects physical lines */
  const char *margin; /* of each of them */
  bool is_skipping;   /* a diagram that is not read, and has been named */
  LineList outside;   /* since the last marker, without blank lines and comments */
} Finder;

static void close_diagram(Finder *finder) {
  Diagram *diagram = finder->open;
  if (diagram) {
    diagram->lines = logical_lines(finder->reader, diagram->lines);
    LIST_PUSH(finder->reader->arena, *finder->diagrams, diagram);
  }
  finder->open = NULL;
  finder->margin = "";
  finder->is_skipping = false;
}

static void open_diagram(Finder *finder, Place place) {
  finder->open = ARENA_NEW(finder->reader->arena, Diagram);
  finder->open->place = place;
}

/* A diagram that is lost by a slip is a doubt too, since its checks are missing. */
static void report_loss(Reader *reader, Place place, const char *what, const char *meant) {
  diagnose_warning(reader->diagnostics, place, "%s", what)->hint =
      arena_printf(reader->arena, "did you mean %s?", meant);
  add_look_alike(reader->arena, &reader->model->look_alikes, place, "%s; did you mean %s?", what,
                 meant);
}

/* In a block of PlantUML, nothing is prose. */
static void leave_outside(Finder *finder) {
  if (finder->passage->kind == PASSAGE_PLANTUML && finder->outside.len > 0)
    diagnose_warning(finder->reader->diagnostics, finder->outside.items[0].place,
                     "this text is left out: it is not between the @startuml and @enduml of its "
                     "block");
  finder->outside.len = 0;
}

static void skip_misspelt(Finder *finder, Line line) {
  const char *what = arena_printf(finder->reader->arena, "'%s' begins no diagram", line.text);
  report_loss(finder->reader, line.place, what, "@startuml");
  finder->is_skipping = true;
}

static void start_diagram(Finder *finder, Line line, Marker marker) {
  close_diagram(finder);
  leave_outside(finder);
  if (marker.is_uml) {
    open_diagram(finder, line.place);
    name_diagram(finder->reader->arena, finder->open, marker.rest);
  } else if (is_misspelt_start(line.text) || g_str_has_prefix(line.text, "@startuml")) {
    skip_misspelt(finder, line);
  } else {
    finder->is_skipping = true;
    diagnose_warning(
        finder->reader->diagnostics, line.place,
        "this %.*s diagram is skipped: it is no state, sequence, class or object diagram",
        (int)strcspn(line.text, " \t("), line.text);
  }
}

static void end_diagram(Finder *finder, Line line, Marker marker) {
  Reader *reader = finder->reader;
  if (!finder->open && !finder->is_skipping && marker.is_uml) {
    if (finder->outside.len > 0)
      report_loss(reader, line.place,
                  "this @enduml closes nothing, so the text above it is not read",
                  "to begin that with @startuml");
    else
      diagnose_warning(reader->diagnostics, line.place, "this @enduml closes nothing");
    finder->outside.len = 0;
  }
  close_diagram(finder);
  /* Files that are joined may lack their last line end. */
  const Line rest = line_slice(reader->arena, line, marker.rest, NULL);
  const Marker next = marker_at(rest.text);
  if (next.kind == MARKER_START && next.at == rest.text)
    start_diagram(finder, rest, next);
}

static void read_marked_line(Finder *finder, guint index) {
  Arena *arena = finder->reader->arena;
  const LineList lines = finder->passage->lines;
  Line line = lines.items[index];
  if (*finder->margin && g_str_has_prefix(line.text, finder->margin))
    line = line_slice(arena, line, line.text + strlen(finder->margin), NULL);
  const Marker marker = marker_at(line.text);
  const bool is_bare = marker.at == line.text;
  const char *margin = NULL;
  if (marker.kind == MARKER_START && (is_bare || !finder->open))
    margin = is_bare ? "" : margin_of(arena, lines, index, marker);
  if (margin) {
    start_diagram(finder, line, marker);
    finder->margin = margin;
  } else if (marker.kind == MARKER_END && is_bare) {
    end_diagram(finder, line, marker);
  } else if (finder->open) {
    LIST_PUSH(arena, finder->open->lines, line);
  } else if (is_misspelt_start(line.text)) {
    skip_misspelt(finder, line);
  } else if (!finder->is_skipping && *line.text && line.text[0] != '\'') {
    LIST_PUSH(arena, finder->outside, line);
  }
}

static bool has_start_below(LineList lines, Place place) {
  FOR_EACH (Line line, lines) {
    const Marker marker = marker_at(line.text);
    if (marker.kind == MARKER_START && marker.at == line.text && line.place.line > place.line)
      return true;
  }
  return false;
}

static bool is_read_anyway(const Reader *reader, const char *page, const char *file) {
  g_autofree char *folder = g_path_get_dirname(page);
  g_autofree char *path = g_build_filename(g_path_is_absolute(file) ? "" : folder, file, NULL);
  g_autofree char *identity = source_identity(path);
  FOR_EACH (const char *other, reader->model->paths_read) {
    g_autofree char *other_identity = identity ? source_identity(other) : NULL;
    if (other_identity && g_str_equal(identity, other_identity))
      return true;
  }
  return false;
}

/* --strict refuses no page for its tags, so their loss is only a doubt. */
static void report_lost_block(Reader *reader, const Passage *passage, const char *what,
                              const char *meant) {
  if (passage->is_tagged)
    add_look_alike(reader->arena, &reader->model->look_alikes, passage->place,
                   "%s; did you mean %s?", what, meant);
  else
    report_loss(reader, passage->place, what, meant);
}

void report_slips(Reader *reader, const Passage *passage) {
  FOR_EACH (const char *file, passage->files) {
    if (!is_read_anyway(reader, passage->place.file, file))
      report_lost_block(reader, passage,
                        arena_printf(reader->arena, "the diagram in '%s' is not read", file),
                        "to name that file on the command line");
  }
  if (passage->kind == PASSAGE_MISSPELT && !has_start_below(passage->lines, passage->place))
    report_lost_block(reader, passage, "this block is not read",
                      passage->meant ? passage->meant : "the language 'plantuml'");
  if (passage->cut)
    report_loss(reader, passage->cut->place,
                arena_printf(reader->arena, "the block of line %u ends above this line",
                             passage->place.line),
                "to indent this as far as the block");
  if (passage->stray_fence && !has_start_below(passage->lines, passage->stray_fence->place))
    report_loss(reader, passage->stray_fence->place,
                "this fence begins no diagram, since it lies in a block that is still open",
                arena_printf(reader->arena, "to close the block of line %u", passage->place.line));
}

static void read_passage(Reader *reader, const Passage *passage, DiagramList *diagrams) {
  Finder finder = {.reader = reader, .diagrams = diagrams, .passage = passage, .margin = ""};
  const bool is_marked = has_start_below(passage->lines, passage->place);
  /* The files that a block of Mermaid names are lost with it. */
  Passage unread = *passage;
  unread.files.len *= passage->kind != PASSAGE_MERMAID;
  report_slips(reader, &unread);
  if (passage->kind == PASSAGE_PLANTUML && !is_marked)
    open_diagram(&finder, passage->place);
  for (guint i = 0; i < passage->lines.len; i++)
    read_marked_line(&finder, i);
  close_diagram(&finder);
  leave_outside(&finder);
}

void find_plantuml_diagrams(Reader *reader, const char *path, const char *text,
                            bool is_mermaid_read, DiagramList *diagrams) {
  const PassageList passages = page_passages(reader->arena, path, text);
  for (guint i = 0; i < passages.len; i++) {
    const Passage *passage = &passages.items[i];
    /* --strict refuses no page for its tags. */
    if (passage->kind == PASSAGE_MERMAID && !is_mermaid_read && !passage->is_tagged)
      diagnose_warning(reader->diagnostics, passage->place,
                       "this Mermaid diagram is skipped: hugoc reads PlantUML")
          ->hint = "--mermaid reads both on one page";
    read_passage(reader, passage, diagrams);
  }
}

void find_diagrams(Reader *reader, const char *path, const char *text, DiagramList *diagrams) {
  find_plantuml_diagrams(reader, path, text, false, diagrams);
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
