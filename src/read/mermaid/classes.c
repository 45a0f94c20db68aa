/* Turns a Mermaid class diagram into the statements of PlantUML's. */
#include "src/read/mermaid/syntax.h"

#include <string.h>

/* A class may get its label and its annotations on any line, but is declared once. */
typedef struct {
  const char *id, *shown;
  StringList stereotypes;
  guint statement;
} Box;

typedef struct {
  Reader *reader;
  Arena *arena;
  Diagram *diagram;
  GHashTable *boxes; /* by id */
  Box *open;         /* whose braces are */
  Place opened_at;
  guint namespaces;
} Parser;

/* "A", "`A b`" or "A~T~". NULL if there is none. */
static const char *scan_class(Arena *arena, const char **at) {
  const char *id = scan_between(arena, at, "`", "`");
  if (!id) {
    const char *start = skip_blanks(*at);
    const char *end = start;
    while (is_name_char(*end) ||
           (end > start && *end && strchr("-.", *end) && is_name_char(end[1])))
      end++;
    if (end == start)
      return NULL;
    id = arena_strndup(arena, start, (gsize)(end - start));
    *at = end;
  }
  while (**at == '~' && scan_between(arena, at, "~", "~"))
    ;
  return id;
}

static void write_declaration(Parser *parser, const Box *box) {
  Arena *arena = parser->arena;
  const char *keyword = "class";
  StringList stereotypes = {0};
  FOR_EACH (const char *stereotype, box->stereotypes) {
    if (is_keyword(stereotype, "object"))
      keyword = "object";
    else
      LIST_PUSH(arena, stereotypes, arena_printf(arena, "<<%s>>", stereotype));
  }
  /* Only an object is named by its label: machines and types refer to a class by its id. */
  const bool is_shown = box->shown && g_str_equal(keyword, "object");
  parser->diagram->statements.items[box->statement].line.text = arena_printf(
      arena, "%s %s%s%s %s", keyword, is_shown ? quoted_id(arena, box->shown) : "",
      is_shown ? " as " : "", quoted_id(arena, box->id), string_list_join(arena, stereotypes, " "));
}

static Box *box_of(Parser *parser, const char *id, Place place) {
  Box *box = g_hash_table_lookup(parser->boxes, id);
  if (!box) {
    box = ARENA_NEW(parser->arena, Box);
    *box = (Box){.id = id, .statement = parser->diagram->statements.len};
    g_hash_table_insert(parser->boxes, (gpointer)id, box);
    add_statement(parser->reader, parser->diagram, place, "");
  }
  return box;
}

/* ---- Members ---- */

/* "List~int~" is "List<int>", and "get() int$" is "get():int {static}". */
static const char *in_plantuml(Arena *arena, const char *member) {
  g_autoptr(GString) text = g_string_new(member);
  for (gsize i = 1; i < text->len && !strpbrk(member, "={"); i++) {
    if (text->str[i] == '~')
      text->str[i] = is_name_char(text->str[i - 1]) && is_name_char(text->str[i + 1]) ? '<' : '>';
  }
  const char *open = find_outside(text->str, "(=");
  const char *close = open && *open == '(' ? find_closing(open) : NULL;
  const gsize after = close ? (gsize)(close + 1 - text->str) : 0;
  const bool is_static = g_str_has_suffix(text->str, "$");
  if (is_static || (close && g_str_has_suffix(text->str, "*")))
    g_string_truncate(text, text->len - 1);
  if (close && text->str[after] && strchr("$*", text->str[after]))
    text->str[after] = ' ';
  if (close && text->str[after] == ' ' && is_name_char(*skip_blanks(text->str + after)))
    text->str[after] = ':';
  return arena_printf(arena, "%s%s", text->str, is_static ? " {static}" : "");
}

/* Each member stands in braces of its own, so that it keeps its place. */
static void add_member(Parser *parser, Box *box, Line member) {
  Arena *arena = parser->arena;
  const char *at = member.text;
  const char *stereotype = scan_stereotype(arena, &at);
  if (stereotype && at_end(at)) {
    LIST_PUSH(arena, box->stereotypes, stereotype);
  } else if (*member.text && !g_str_equal(member.text, "}")) {
    add_statement(parser->reader, parser->diagram, member.place,
                  arena_printf(arena, "class %s {", quoted_id(arena, box->id)));
    add_statement(parser->reader, parser->diagram, member.place, in_plantuml(arena, member.text));
    add_statement(parser->reader, parser->diagram, member.place, "}");
  }
}

/* Members up to the brace that closes the box, if that is on this line. */
static void parse_members(Parser *parser, Line line, const char *at) {
  const char *close = find_outside(at, "}");
  add_member(parser, parser->open, mermaid_label(parser->arena, line, at, close));
  if (close)
    parser->open = NULL;
}

/* ---- Statements ---- */

static bool parse_class(Parser *parser, Line line) {
  Arena *arena = parser->arena;
  const char *at = line.text;
  const char *stereotype = scan_stereotype(arena, &at);
  const char *id = stereotype || scan_command(&at, "class") ? scan_class(arena, &at) : NULL;
  if (!id)
    return false;
  Box *box = box_of(parser, id, line.place);
  const char *shown = scan_between(arena, &at, "[\"", "\"]");
  box->shown = shown ? shown : box->shown;
  if (scan_text(&at, ":::"))
    scan_class(arena, &at);
  stereotype = stereotype ? stereotype : scan_stereotype(arena, &at);
  if (stereotype)
    LIST_PUSH(arena, box->stereotypes, stereotype);
  if (!scan_text(&at, "{"))
    return at_end(at);
  parser->open = box;
  parser->opened_at = line.place;
  parse_members(parser, line, at);
  return true;
}

/* A constraint in a note for a class is one of its members, which in Mermaid can have no braces. */
static bool parse_note(Parser *parser, Line line) {
  Arena *arena = parser->arena;
  const char *at = line.text;
  if (!scan_command(&at, "note"))
    return false;
  const char *id = scan_keyword(&at, "for") ? scan_class(arena, &at) : NULL;
  if (!scan_text(&at, "\""))
    return false;
  const Line text = mermaid_label(arena, line, at, strrchr(at, '"'));
  at = text.text;
  if (id && scan_text(&at, "{") && (starts_property(at) || scan_keyword(&at, "connector")))
    add_member(parser, box_of(parser, id, line.place), text);
  else
    add_note(parser->reader, parser->diagram, "note", text);
  return true;
}

/* `A : member`, or `A "1" --> "role" B : label` */
static bool parse_member_or_relation(Parser *parser, Line line) {
  Arena *arena = parser->arena;
  const char *at = line.text;
  const char *left = scan_class(arena, &at);
  if (!left)
    return false;
  if (at_end(at) || scan_text(&at, ":")) {
    add_member(parser, box_of(parser, left, line.place), mermaid_label(arena, line, at, NULL));
    return true;
  }
  const char *start = at;
  scan_between(arena, &at, "\"", "\"");
  if (strstr(at, "()--") || strstr(at, "--()")) /* a lollipop says nothing about behaviour */
    return true;
  Arrow arrow;
  if (!scan_arrow(&at, &arrow))
    return false;
  scan_between(arena, &at, "\"", "\"");
  const char *middle = line_slice(arena, line, start, at).text;
  const char *right = scan_class(arena, &at);
  if (!right)
    return false;
  add_statement(parser->reader, parser->diagram, line.place,
                arena_printf(arena, "%s %s %s %s", quoted_id(arena, left), middle,
                             quoted_id(arena, right), mermaid_label(arena, line, at, NULL).text));
  return true;
}

static bool parse_line(Parser *parser, Line line) {
  const char *at = line.text;
  if (parser->open)
    parse_members(parser, line, at);
  else if (scan_command(&at, "namespace"))
    parser->namespaces++;
  else if (g_str_equal(at, "}") && parser->namespaces > 0)
    parser->namespaces--;
  else
    return parse_class(parser, line) || parse_note(parser, line) ||
           scan_command(&at, "direction classDef cssClass style click link callback") ||
           parse_member_or_relation(parser, line);
  return true;
}

void parse_class_diagram(Reader *reader, Diagram *diagram, LineList lines) {
  g_autoptr(GHashTable) boxes = g_hash_table_new(g_str_hash, g_str_equal);
  Parser parser = {.reader = reader, .arena = reader->arena, .diagram = diagram, .boxes = boxes};
  FOR_EACH (Line line, lines) {
    if (!parse_line(&parser, line))
      line_not_understood(reader, line, "a class diagram");
  }
  if (parser.open)
    diagnose_error(reader->diagnostics, parser.opened_at, "this '{' is never closed");
  GHashTableIter each;
  g_hash_table_iter_init(&each, boxes);
  for (void *box = NULL; g_hash_table_iter_next(&each, NULL, &box);)
    write_declaration(&parser, box);
}
