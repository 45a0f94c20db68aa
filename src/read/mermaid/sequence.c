/* Turns each statement of a Mermaid sequence diagram into PlantUML's. */
#include "src/read/mermaid/syntax.h"
#include "src/read/plantuml/look_alikes.h"

#include <string.h>

#define FRAME_KEYWORDS "alt opt loop par_over par break critical"

typedef enum { FRAME_DECORATION, FRAME_FRAGMENT, FRAME_CRITICAL } FrameKind;

typedef struct {
  FrameKind kind;
  guint statement; /* that opens it */
} Frame;

typedef struct {
  Reader *reader;
  Arena *arena;
  Diagram *diagram;
  LIST(Frame) frames;
  const char *border; /* the id of the participant that stands for the environment, or NULL */
  LineList doomed;    /* the ids of those that the next message destroys */
} Parser;

static void add(Parser *parser, Line line, const char *text) {
  add_statement(parser->reader, parser->diagram, line.place, text);
}

static const char *id_between(const Parser *parser, Line line, const char *start, const char *end) {
  return mermaid_label(parser->arena, line, start, end).text;
}

/* ---- Messages ---- */

typedef struct {
  const char *start, *end;
  bool is_dashed, is_crossed, goes_left, goes_right;
} Shape;

static bool scan_any(const char **at, const char *const *spellings) {
  for (; *spellings; spellings++) {
    if (g_str_has_prefix(*at, *spellings)) {
      *at += strlen(*spellings);
      return true;
    }
  }
  return false;
}

static bool arrow_at(const char *at, Shape *shape) {
  static const char *const lefts[] = {"<<", "/|", "\\|", "//", "\\\\", NULL};
  static const char *const rights[] = {">>", ">", ")", "|\\", "|/", "\\\\", "//", NULL};
  *shape = (Shape){.start = at};
  shape->goes_left = scan_any(&at, lefts);
  if (*at != '-')
    return false;
  shape->is_dashed = at[1] == '-';
  at += 1 + shape->is_dashed;
  shape->is_crossed = !shape->goes_left && g_ascii_tolower(*at) == 'x';
  at += shape->is_crossed;
  shape->goes_right = shape->is_crossed || scan_any(&at, rights);
  shape->end = at;
  return shape->goes_left || shape->goes_right;
}

/* The "-x" of "api-xml->>b" is part of a name. */
static bool find_arrow(const char *text, const char *end, Shape *found) {
  bool has_arrow = false;
  Shape shape;
  for (const char *at = text + 1; at < end; at++) {
    if (!arrow_at(at, &shape) ||
        (has_arrow && shape.is_crossed && (found->is_dashed || !shape.is_dashed)))
      continue;
    *found = shape;
    has_arrow = true;
    if (!shape.is_crossed)
      break;
  }
  return has_arrow;
}

static const char *end_named(const Parser *parser, const char *id, const char *border) {
  return g_strcmp0(id, parser->border) == 0 ? border : quoted_id(parser->arena, id);
}

static void destroy_doomed(Parser *parser) {
  FOR_EACH (Line id, parser->doomed)
    add(parser, id, arena_printf(parser->arena, "destroy %s", quoted_id(parser->arena, id.text)));
  parser->doomed.len = 0;
}

static bool parse_message(Parser *parser, Line line) {
  const char *colon = strchr(line.text, ':');
  Shape shape;
  if (!colon || !find_arrow(line.text, colon, &shape))
    return false;
  const bool is_central = shape.start - line.text > 2 && g_str_has_prefix(shape.start - 2, "()");
  const char *left = id_between(parser, line, line.text, shape.start - (is_central ? 2 : 0));
  const char *at = shape.end;
  scan_text(&at, "()");
  if (!scan_text(&at, "+"))
    scan_text(&at, "-");
  const char *right = at < colon ? id_between(parser, line, at, colon) : "";
  if (!*left || !*right)
    return false;
  /* The cross on a message that destroys does not say that it is lost. */
  const bool is_lost = shape.is_crossed && parser->doomed.len == 0;
  add(parser, line,
      arena_printf(parser->arena, "%s %s%s%s%s %s", end_named(parser, left, "["),
                   shape.goes_left ? "<" : "", shape.is_dashed ? "--" : "-",
                   shape.goes_right ? ">" : "", is_lost ? "x" : "", end_named(parser, right, "]")));
  at = colon + 1;
  if (!scan_text(&at, "wrap:"))
    scan_text(&at, "nowrap:");
  LIST_LAST(parser->diagram->statements).label = mermaid_label(parser->arena, line, at, NULL);
  destroy_doomed(parser);
  return true;
}

/* ---- Participants and notes ---- */

static bool parse_participant(Parser *parser, Line line) {
  Arena *arena = parser->arena;
  const char *at = line.text;
  const bool is_created = scan_keyword(&at, "create");
  if (!scan_keyword(&at, "participant actor") || at_end(at))
    return false;
  const char *settings = strstr(at, "@{");
  const char *after = settings && strchr(settings, '}') ? strchr(settings, '}') : at;
  const char *as = strcasestr(after, " as ");
  const char *id = id_between(parser, line, at, settings && (!as || settings < as) ? settings : as);
  const char *shown = as ? id_between(parser, line, as + strlen(" as "), NULL) : id;
  shown = line_unwrap(arena, (Line){.text = shown}, '"').text;
  if (g_str_equal(shown, "(environment)"))
    parser->border = id;
  else
    add(parser, line,
        arena_printf(arena, "%sparticipant %s%s%s", is_created ? "create " : "",
                     as ? quoted_id(arena, shown) : "", as ? " as " : "", quoted_id(arena, id)));
  return true;
}

static bool parse_note(Parser *parser, Line line) {
  Arena *arena = parser->arena;
  const char *at = line.text;
  const char *colon = strchr(at, ':');
  if (!colon || !scan_keyword(&at, "note") ||
      !(scan_keyword(&at, "over") || (scan_keyword(&at, "left right") && scan_keyword(&at, "of"))))
    return false;
  StringList ids = {0};
  const LineList named = line_split(arena, mermaid_label(arena, line, at, colon), ",");
  FOR_EACH (Line id, named) {
    if (g_strcmp0(id.text, parser->border) != 0)
      LIST_PUSH(arena, ids, quoted_id(arena, id.text));
  }
  const char *over = string_list_join(arena, ids, ", ");
  const Line text = mermaid_label(arena, line, colon + 1, NULL);
  at = text.text;
  const char *stereotype = scan_stereotype(arena, &at);
  if (stereotype && is_keyword(stereotype, "ref"))
    add(parser, line, arena_printf(arena, "ref over %s : %s", over, at));
  else if (stereotype && is_keyword(stereotype, "destroy") && at_end(at))
    add(parser, line, arena_printf(arena, "destroy %s", over));
  else
    add_note(parser->reader, parser->diagram, arena_printf(arena, "note over %s", over), text);
  return true;
}

/* ---- Frames ---- */

static void open_frame(Parser *parser, FrameKind kind) {
  LIST_PUSH(parser->arena, parser->frames, ((Frame){kind, parser->diagram->statements.len}));
}

/* Mermaid has no `group`, so a stereotype in the label of any frame names the operator. */
static void open_fragment(Parser *parser, Line line, const char *label) {
  Arena *arena = parser->arena;
  const char *text = mermaid_label(arena, line, label, NULL).text;
  const char *at = text;
  const char *stereotype = scan_stereotype(arena, &at);
  const char *word = line.text;
  open_frame(parser, scan_keyword(&word, "critical") ? FRAME_CRITICAL : FRAME_FRAGMENT);
  if (stereotype)
    add(parser, line, arena_printf(arena, "group %s", text));
  else if (scan_keyword(&word, "par_over"))
    add(parser, line, "par");
  else
    add(parser, line, mermaid_label(arena, line, line.text, NULL).text);
}

static void next_operand(Parser *parser, Line line, const char *at) {
  Frame *frame = parser->frames.len > 0 ? &LIST_LAST(parser->frames) : NULL;
  const char *word = line.text;
  /* The options of a critical frame are what may happen in its place. */
  if (scan_keyword(&word, "option") && frame && frame->kind == FRAME_CRITICAL) {
    parser->diagram->statements.items[frame->statement].line.text = "alt";
    frame->kind = FRAME_FRAGMENT;
  }
  const Line label = mermaid_label(parser->arena, line, at, NULL);
  const guint width = MAX(label.place.column - line.place.column, sizeof "else");
  add(parser, line, arena_printf(parser->arena, "%-*s%s", (int)width, "else", label.text));
}

static bool parse_frame(Parser *parser, Line line) {
  const char *at = line.text;
  if (scan_keyword(&at, FRAME_KEYWORDS)) {
    open_fragment(parser, line, at);
  } else if (scan_keyword(&at, "rect box")) {
    open_frame(parser, FRAME_DECORATION);
  } else if (scan_keyword(&at, "else and option")) {
    next_operand(parser, line, at);
  } else if (!is_keyword(at, "end")) {
    return false;
  } else if (parser->frames.len == 0 ||
             parser->frames.items[--parser->frames.len].kind != FRAME_DECORATION) {
    add(parser, line, "end");
  }
  return true;
}

/* ---- Statements ---- */

/* "loop-back->>a: m" is a message, though it begins with a keyword. */
static bool begins_with_keyword(const char *at) {
  Shape shape;
  return scan_keyword(&at, FRAME_KEYWORDS " rect box else and option end note participant actor "
                                          "create destroy activate deactivate autonumber link "
                                          "links properties details") &&
         *at != '-' && !arrow_at(skip_blanks(at), &shape);
}

static bool parse_statement(Parser *parser, Line line) {
  const char *at = line.text;
  if (!begins_with_keyword(at))
    return parse_message(parser, line);
  if (scan_keyword(&at, "destroy")) {
    const Line id = {id_between(parser, line, at, NULL), line.place};
    LIST_PUSH(parser->arena, parser->doomed, id);
    return true;
  }
  return scan_keyword(&at, "activate deactivate autonumber link links properties details") ||
         parse_participant(parser, line) || parse_note(parser, line) || parse_frame(parser, line) ||
         parse_message(parser, line);
}

/* The semicolon that ends the statement, or the end of the line. One that prose follows is text. */
static const char *statement_end(const char *at) {
  for (; *at; at += MAX(entity_length(at), 1)) {
    if (*at != ';')
      continue;
    const char *next = skip_blanks(at + 1);
    const char *colon = next + strcspn(next, ":;");
    Shape shape;
    if (!*next || begins_with_keyword(next) || (*colon == ':' && find_arrow(next, colon, &shape)))
      break;
  }
  return at;
}

void parse_sequence_diagram(Reader *reader, Diagram *diagram, LineList lines) {
  Parser parser = {.reader = reader, .arena = reader->arena, .diagram = diagram};
  FOR_EACH (Line line, lines) {
    for (const char *at = line.text; !at_end(at); at += *at != '\0') {
      const char *start = at;
      at = statement_end(start);
      const Line statement = line_slice(reader->arena, line, start, at);
      if (!*statement.text || *statement.text == '#' || parse_statement(&parser, statement))
        continue;
      line_not_understood(reader, statement, "a sequence diagram");
      suspect_skipped_line(reader->arena, &diagram->look_alikes, statement);
    }
  }
  destroy_doomed(&parser);
}
