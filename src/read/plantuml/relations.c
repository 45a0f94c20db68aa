/* The arrows of class and object diagrams: generalisations, associations,
 * links; and connectors. */
#include "src/read/plantuml/structure.h"
#include "uml/faults.h"

#include <string.h>

typedef struct {
  Box *box;
  const char *role;     /* how the other end refers to this one */
  guint length;         /* its upper bound, if that is over 1 */
  const char *bounds;   /* as written, if there is no upper one */
  const char *constant; /* that is its multiplicity */
  bool is_navigable;
  const char *id; /* "a", or "a::port" */
  const char *adornment;
} End;

/* What is in quotes at an end: "1", "0..*", "bank", "+forks 2" */
static void read_adornment(const Reader *reader, const char *text, End *end) {
  Arena *arena = reader->arena;
  end->adornment = text;
  g_auto(GStrv) words = g_strsplit_set(text ? markup_plain(arena, text) : "", " []+-#~", -1);
  for (char **word = words; *word; word++) {
    const char *dots = strstr(*word, "..");
    const char *upper = dots ? dots + 2 : *word;
    guint64 bound = 0;
    if (is_constant_name(reader, upper))
      end->constant = arena_strdup(arena, upper);
    else if (is_keyword(upper, "* n m many"))
      end->bounds = arena_strdup(arena, *word);
    else if (g_ascii_string_to_unsigned(upper, 10, 0, G_MAXINT32, &bound, NULL))
      end->length = bound > 1 ? (guint)bound : 0;
    else if (is_identifier(*word))
      end->role = arena_strdup(arena, *word);
  }
}

void add_generalization(Reader *reader, const Box *special, const Box *general, Place place) {
  if (special->class && general->class) {
    FOR_EACH (const UmlClass *known, special->class->generals) {
      if (known == general->class)
        return;
    }
    LIST_PUSH(reader->arena, special->class->generals, general->class);
  } else if (special->signal && general->signal) {
    LIST_PUSH(reader->arena, special->signal->generals, general->signal);
  } else {
    diagnose_assumption(
        reader->diagnostics, place,
        "this generalisation is left out: it joins neither two classes nor two signals");
  }
}

/* An end without a role is named after its class, as UML has it, unless an attribute shows it. */
static const char *default_role(Reader *reader, const UmlClass *owner, const UmlClass *class) {
  if (names_find(reader->typed, owner, class->name) || !is_identifier(class->name))
    return NULL;
  bool is_acronym = true;
  for (const char *at = class->name; *at; at++)
    is_acronym &= !g_ascii_islower(*at);
  g_autofree char *role = is_acronym ? g_ascii_strdown(class->name, -1) : g_strdup(class->name);
  role[0] = g_ascii_tolower(role[0]);
  return arena_strdup(reader->arena, role);
}

static void add_association_end(Reader *reader, UmlClass *owner, End end, bool is_part,
                                Place place) {
  UmlClass *class = end.box->class;
  const char *type = class ? class->name : end.box->enumeration->name;
  const char *role = end.role || !class ? end.role : default_role(reader, owner, class);
  if (!role)
    return;
  UmlAttribute *attribute = attribute_named(reader, owner, role);
  if (!attribute) {
    attribute = uml_add_attribute(reader->model, owner, role, place);
    attribute->type.name = type;
    attribute->length = end.bounds ? 0 : end.length;
    attribute->length_text =
        (UmlExpression){.text = end.constant, .place = {place.file, place.line, 0}};
    if (end.bounds)
      make_collection(reader->arena, attribute, type, end.bounds);
    index_attribute(reader, owner, attribute);
  }
  attribute->is_part |= is_part && end.role && class;
}

/* An arrow sets only the attribute at its tail. Where it names none, that is the one named after
 * the target, else the only one that can refer to it. */
static void find_role(Structure *structure, const UmlObject *source, End *tip, Place place) {
  Reader *reader = structure->reader;
  const UmlClass *class = class_of_type(reader, source->type);
  const UmlObject *target = tip->box->object;
  if (tip->role && (g_hash_table_contains(structure->undeclared, class) ||
                    attribute_named(reader, class, tip->role)))
    return;
  tip->role = target->name;
  if (target->name && attribute_named(reader, class, target->name))
    return;
  g_autoptr(GPtrArray) owners = class_ancestry(class);
  g_autoptr(GPtrArray) types = class_ancestry(class_of_type(reader, target->type));
  guint fitting = 0;
  for (guint i = 0; i < owners->len; i++) {
    for (guint j = 0; j < types->len; j++) {
      const ElementList *typed =
          names_all(reader->typed, owners->pdata[i], ((const UmlClass *)types->pdata[j])->name);
      if (typed->len > 0)
        tip->role = ((const UmlAttribute *)typed->items[0])->name;
      fitting += typed->len;
    }
  }
  const char *collection =
      arena_printf(reader->arena, "%s[*]", target->type.name ? target->type.name : "");
  const UmlAttribute *set = fitting == 0 ? find_member(reader->typed, class, collection) : NULL;
  if (set)
    tip->role = set->name;
  if (fitting > 1)
    diagnose_error(reader->diagnostics, place, "this link could set several attributes of '%s'",
                   source->name ? source->name : class->name)
        ->hint = "name one, as in 'a --> b : next'";
}

static void add_link(Structure *structure, End ends[2], UmlFaults *faults, Place place) {
  Reader *reader = structure->reader;
  UmlLink link = {.place = place, .faults = faults};
  guint tip = ends[1].is_navigable;
  if (ends[tip].is_navigable && !ends[1 - tip].is_navigable && !strstr(ends[tip].id, "::"))
    find_role(structure, ends[1 - tip].box->object, &ends[tip], place);
  for (guint side = 0; side < 2; side++) {
    UmlObject *object = ends[side].box->object;
    UmlClass *other = ends[1 - side].box->object->type.referent;
    const char *role = ends[side].role;
    if (role && g_hash_table_contains(structure->undeclared, other) &&
        !attribute_named(reader, other, role)) {
      UmlAttribute *attribute = uml_add_attribute(reader->model, other, role, place);
      attribute->type = object->type;
      index_attribute(reader, other, attribute);
    }
    link.ends[side] = (UmlLinkEnd){.name = object->name, .object = object, .role = role};
    const char *member = g_strrstr(ends[side].id, "::");
    UmlAttribute *port = member ? attribute_named(reader, class_of_type(reader, object->type),
                                                  markup_decode(reader->arena, member + 2))
                                : NULL;
    if (port && port->is_port)
      link.ends[side].port = port;
  }
  LIST_PUSH(reader->arena, reader->model->links, link);
}

/* Returns the label without its stereotypes. */
static const char *take_faults(const Reader *reader, const char *label, Place place,
                               UmlFaults **faults) {
  const char *rest = "";
  for (const char *mark; (mark = find_stereotype(label));) {
    rest = arena_printf(reader->arena, "%s%.*s", rest, (int)(mark - label), label);
    label = mark;
    const char *stereotype = scan_stereotype(reader->arena, &label);
    if (!stereotype)
      break;
    uml_read_faults(reader->model, reader->diagnostics, stereotype, place, false, faults);
  }
  return arena_printf(reader->arena, "%s%s", rest, label);
}

/* A label that is one word is the role at the arrow's tip. */
static void read_label(Arena *arena, const char *label, End ends[2]) {
  label = markup_plain(arena, label);
  label += strspn(label, "+-#~ ");
  if (ends[0].is_navigable == ends[1].is_navigable || !is_identifier(label))
    return;
  End *tip = &ends[ends[1].is_navigable];
  tip->role = tip->role ? tip->role : label;
}

static bool is_generalization(const Arrow *arrow) {
  return arrow->heads[0] == HEAD_TRIANGLE || arrow->heads[1] == HEAD_TRIANGLE;
}

static void add_relation(Structure *structure, const Arrow *arrow, End ends[2], UmlFaults *faults,
                         Place place) {
  Reader *reader = structure->reader;
  const bool joins_objects = ends[0].box->object && ends[1].box->object;
  const bool joins_classes = ends[0].box->class && ends[1].box->class;
  if (faults && (is_generalization(arrow) || !(joins_objects || joins_classes)))
    diagnose_error(reader->diagnostics, place,
                   "only a link between objects, or an association between classes, can fail")
        ->hint = "write {network lossy} for all links";
  else if (faults && joins_classes)
    LIST_PUSH(reader->arena, reader->model->associations,
              ((UmlAssociation){{ends[0].box->class, ends[1].box->class}, faults}));
  if (is_generalization(arrow)) {
    guint general = arrow->heads[1] == HEAD_TRIANGLE;
    add_generalization(reader, ends[1 - general].box, ends[general].box, place);
  } else if (joins_objects) {
    add_link(structure, ends, faults, place);
  } else if (!arrow->is_dotted) { /* a dependency says nothing about behaviour */
    for (guint side = 0; side < 2; side++) {
      UmlClass *owner = ends[1 - side].box->class;
      const Box *box = ends[side].box;
      if (owner && (box->class || box->enumeration) && (ends[side].is_navigable || ends[side].role))
        add_association_end(reader, owner, ends[side], arrow->heads[1 - side] == HEAD_COMPOSITE,
                            place);
    }
  }
}

/* A word that names an attribute is a role, whatever it looks like. */
static void suspect_text(Reader *reader, const End ends[2], const char *text, Place place) {
  const char *plain = text ? markup_plain(reader->arena, text) : NULL;
  for (guint side = 0; plain && side < 2; side++) {
    const UmlObject *object = ends[side].box->object;
    if (object && attribute_named(reader, class_of_type(reader, object->type), plain))
      return;
  }
  const bool is_link = ends[0].box->object && ends[1].box->object;
  /* UML has {unordered} for the end of an association. */
  if (is_link || (text && !strstr(text, "unordered")))
    uml_suspect_faults(reader->model, reader->diagnostics, text, place, is_link);
}

bool read_relation(Structure *structure, Line line, bool takes_generalizations) {
  Reader *reader = structure->reader;
  Arena *arena = reader->arena;
  const char *at = line.text;
  End ends[2] = {0};
  Arrow arrow;
  const char *left = scan_reference(arena, &at);
  read_adornment(reader, scan_between(arena, &at, "\"", "\""), &ends[0]);
  if (!left || !scan_arrow(&at, &arrow))
    return false;
  bool is_quoted = *skip_blanks(at) == '"';
  const char *first = scan_reference(arena, &at);
  const char *second = is_quoted ? scan_reference(arena, &at) : NULL;
  scan_color(&at);
  const char *marks = at;
  while (scan_stereotype(arena, &at))
    ;
  marks = line_slice(arena, line, marks, at).text;
  if (!first || (!scan_text(&at, ":") && !at_end(at)))
    return false;
  if (is_generalization(&arrow) != takes_generalizations)
    return true;
  if (arrow.is_hidden) {
    uml_suspect_faults(reader->model, reader->diagnostics, at, line.place, false);
    return true;
  }
  read_adornment(reader, second ? first : NULL, &ends[1]);
  ends[0].id = left;
  ends[1].id = second ? second : first;
  for (guint side = 0; side < 2; side++) {
    ends[side].box = box_named(structure, ends[side].id, line.place);
    Head head = arrow.heads[side];
    ends[side].is_navigable =
        head == HEAD_ARROW || (head == HEAD_NONE && arrow.heads[1 - side] != HEAD_ARROW);
  }
  UmlFaults *faults = NULL;
  take_faults(reader, marks, line.place, &faults);
  const char *bare = tidy_name(arena, take_faults(reader, at, line.place, &faults));
  if (!uml_repeats_faults(arena, bare, faults))
    suspect_text(reader, ends, bare, line.place);
  for (guint side = 0; side < 2; side++)
    suspect_text(reader, ends, ends[side].adornment, line.place);
  read_label(arena, !faults ? at : bare ? bare : "", ends);
  add_relation(structure, &arrow, ends, faults, line.place);
  return true;
}

/* ---- Connectors ---- */

bool is_connector(Line text) {
  const char *at = text.text;
  return scan_text(&at, "{") && scan_keyword(&at, "connector");
}

/* "part", "part.port", or "port" on the class's own border */
static bool scan_connector_end(Reader *reader, const UmlClass *class, const char **at,
                               UmlLinkEnd *end) {
  Arena *arena = reader->arena;
  const char *name = scan_reference(arena, at);
  if (!name)
    return false;
  const char *dot = strchr(name, '.');
  const char *port = dot ? dot + 1 : scan_text(at, ".") ? scan_reference(arena, at) : NULL;
  UmlAttribute *first = attribute_named(
      reader, class, markup_decode(arena, arena_strndup(arena, name, strcspn(name, "."))));
  if (!first)
    return false;
  *(first->is_port ? &end->port : &end->part) = first;
  if (port)
    end->port =
        attribute_named(reader, class_of_type(reader, first->type), markup_decode(arena, port));
  return !port || end->port;
}

void read_connector(Reader *reader, UmlClass *class, Line text) {
  UmlLink connector = {.place = text.place};
  const char *at = take_faults(reader, strstr(text.text, "{") + 1, text.place, &connector.faults);
  scan_keyword(&at, "connector");
  if (scan_connector_end(reader, class, &at, &connector.ends[0]) && scan_text(&at, "--") &&
      scan_connector_end(reader, class, &at, &connector.ends[1]) && scan_text(&at, "}") &&
      at_end(at))
    LIST_PUSH(reader->arena, class->connectors, connector);
  else
    show_line(reader,
              diagnose_error(reader->diagnostics, text.place,
                             "a connector of class '%s' joins two of its parts or ports, as in "
                             "{connector a.out -- b.in}",
                             class->name),
              text);
}
