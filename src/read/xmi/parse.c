#include "src/read/xmi/parse.h"

#include "src/read/bounds.h"
#include "src/read/xmi/xml.h"

#include <string.h>

typedef struct {
  Document *document;
  Diagnostics *diagnostics;
  GStringChunk *names;                /* tags and attribute names, each once */
  Element *open;                      /* the innermost that has not ended */
  guint skipped_from, extension_from; /* the depths at which these began, or 0 */
  GString *signs;                     /* of the dialect */
} Parser;

/* What an element has at its end. */
typedef struct {
  guint depth;
  const char *text;
  guint line;
} Ending;

/* Diagrams, comments and imports: much of a file, and nothing that bears on behaviour. */
static const char *const skipped_tags[] = {"ownedComment",
                                           "Comment",
                                           "profileApplication",
                                           "packageImport",
                                           "elementImport",
                                           "packageMerge",
                                           "mdOwnedDiagrams",
                                           "ownedDiagram",
                                           "filePart",
                                           "contents",
                                           "GraphNode",
                                           "GraphEdge",
                                           "client",
                                           "supplier",
                                           "templateBinding",
                                           "ownedTemplateSignature",
                                           "XMI.difference",
                                           NULL};

static const char *const extension_tags[] = {
    "Extension", "extension", "eAnnotations", "XMI.extension", "XMI.extensions", "Diagram", NULL};

static const char *intern(Parser *parser, const char *name) {
  return g_string_chunk_insert_const(parser->names, name);
}

static const char *after_last(const char *text, char separator) {
  const char *found = strrchr(text, separator);
  return found ? found + 1 : text;
}

static void add_attribute(Parser *parser, Element *element, XmlAttribute attribute) {
  Arena *arena = parser->document->arena;
  const char *name = intern(parser, attribute.name);
  const char *value = arena_strndup(arena, attribute.value, attribute.length);
  const bool is_reserved = attribute.has_prefix || g_str_has_prefix(name, "xmi.");
  name = is_reserved ? after_last(name, '.') : name;
  if (is_reserved && g_str_equal(name, "id")) {
    element->id = value;
  } else if (is_reserved && g_str_equal(name, "type")) {
    element->type = after_last(value, ':');
  } else if (!is_reserved || !(g_str_equal(name, "uuid") || g_str_equal(name, "space"))) {
    const Field field = {.feature = name, .value = value, .line = element->place.line};
    LIST_PUSH(arena, element->fields, field);
    /* Modelio signs only its annotations. */
    if (g_ascii_strcasecmp(name, "exporter") == 0 || g_str_equal(name, "extender") ||
        (g_str_equal(name, "source") && g_str_equal(value, "Objing")))
      g_string_append_printf(parser->signs, " %s", value);
  }
}

/* ArgoUML's uncompressed file has the XMI among its settings and drawings. */
static bool is_argo_project(const Element *element) {
  return element && !element->parent && g_str_equal(element->feature, "uml");
}

static void open_element(Parser *parser, const XmlTag *tag) {
  Element *element = ARENA_NEW(parser->document->arena, Element);
  *element = (Element){.feature = intern(parser, tag->name),
                       .type = "",
                       .place = tag->place,
                       .document = parser->document,
                       .parent = parser->open};
  FOR_EACH (const XmlAttribute attribute, tag->attributes)
    add_attribute(parser, element, attribute);
  FOR_EACH (const char *namespace, tag->namespaces)
    g_string_append_printf(parser->signs, " %s", namespace);
  if (parser->open && !parser->extension_from && g_strv_contains(extension_tags, element->feature))
    parser->extension_from = tag->depth;
  if (!parser->open || is_argo_project(parser->open)) {
    const char *version = element_value(element, "version");
    parser->document->is_xmi1 =
        version ? version[0] == '1' : !tag->has_prefix && g_str_equal(element->feature, "XMI");
  }
  parser->open = element;
}

static bool is_skipped(const Parser *parser, const XmlTag *tag) {
  if (is_argo_project(parser->open))
    return !g_str_equal(tag->name, "XMI");
  return parser->open && g_strv_contains(skipped_tags, tag->name);
}

static bool on_start(void *data, const XmlTag *tag) {
  Parser *parser = data;
  if (!parser->skipped_from && is_skipped(parser, tag))
    parser->skipped_from = tag->depth;
  if (parser->skipped_from)
    return true;
  if (++parser->document->size > MAX_ELEMENTS) {
    diagnose_error(parser->diagnostics, tag->place,
                   "the file has more than the limit of %d elements", MAX_ELEMENTS);
    return false;
  }
  open_element(parser, tag);
  return true;
}

static bool is_blank(const char *text) { return !text[strspn(text, " \t\n")]; }

/* A child that only holds a value or a reference is a field of its parent. */
static bool as_field(Parser *parser, const Element *element, Ending ending, Field *field) {
  const char *href = element_value(element, "href");
  const char *idref = element_value(element, "idref");
  *field = (Field){.feature = element->feature, .line = element->place.line};
  if ((href || idref) && !parser->extension_from && !element_field(element, "body") &&
      (href || !element->id)) {
    const char *path =
        element_value(element_extension(element, "referenceExtension"), "referentPath");
    field->value = href ? href : idref;
    field->is_href = href != NULL;
    field->type = *element->type ? element->type : NULL;
    field->name = path ? after_last(path, ':') : element_name(element);
  } else if (!element->id && element->children.len == 0 && element->fields.len == 0 &&
             (!is_blank(ending.text) || g_str_equal(element->feature, "body"))) {
    field->value = arena_strdup(parser->document->arena, ending.text);
    field->spans_lines = ending.line > field->line;
    if (g_str_has_suffix(element->feature, "exporter"))
      g_string_append_printf(parser->signs, " %s", field->value);
  }
  return field->value != NULL;
}

/* XMI 1 writes <Transition.guard><Guard/></Transition.guard>. */
static bool is_xmi1_feature(const Element *element) {
  return element->document->is_xmi1 && strchr(element->feature, '.') &&
         g_ascii_islower(*after_last(element->feature, '.'));
}

static void unwrap(Parser *parser, const Element *wrapper) {
  const char *feature = after_last(wrapper->feature, '.');
  FOR_EACH (Element *child, wrapper->children)
    element_adopt(wrapper->parent, feature, child);
  FOR_EACH (Field field, wrapper->fields) {
    field.feature = feature;
    LIST_PUSH(parser->document->arena, wrapper->parent->fields, field);
  }
}

/* Its tag is the stereotype's name, which may well be "State" or "Lifeline". */
static bool is_stereotype_application(const Element *element) {
  FOR_EACH (const Field field, element->fields) {
    if (g_str_has_prefix(field.feature, "base_"))
      return true;
  }
  return false;
}

static void define(Parser *parser, Element *element) {
  const char *tag = after_last(element->feature, '.');
  if (!*element->type && !is_stereotype_application(element))
    element->type = g_ascii_isupper(*tag) ? tag : implied_type(tag);
  element_set_type(element, element->type);
  if (element->id && !g_hash_table_contains(parser->document->ids, element->id))
    g_hash_table_insert(parser->document->ids, (char *)element->id, element);
}

static void attach(Parser *parser, Element *element, Ending ending) {
  Arena *arena = parser->document->arena;
  Field field;
  if (!element->parent) {
    define(parser, element);
    LIST_PUSH(arena, parser->document->roots, element);
  } else if (ending.depth == parser->extension_from) {
    parser->extension_from = 0;
    LIST_PUSH(arena, element->parent->extensions, element);
  } else if (as_field(parser, element, ending, &field)) {
    if (is_xmi1_feature(element))
      field.feature = after_last(field.feature, '.');
    LIST_PUSH(arena, element->parent->fields, field);
  } else if (is_xmi1_feature(element)) {
    unwrap(parser, element);
  } else if (!element_says(element, "nil", "true")) {
    if (!parser->extension_from)
      define(parser, element);
    LIST_PUSH(arena, element->parent->children, element);
  }
}

static void on_end(void *data, guint depth, const char *text, guint line) {
  Parser *parser = data;
  if (!parser->skipped_from) {
    attach(parser, parser->open, (Ending){depth, text, line});
    parser->open = parser->open->parent;
  } else if (parser->skipped_from == depth) {
    parser->skipped_from = 0;
  }
}

bool parse_xmi(Document *document, const SourceText *source, Diagnostics *diagnostics) {
  g_autoptr(GString) signs = g_string_new(NULL);
  Parser parser = {.document = document,
                   .diagnostics = diagnostics,
                   .names = arena_adopt(document->arena, g_string_chunk_new(4096),
                                        (GDestroyNotify)g_string_chunk_free),
                   .signs = signs};
  if (!xml_scan(source, &(XmlListener){on_start, on_end, &parser}, diagnostics))
    return false;
  if (!document->dialect)
    document->dialect = dialect_of(signs->str);
  return true;
}
