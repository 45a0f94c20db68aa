/* Parses the lines of a state diagram. */
#include "src/read/plantuml/outline.h"

#include "src/read/plantuml/labels.h"
#include "src/read/plantuml/look_alikes.h"

#include <string.h>

typedef struct {
  Reader *reader;
  Outline outline;
  GHashTable *nodes; /* by id */
  Names *dotted;     /* those first written "Outer.Inner", in the scope of Outer */
  AreaList open;     /* the top, and one for each brace */
  Line line;
} Parser;

static guint depth_of(const Area *area) {
  guint depth = 0;
  for (; area->owner; area = area->owner->area)
    depth++;
  return depth;
}

static Area *add_area(Parser *parser, Node *owner) {
  Arena *arena = parser->reader->arena;
  if (owner && depth_of(owner->area) >= PLANTUML_MAX_NESTING) {
    diagnose_error(parser->reader->diagnostics, owner->area->place,
                   "states are nested more than %d deep", PLANTUML_MAX_NESTING);
    return owner->area;
  }
  Area *area = ARENA_NEW(arena, Area);
  *area = (Area){.owner = owner, .place = parser->line.place};
  AreaList *siblings = owner ? &owner->areas : &parser->outline.areas;
  LIST_PUSH(arena, *siblings, area);
  return area;
}

static Area *inside(Parser *parser, Node *node) {
  return node->areas.len > 0 ? node->areas.items[0] : add_area(parser, node);
}

static Node *add_node(Parser *parser, Area *area, UmlVertexKind kind) {
  Node *node = ARENA_NEW(parser->reader->arena, Node);
  *node = (Node){.place = parser->line.place, .kind = kind, .area = area};
  LIST_PUSH(parser->reader->arena, parser->outline.nodes, node);
  return node;
}

/* Whether it is names with dots between them, and not a text such as "v1.2". */
static bool is_path(const char *id) {
  g_auto(GStrv) names = g_strsplit(id, ".", PLANTUML_MAX_NESTING);
  for (char **name = names; *name; name++) {
    if (!is_identifier(*name))
      return false;
  }
  return true;
}

/* The state that was written "Outer.Inner", for "Inner" within the braces of Outer. */
static Node *dotted_child(Parser *parser, const Node *outer, const char *id) {
  return outer ? names_find(parser->dotted, outer, id) : NULL;
}

/* "Outer.Inner" is a state of Outer. */
static Node *node_named(Parser *parser, const char *id) {
  Arena *arena = parser->reader->arena;
  Node *node = dotted_child(parser, LIST_LAST(parser->open)->owner, id);
  node = node ? node : g_hash_table_lookup(parser->nodes, id);
  if (node)
    return node;
  const char *dot = strrchr(id, '.');
  const char *outer_id = dot ? arena_strndup(arena, id, (gsize)(dot - id)) : NULL;
  Node *outer = dot ? g_hash_table_lookup(parser->nodes, outer_id) : NULL;
  node = dot ? g_hash_table_lookup(parser->nodes, dot + 1) : NULL;
  Node *owner = node ? node->area->owner : NULL;
  if (!outer && owner && g_strcmp0(owner->name, outer_id) == 0)
    outer = owner;
  else if (!outer && dot && is_path(id))
    outer = node_named(parser, outer_id);
  if (!owner || owner != outer)
    node = dot ? dotted_child(parser, outer, dot + 1) : NULL;
  if (!node) {
    node = add_node(parser, outer ? inside(parser, outer) : LIST_LAST(parser->open), UML_STATE);
    node->id = outer ? dot + 1 : id;
    node->name = markup_plain(arena, node->id);
    if (outer) {
      outer->is_placed = node->is_placed = true;
      names_add(parser->dotted, outer, node->id, node);
    }
  }
  g_hash_table_insert(parser->nodes, (gpointer)id, node);
  return node;
}

static Node *sole_node(Parser *parser, Area *area, Node **slot, UmlVertexKind kind) {
  if (!*slot)
    *slot = add_node(parser, area, kind);
  return *slot;
}

/* ---- Arrows ---- */

/* One end of an arrow: "A", "[*]", "[H]", "A[H*]" or "===bar===". */
typedef struct {
  const char *id;
  const char *mark;
  bool is_bar;
} End;

static bool scan_bar(Arena *arena, const char **at, End *end) {
  const char *after = *at;
  if (!scan_text(&after, "=="))
    return false;
  after += strspn(after, "=");
  *end = (End){.id = scan_name(arena, &after), .is_bar = true};
  if (!end->id || !scan_text(&after, "=="))
    return false;
  *at = after + strspn(after, "=");
  return true;
}

static bool scan_end(Arena *arena, const char **at, End *end) {
  if (scan_bar(arena, at, end))
    return true;
  *end = (End){.id = scan_reference(arena, at)};
  const char *after = *at;
  const char *mark = !end->id || *after == '[' ? scan_between(arena, &after, "[", "]") : NULL;
  if (mark && (is_keyword(mark, "H* H") || (!end->id && strcmp(mark, "*") == 0))) {
    end->mark = mark;
    *at = after;
  }
  return end->id || end->mark;
}

static Node *node_at(Parser *parser, End end, bool is_source) {
  if (!end.mark)
    return node_named(parser, end.id);
  Area *area = end.id ? inside(parser, node_named(parser, end.id)) : LIST_LAST(parser->open);
  if (end.mark[0] == '*')
    return is_source ? sole_node(parser, area, &area->initial, UML_INITIAL)
                     : sole_node(parser, area, &area->final, UML_FINAL);
  return end.mark[1] ? sole_node(parser, area, &area->deep_history, UML_DEEP_HISTORY)
                     : sole_node(parser, area, &area->shallow_history, UML_SHALLOW_HISTORY);
}

static void add_edge(Parser *parser, End from, End to, Line label) {
  Node *source = node_at(parser, from, true);
  Node *target = node_at(parser, to, false);
  if (from.is_bar && source->kind == UML_STATE)
    source->kind = UML_FORK;
  if (to.is_bar)
    target->kind = target->has_incoming ? UML_JOIN : UML_FORK;
  source->has_outgoing = target->has_incoming = true;
  LIST_PUSH(parser->reader->arena, parser->outline.edges,
            ((Edge){source, target, parser->line.place, label}));
}

void declare_node(Reader *reader, Node *node, const Declaration *declaration, Place place) {
  static const struct {
    const char *stereotypes;
    UmlVertexKind kind;
  } kinds[] = {
      {"start initial", UML_INITIAL},
      {"end final", UML_FINAL},
      {"choice", UML_CHOICE},
      {"junction", UML_JUNCTION},
      {"fork", UML_FORK},
      {"join", UML_JOIN},
      {"history shallowHistory", UML_SHALLOW_HISTORY},
      {"history* deepHistory", UML_DEEP_HISTORY},
      {"entryPoint inputPin expansionInput", UML_ENTRY_POINT},
      {"exitPoint outputPin expansionOutput", UML_EXIT_POINT},
      {"terminate", UML_TERMINATE},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
    if (has_stereotype(declaration, kinds[i].stereotypes))
      node->kind = kinds[i].kind;
  }
  FOR_EACH (const char *stereotype, declaration->stereotypes)
    suspect_stereotype(reader->arena, &reader->model->look_alikes, (Line){stereotype, place},
                       "choice junction history history* entryPoint exitPoint terminate region");
  node->is_region |= has_stereotype(declaration, "region");
  if (declaration->shown != declaration->id)
    node->name = markup_plain(reader->arena, declaration->shown);
}

static bool parse_transition(Parser *parser) {
  Arena *arena = parser->reader->arena;
  const char *at = parser->line.text;
  End left;
  End right;
  Arrow arrow;
  if (!scan_end(arena, &at, &left) || !scan_arrow(&at, &arrow) || !scan_end(arena, &at, &right))
    return false;
  Declaration target = {0};
  const char *stereotype = scan_stereotype(arena, &at);
  scan_color(&at);
  bool goes_left = arrow.heads[0] == HEAD_ARROW;
  bool goes_right = arrow.heads[1] == HEAD_ARROW;
  if (arrow.is_hidden)
    return true;
  if ((!scan_text(&at, ":") && !at_end(at)) || (!goes_left && !goes_right))
    return false;
  Line label = line_slice(arena, parser->line, at, NULL);
  if (goes_right)
    add_edge(parser, left, right, label);
  if (goes_left)
    add_edge(parser, right, left, label);
  if (stereotype && right.id) {
    LIST_PUSH(arena, target.stereotypes, stereotype);
    declare_node(parser->reader, node_named(parser, right.id), &target, parser->line.place);
  }
  return true;
}

/* ---- States ---- */

static void add_text(Parser *parser, Node *node, const char *at) {
  Arena *arena = parser->reader->arena;
  LIST_PUSH(arena, node->texts, line_slice(arena, parser->line, at, NULL));
}

static bool parse_state(Parser *parser) {
  Arena *arena = parser->reader->arena;
  const char *at = parser->line.text;
  Declaration declaration;
  if (!scan_command(&at, "state") || !scan_declaration(arena, &at, &declaration))
    return false;
  bool has_text = scan_text(&at, ":");
  bool opens = !has_text && (scan_text(&at, "{") || scan_keyword(&at, "begin"));
  if (opens && scan_text(&at, "}"))
    opens = false;
  if (!has_text && !at_end(at))
    return false;
  Node *node = node_named(parser, declaration.id);
  Area *here = LIST_LAST(parser->open);
  /* At the top, a line that only dresses a state does not take it out of its composite. */
  bool only_dresses = !opens && !here->owner && (has_text || strchr(parser->line.text, '#'));
  if (!node->is_placed && !only_dresses) {
    node->area = here;
    node->place = parser->line.place;
    node->is_placed = true;
  } else if (here->owner && node->area->owner != here->owner && !strchr(declaration.id, '.')) {
    diagnose_assumption(parser->reader->diagnostics, parser->line.place,
                        "'%s' is the state of line %u, and does not lie in '%s'", declaration.id,
                        node->place.line, here->owner->name)
        ->hint = "two states of one name need aliases, as in 'state \"Idle\" as idle2'";
  }
  declare_node(parser->reader, node, &declaration, parser->line.place);
  if (has_text)
    add_text(parser, node, at);
  if (opens)
    LIST_PUSH(arena, parser->open, inside(parser, node));
  return true;
}

/* "A : text"; or, inside the braces of a state, just "entry / ..." */
static bool parse_text(Parser *parser) {
  const char *at = parser->line.text;
  const char *id = scan_reference(parser->reader->arena, &at);
  Node *enclosing = LIST_LAST(parser->open)->owner;
  if (id && enclosing && !g_hash_table_contains(parser->nodes, id) &&
      starts_with_behavior(parser->line.text)) {
    add_text(parser, enclosing, parser->line.text);
    return true;
  }
  if (!id || !scan_text(&at, ":"))
    return false;
  add_text(parser, node_named(parser, id), at);
  return true;
}

static bool parse_bracket(Parser *parser) {
  const char *text = parser->line.text;
  const char *at = text;
  if (strlen(text) >= 2 && (!text[strspn(text, "-")] || !text[strspn(text, "|")])) {
    LIST_LAST(parser->open) = add_area(parser, LIST_LAST(parser->open)->owner);
  } else if (scan_command(&at, "frame together") && g_str_has_suffix(at, "{")) {
    Area *same = LIST_LAST(parser->open);
    LIST_PUSH(parser->reader->arena, parser->open, same);
  } else if (strcmp(text, "}") != 0 && !is_keyword(text, "endstate") &&
             g_ascii_strcasecmp(text, "end state") != 0) {
    return false;
  } else if (parser->open.len > 1) {
    parser->open.len--;
  } else {
    diagnose_error(parser->reader->diagnostics, parser->line.place, "this closes no state");
  }
  return true;
}

Outline outline_state_diagram(Reader *reader, const Diagram *diagram) {
  g_autoptr(GHashTable) nodes = g_hash_table_new(g_str_hash, g_str_equal);
  Parser parser = {.reader = reader,
                   .nodes = nodes,
                   .dotted = names_new(reader->arena),
                   .line.place = diagram->place};
  LIST_PUSH(reader->arena, parser.open, add_area(&parser, NULL));
  FOR_EACH (Statement statement, diagram->statements) {
    parser.line = statement.line;
    if (statement.note || !(parse_bracket(&parser) || parse_state(&parser) ||
                            parse_transition(&parser) || parse_text(&parser)))
      line_not_understood(reader, statement.line, "a state diagram");
  }
  if (parser.open.len > 1)
    diagnose_assumption(reader->diagnostics, LIST_LAST(parser.open)->place,
                        "this '{' is never closed, and is taken to end with the diagram");
  FOR_EACH (Node *node, parser.outline.nodes)
    LIST_PUSH(reader->arena, node->area->nodes, node);
  return parser.outline;
}
