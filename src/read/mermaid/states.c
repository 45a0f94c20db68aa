/* Parses a Mermaid state diagram into the outline that PlantUML's have. */
#include "src/read/mermaid/syntax.h"
#include "src/read/plantuml/labels.h"
#include "src/read/plantuml/outline.h"

#include <string.h>

typedef struct {
  Reader *reader;
  Diagram *diagram;
  Outline *outline;
  GHashTable *nodes; /* by id */
  AreaList open;     /* the top, and one for each brace */
  Node *declared;    /* by the line before, whose brace may stand on a line of its own */
  LineList lines;
  guint next;
  Line line;
} Parser;

static Area *add_area(Parser *parser, Node *owner) {
  Arena *arena = parser->reader->arena;
  Area *area = ARENA_NEW(arena, Area);
  *area = (Area){.owner = owner, .place = parser->line.place};
  AreaList *siblings = owner ? &owner->areas : &parser->outline->areas;
  LIST_PUSH(arena, *siblings, area);
  return area;
}

static Area *inside(Parser *parser, Node *node) {
  return node->areas.len > 0 ? node->areas.items[0] : add_area(parser, node);
}

static Node *add_node(Parser *parser, Area *area, UmlVertexKind kind, Place place) {
  Node *node = ARENA_NEW(parser->reader->arena, Node);
  *node = (Node){.place = place, .kind = kind, .area = area};
  LIST_PUSH(parser->reader->arena, parser->outline->nodes, node);
  return node;
}

/* Past the limit, anything is taken to lie within anything. */
static bool lies_within(const Area *area, const Node *node) {
  for (guint depth = 0; area->owner && depth < PLANTUML_MAX_NESTING; depth++) {
    if (area->owner == node)
      return true;
    area = area->owner->area;
  }
  return area->owner != NULL;
}

/* An id means one state in the whole diagram. It lies in the first braces that mention it. */
static Node *node_named(Parser *parser, Line id) {
  Area *here = LIST_LAST(parser->open);
  Node *node = g_hash_table_lookup(parser->nodes, id.text);
  if (!node) {
    node = add_node(parser, here, UML_STATE, id.place);
    node->id = id.text;
    node->name = markup_plain(parser->reader->arena, id.text);
    g_hash_table_insert(parser->nodes, (gpointer)id.text, node);
  } else if (!node->area->owner && here->owner && !lies_within(here, node)) {
    node->area = here;
  }
  return node;
}

/* ":::name" gives a style. */
static void skip_style(const char **at) {
  if (!scan_text(at, ":::"))
    return;
  while (is_name_char(**at) || (**at == '-' && is_name_char((*at)[1])))
    ++*at;
}

/* Its text is NULL if there is none. */
static Line scan_id(Parser *parser, const char **at) {
  const char *start = skip_blanks(*at);
  const char *end = start;
  while (*end && !strchr(" \t:;{}\"", *end) && !g_str_has_prefix(end, "--") &&
         !g_str_has_prefix(end, "->") && !g_str_has_prefix(end, "<<") &&
         !g_str_has_prefix(end, "[["))
    end++;
  if (end == start)
    return (Line){0};
  *at = end;
  skip_style(at);
  return line_slice(parser->reader->arena, parser->line, start, end);
}

/* What follows a colon, without the semicolon that may end a statement. */
static Line rest_of_line(Parser *parser, const char *at) {
  const char *end = strchr(at, '\0');
  const char *entity = strrchr(at, '#');
  if (end > at && end[-1] == ';' && !(entity && entity + entity_length(entity) == end))
    end--;
  return mermaid_label(parser->reader->arena, parser->line, at, end);
}

/* ---- Arrows ---- */

static Node *sole_node(Parser *parser, Area *area, Node **slot, UmlVertexKind kind, Place place) {
  if (!*slot)
    *slot = add_node(parser, area, kind, place);
  return *slot;
}

/* "A", "[*]", "[H]" or "A[H*]" */
static Node *node_at(Parser *parser, Line id, bool is_source) {
  Area *area = LIST_LAST(parser->open);
  if (g_str_equal(id.text, "[*]"))
    return is_source ? sole_node(parser, area, &area->initial, UML_INITIAL, id.place)
                     : sole_node(parser, area, &area->final, UML_FINAL, id.place);
  const char *mark = strrchr(id.text, '[');
  if (!mark || !(g_str_equal(mark, "[H]") || g_str_equal(mark, "[H*]")))
    return node_named(parser, id);
  if (mark > id.text)
    area = inside(parser, node_named(parser, line_slice(parser->reader->arena, id, id.text, mark)));
  return g_str_equal(mark, "[H]")
             ? sole_node(parser, area, &area->shallow_history, UML_SHALLOW_HISTORY, id.place)
             : sole_node(parser, area, &area->deep_history, UML_DEEP_HISTORY, id.place);
}

static bool parse_transition(Parser *parser) {
  const char *at = parser->line.text;
  const Line from = scan_id(parser, &at);
  const Line to = from.text && scan_text(&at, "-->") ? scan_id(parser, &at) : (Line){0};
  if (!to.text || !(scan_text(&at, ":") || !*rest_of_line(parser, at).text))
    return false;
  Node *source = node_at(parser, from, true);
  Node *target = node_at(parser, to, false);
  source->has_outgoing = target->has_incoming = true;
  LIST_PUSH(parser->reader->arena, parser->outline->edges,
            ((Edge){.source = source,
                    .target = target,
                    .place = parser->line.place,
                    .label = rest_of_line(parser, at)}));
  return true;
}

/* ---- States ---- */

static void open_state(Parser *parser, Node *node) {
  Area *area = inside(parser, node);
  LIST_PUSH(parser->reader->arena, parser->open, area);
}

/* In Mermaid a state's text is mostly its caption, so "On hold" and "in/out" are no reactions. */
static bool is_caption(const char *text) {
  const char *at = text;
  const char *slash = find_outside(text, "/");
  if (starts_with_behavior(text) || scan_keyword(&at, "defer include"))
    return false;
  if (!slash)
    return scan_keyword(&at, "on");
  return slash > text && is_name_char(slash[-1]) && is_name_char(slash[1]) &&
         !strpbrk(slash, "=(") && !is_keyword(slash + 1, "defer");
}

static void add_text(Parser *parser, Node *node, Line text) {
  if (*text.text && !is_caption(text.text))
    LIST_PUSH(parser->reader->arena, node->texts, text);
}

/* "A", or "A : text" */
static bool parse_mention(Parser *parser) {
  const char *at = parser->line.text;
  const Line id = scan_id(parser, &at);
  const bool has_text = scan_text(&at, ":");
  const Line text = rest_of_line(parser, at);
  if (!id.text || *id.text == '[' || (!has_text && *text.text))
    return false;
  add_text(parser, node_named(parser, id), text);
  return true;
}

/* `state A`, `state "Shown" as A`, `state A <<choice>>`, each perhaps with a text or a brace */
static bool parse_state(Parser *parser) {
  Arena *arena = parser->reader->arena;
  const char *at = parser->line.text;
  if (!scan_command(&at, "state"))
    return false;
  const char *shown = scan_between(arena, &at, "\"", "\"");
  const Line id = !shown || scan_keyword(&at, "as") ? scan_id(parser, &at) : (Line){0};
  if (!id.text)
    return false;
  if (!shown && scan_keyword(&at, "as"))
    shown = scan_between(arena, &at, "\"", "\"");
  const char *stereotype = scan_stereotype(arena, &at);
  stereotype = stereotype ? stereotype : scan_between(arena, &at, "[[", "]]");
  const bool has_text = scan_text(&at, ":");
  const bool opens = !has_text && scan_text(&at, "{") && !scan_text(&at, "}");
  const Line text = rest_of_line(parser, at);
  if (!has_text && *text.text)
    return false;
  Node *node = parser->declared = node_named(parser, id);
  Declaration declaration = {.id = id.text, .shown = id.text};
  if (shown && *shown)
    declaration.shown = mermaid_label(arena, (Line){.text = shown}, shown, NULL).text;
  if (stereotype)
    LIST_PUSH(arena, declaration.stereotypes, stereotype);
  declare_node(parser->reader, node, &declaration, parser->line.place);
  add_text(parser, node, text);
  if (opens)
    open_state(parser, node);
  return true;
}

static bool parse_bracket(Parser *parser, Node *declared) {
  const char *text = parser->line.text;
  if (g_str_equal(text, "--"))
    LIST_LAST(parser->open) = add_area(parser, LIST_LAST(parser->open)->owner);
  else if (g_str_equal(text, "{") && declared)
    open_state(parser, declared);
  else if (!g_str_equal(text, "}") && !g_str_equal(text, "};"))
    return false;
  else if (parser->open.len > 1)
    parser->open.len--;
  else
    diagnose_error(parser->reader->diagnostics, parser->line.place, "this closes no state");
  return true;
}

/* ---- The rest ---- */

static bool parse_note(Parser *parser) {
  Reader *reader = parser->reader;
  const char *at = parser->line.text;
  if (!scan_command(&at, "note") || at_end(at))
    return false;
  const char *colon = strchr(at, ':');
  if (scan_text(&at, "\"")) {
    add_note(reader, parser->diagram, "note",
             mermaid_label(reader->arena, parser->line, at, strrchr(at, '"')));
  } else if (colon) {
    add_note(reader, parser->diagram, "note", rest_of_line(parser, colon + 1));
  } else {
    LineList block = {0};
    LIST_PUSH(reader->arena, block, ((Line){"note", parser->line.place}));
    while (parser->next < parser->lines.len && !is_keyword(LIST_LAST(block).text, "endnote") &&
           g_ascii_strcasecmp(LIST_LAST(block).text, "end note") != 0) {
      const Line line = parser->lines.items[parser->next++];
      LIST_PUSH(reader->arena, block, mermaid_label(reader->arena, line, line.text, NULL));
    }
    strip_decoration(reader, parser->diagram, block);
  }
  return true;
}

static bool only_decorates(const char *at) {
  return scan_command(&at, "direction classDef class style click hide scale") && !at_end(at);
}

/* A state may be moved into braces after its own were read, so only now are the depths known. */
static void limit_nesting(Parser *parser) {
  FOR_EACH (Node *node, parser->outline->nodes) {
    if (!lies_within(node->area, NULL))
      continue;
    diagnose_error(parser->reader->diagnostics, parser->diagram->place,
                   "states are nested more than %d deep", PLANTUML_MAX_NESTING);
    node->area = parser->outline->areas.items[0];
  }
}

void parse_state_diagram(Reader *reader, Diagram *diagram, LineList lines) {
  g_autoptr(GHashTable) nodes = g_hash_table_new(g_str_hash, g_str_equal);
  Parser parser = {.reader = reader,
                   .diagram = diagram,
                   .outline = ARENA_NEW(reader->arena, Outline),
                   .nodes = nodes,
                   .lines = lines,
                   .line.place = diagram->place};
  LIST_PUSH(reader->arena, parser.open, add_area(&parser, NULL));
  while (parser.next < lines.len) {
    parser.line = lines.items[parser.next++];
    Node *declared = g_steal_pointer(&parser.declared);
    if (!(parse_bracket(&parser, declared) || parse_transition(&parser) || parse_state(&parser) ||
          parse_note(&parser) || only_decorates(parser.line.text) || parse_mention(&parser)))
      line_not_understood(reader, parser.line, "a state diagram");
  }
  if (parser.open.len > 1)
    diagnose_assumption(reader->diagnostics, LIST_LAST(parser.open)->place,
                        "this '{' is never closed, and is taken to end with the diagram");
  FOR_EACH (Statement note, diagram->statements) {
    if (!note.lacks_braces)
      line_not_understood(reader, note.line, "a note");
  }
  limit_nesting(&parser);
  FOR_EACH (Node *node, parser.outline->nodes)
    LIST_PUSH(reader->arena, node->area->nodes, node);
  diagram->outline = parser.outline;
}
