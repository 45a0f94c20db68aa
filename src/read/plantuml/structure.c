/* Reads all class and object diagrams together, in passes, since a diagram may
 * use what a later one declares. */
#include "src/read/plantuml/structure.h"

#include "src/read/plantuml/look_alikes.h"
#include "uml/faults.h"

#include <string.h>

/* What is put off until all boxes are declared. */
typedef enum { ITEM_MEMBER, ITEM_GENERAL, ITEM_OBJECT_TYPE, ITEM_OTHER } ItemKind;

typedef struct {
  ItemKind kind;
  Declarations *declared;
  const char *id;
  Line line;
} Item;

typedef struct {
  Structure structure;
  LIST(Item) items;
  const char *open_box; /* the id of the box whose braces are open */
  const char *last_box;
  Place opened_at;
  guint packages;
} Parser;

static Box *add_box(Structure *structure, const char *id) {
  Box *box = ARENA_NEW(structure->reader->arena, Box);
  g_hash_table_insert(structure->declared->boxes, (gpointer)id, box);
  return box;
}

/* Without its package: "Bank" for "money.Bank" */
static const char *simple_name(Arena *arena, const char *id) {
  const char *dot = strrchr(id, '.');
  return markup_plain(arena, dot && is_identifier(dot + 1) && !strchr(id, ' ') ? dot + 1 : id);
}

static Box known_element(const Reader *reader, const char *id, const char *name) {
  if (g_hash_table_contains(reader->classes, name))
    return (Box){.class = g_hash_table_lookup(reader->classes, name)};
  if (g_hash_table_contains(reader->signals, name))
    return (Box){.signal = g_hash_table_lookup(reader->signals, name)};
  if (g_hash_table_contains(reader->enumerations, name))
    return (Box){.enumeration = g_hash_table_lookup(reader->enumerations, name)};
  UmlObject *object = g_hash_table_lookup(reader->objects, name);
  return (Box){.object = object ? object : g_hash_table_lookup(reader->object_aliases, id)};
}

Box *box_named(Structure *structure, const char *id, Place place) {
  Reader *reader = structure->reader;
  Box *box = g_hash_table_lookup(structure->declared->boxes, id);
  const char *member = strstr(id, "::");
  if (!box && member)
    box = g_hash_table_lookup(structure->declared->boxes,
                              arena_strndup(reader->arena, id, (gsize)(member - id)));
  if (box)
    return box;
  box = add_box(structure, id);
  const char *name = simple_name(reader->arena, id);
  *box = known_element(reader, id, name);
  if (box->class || box->signal || box->enumeration || box->object)
    return box;
  if (structure->declared->has_objects && !structure->declared->has_classifiers)
    diagnose_assumption(reader->diagnostics, place,
                        "no object is called '%s'; it is taken to be a class", name);
  box->class = class_named(reader, name, place);
  return box;
}

static void put_off(Parser *parser, ItemKind kind, const char *id, Line line) {
  LIST_PUSH(parser->structure.reader->arena, parser->items,
            ((Item){kind, parser->structure.declared, id, line}));
}

/* ---- Declarations ---- */

static UmlEnumeration *enumeration_named(Reader *reader, const char *name, Place place) {
  UmlEnumeration *enumeration = g_hash_table_lookup(reader->enumerations, name);
  if (!enumeration) {
    enumeration = ARENA_NEW(reader->arena, UmlEnumeration);
    *enumeration = (UmlEnumeration){.name = name, .place = place};
    LIST_PUSH(reader->arena, reader->model->enumerations, enumeration);
    g_hash_table_insert(reader->enumerations, (gpointer)name, enumeration);
  }
  return enumeration;
}

/* `p[N]`, unless the brackets are escaped. Other diagrams may call it `p`. */
static void read_count(Reader *reader, UmlObject *object, const Declaration *declaration) {
  const char *open = object->name ? strchr(object->name, '[') : NULL;
  const char *close = open && strchr(declaration->shown, '[') ? find_closing(open) : NULL;
  if (!close || close[1] || open == object->name)
    return;
  const Line name = {object->name, object->place};
  object->count = expression_of(reader, line_slice(reader->arena, name, open + 1, close));
  const char *stem = line_slice(reader->arena, name, name.text, open).text;
  const bool is_listed = object->count.text && (g_str_equal(object->count.text, "0") ||
                                                g_str_equal(object->count.text, "1"));
  if (!is_listed && !g_hash_table_contains(reader->objects, stem))
    g_hash_table_insert(reader->objects, (gpointer)stem, object);
}

static void declare_object(Parser *parser, Box *box, const Declaration *declaration, Place place) {
  Reader *reader = parser->structure.reader;
  const char *type = NULL;
  const char *name = split_typed_name(reader->arena, declaration->shown, &type);
  if (!*name && declaration->id != declaration->shown)
    name = declaration->id;
  box->object = *name ? g_hash_table_lookup(reader->objects, name) : NULL;
  if (!box->object) {
    box->object = uml_add_object(reader->model, *name ? name : NULL, place);
    g_hash_table_insert(reader->objects, (gpointer)name, box->object);
    read_count(reader, box->object, declaration);
  }
  if (box->object->name)
    g_hash_table_insert(reader->object_aliases, (gpointer)declaration->id, box->object);
  box->object->is_role |= has_stereotype(declaration, "role");
  FOR_EACH (const char *stereotype, declaration->stereotypes) {
    if (!type && !is_keyword(stereotype, "role"))
      type = stereotype;
  }
  put_off(parser, ITEM_OBJECT_TYPE, declaration->id, (Line){type ? type : "", place});
}

static void declare(Parser *parser, const char *keyword, const Declaration *declaration,
                    Place place) {
  Reader *reader = parser->structure.reader;
  Declarations *declared = parser->structure.declared;
  if (g_hash_table_contains(declared->boxes, declaration->id))
    return;
  Box *box = add_box(&parser->structure, declaration->id);
  const char *name = declaration->id == declaration->shown
                         ? simple_name(reader->arena, declaration->id)
                         : markup_plain(reader->arena, declaration->shown);
  for (guint i = 0; is_keyword(keyword, "class") && i < declaration->stereotypes.len; i++)
    suspect_stereotype(reader->arena, &reader->model->look_alikes,
                       (Line){declaration->stereotypes.items[i], place}, "signal");
  if (has_stereotype(declaration, "lossy"))
    uml_suspect_faults(reader->model, reader->diagnostics, "<<lossy>>", place, false);
  if (is_keyword(keyword, "object")) {
    declare_object(parser, box, declaration, place);
  } else if (is_keyword(keyword, "map json circle diamond")) {
    diagnose_warning(reader->diagnostics, place, "%s '%s' is left out: it is no class or object",
                     keyword, name);
  } else if (is_keyword(keyword, "enum") || has_stereotype(declaration, "enum enumeration")) {
    box->enumeration = enumeration_named(reader, name, place);
  } else if (has_stereotype(declaration, "signal")) {
    box->signal = signal_named(reader, name, place);
  } else {
    box->class = class_named(reader, name, place);
    box->class->is_abstract |= is_keyword(keyword, "abstract interface") ||
                               has_stereotype(declaration, "abstract interface");
  }
  declared->has_objects |= box->object != NULL;
  declared->has_classifiers |= box->class || box->signal || box->enumeration;
}

static bool parse_declaration(Parser *parser, Line line) {
  Arena *arena = parser->structure.reader->arena;
  const char *start = line.text + strspn(line.text, "+-#~");
  const char *at = start;
  Declaration declaration;
  if (!scan_command(&at, CLASS_KEYWORDS " interface entity object map json circle diamond"))
    return false;
  const char *keyword = line_slice(arena, line, start, at).text;
  if (is_keyword(keyword, "abstract"))
    scan_keyword(&at, "class");
  if (!scan_declaration(arena, &at, &declaration))
    return false;
  declare(parser, keyword, &declaration, line.place);
  parser->last_box = declaration.id;
  while (scan_keyword(&at, "extends implements") || scan_text(&at, ",")) {
    Declaration general;
    if (!scan_declaration(arena, &at, &general))
      return false;
    put_off(parser, ITEM_GENERAL, declaration.id, (Line){general.id, line.place});
  }
  if (!scan_text(&at, "{"))
    return at_end(at);
  if (!g_str_has_suffix(at, "}")) {
    parser->open_box = declaration.id;
    parser->opened_at = line.place;
  }
  LineList members = line_split(
      arena, line_slice(arena, line, at, parser->open_box ? NULL : strrchr(at, '}')), ";");
  FOR_EACH (Line member, members)
    put_off(parser, ITEM_MEMBER, declaration.id, member);
  return true;
}

static void parse_line(Parser *parser, Line line) {
  Arena *arena = parser->structure.reader->arena;
  const char *at = line.text;
  const char *previous_box = parser->last_box;
  parser->last_box = NULL;
  if (strcmp(at, "}") == 0 && (parser->open_box || parser->packages > 0)) {
    parser->packages -= !parser->open_box;
    parser->open_box = NULL;
  } else if (parser->open_box) {
    put_off(parser, ITEM_MEMBER, parser->open_box, line);
  } else if (strcmp(at, "{") == 0 && previous_box) {
    parser->open_box = previous_box;
    parser->opened_at = line.place;
  } else if (scan_command(
                 &at, "package namespace together frame folder node cloud rectangle database")) {
    parser->packages += g_str_has_suffix(at, "{");
  } else if (!parse_declaration(parser, line)) {
    const char *id = scan_reference(arena, &at);
    if (id && scan_text(&at, ":"))
      put_off(parser, ITEM_MEMBER, id, line_slice(arena, line, at, NULL));
    else
      put_off(parser, ITEM_OTHER, NULL, line);
  }
}

static void parse_diagram(Parser *parser, const Diagram *diagram) {
  Reader *reader = parser->structure.reader;
  parser->structure.declared = ARENA_NEW(reader->arena, Declarations);
  parser->structure.declared->boxes = arena_string_table(reader->arena);
  parser->open_box = parser->last_box = NULL;
  parser->packages = 0;
  FOR_EACH (Statement statement, diagram->statements) {
    if (statement.note)
      line_not_understood(reader, statement.line, "a note");
    else
      parse_line(parser, statement.line);
  }
  if (parser->open_box)
    diagnose_error(reader->diagnostics, parser->opened_at, "this '{' is never closed");
}

/* ---- What was put off ---- */

/* An object with no class is of the class that has its name. */
static void type_object(Structure *structure, UmlObject *object, Line type) {
  Reader *reader = structure->reader;
  const char *name = *type.text ? type.text : object->name;
  if (object->type.name || object->type.referent) {
    if (*type.text && object->type.name && strcmp(object->type.name, type.text) != 0)
      diagnose_error(reader->diagnostics, type.place, "object '%s' is already of class '%s'",
                     object->name, object->type.name);
    return;
  }
  if (!name)
    return;
  UmlClass *class =
      *type.text ? g_hash_table_lookup(reader->classes, name) : class_like(reader, name);
  if (!class) {
    class = class_named(reader, name, type.place);
    g_hash_table_add(structure->undeclared, class);
  }
  object->type = (UmlType){.name = class->name, .referent = class};
}

typedef enum { PASS_TYPES, PASS_GENERALS, PASS_MEMBERS, PASS_ARROWS, PASS_SLOTS, PASS_COUNT } Pass;

static void read_item(Structure *structure, Item item, Pass pass) {
  Reader *reader = structure->reader;
  structure->declared = item.declared;
  Box *box = item.id ? box_named(structure, item.id, item.line.place) : NULL;
  if (!box) {
    if ((pass == PASS_GENERALS || pass == PASS_ARROWS) &&
        !read_relation(structure, item.line, pass == PASS_GENERALS))
      line_not_understood(reader, item.line, "a class or object diagram");
  } else if (item.kind == ITEM_OBJECT_TYPE) {
    if (pass == PASS_TYPES && box->object)
      type_object(structure, box->object, item.line);
  } else if (item.kind == ITEM_GENERAL) {
    if (pass == PASS_GENERALS)
      add_generalization(reader, box, box_named(structure, item.line.text, item.line.place),
                         item.line.place);
  } else if (box->class && is_connector(item.line)) {
    if (pass == PASS_SLOTS)
      read_connector(reader, box->class, item.line);
  } else if (pass == (box->object ? PASS_SLOTS : PASS_MEMBERS)) {
    read_member(structure, box, item.line);
  }
}

void read_structure_diagrams(Reader *reader, DiagramList diagrams) {
  g_autoptr(GHashTable) undeclared = g_hash_table_new(NULL, NULL);
  Parser parser = {.structure = {.reader = reader, .undeclared = undeclared}};
  FOR_EACH (const Diagram *diagram, diagrams)
    parse_diagram(&parser, diagram);
  parser.structure.declared_signals = reader->model->signals.len;
  for (Pass pass = 0; pass < PASS_COUNT; pass++) {
    FOR_EACH (Item item, parser.items)
      read_item(&parser.structure, item, pass);
  }
}
