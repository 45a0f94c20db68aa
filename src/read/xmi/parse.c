#include "src/read/xmi/parse.h"

#include "src/read/bounds.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

typedef struct {
  Document *document;
  Diagnostics *diagnostics;
  const char *label;
  guint lines_before; /* blank ones that libxml2 is not shown */
  const char *unread; /* the text that libxml2 has yet to ask for */
  xmlParserCtxtPtr context;
  GStringChunk *names; /* tags and attribute names, each once */
  Element *open;       /* the innermost that has not ended */
  guint depth;
  guint skipped_from, extension_from; /* the depths at which these began, or 0 */
  GString *text;                      /* since the last tag */
  GString *signs;                     /* of the dialect */
  bool has_failed;
} Parser;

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

static Place current_place(const Parser *parser) {
  return (Place){.file = parser->label,
                 .line = parser->lines_before + (guint)xmlSAX2GetLineNumber(parser->context)};
}

/* libxml2 stands at the end of a start tag, which may span lines. */
static Place start_tag_place(const Parser *parser) {
  Place place = current_place(parser);
  const xmlParserInput *input = parser->context->input;
  for (const xmlChar *at = input->cur; at > input->base && *--at != '<';)
    place.line -= *at == '\n';
  return place;
}

static void stop(Parser *parser) {
  parser->has_failed = true;
  xmlStopParser(parser->context);
}

static const char *intern(Parser *parser, const xmlChar *name) {
  return g_string_chunk_insert_const(parser->names, (const char *)name);
}

static const char *after_last(const char *text, char separator) {
  const char *found = strrchr(text, separator);
  return found ? found + 1 : text;
}

/* `attribute` is libxml2's five: name, prefix, namespace, start and end of the value. */
static void add_attribute(Parser *parser, Element *element, const xmlChar **attribute) {
  Arena *arena = parser->document->arena;
  const char *name = intern(parser, attribute[0]);
  const char *value =
      arena_strndup(arena, (const char *)attribute[3], (gsize)(attribute[4] - attribute[3]));
  const bool is_reserved = attribute[1] || g_str_has_prefix(name, "xmi.");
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

static bool is_within_bounds(Parser *parser) {
  if (++parser->depth > MAX_NESTING)
    diagnose_error(parser->diagnostics, current_place(parser),
                   "elements are nested deeper than the limit of %d", MAX_NESTING);
  else if (!parser->skipped_from && ++parser->document->size > MAX_ELEMENTS)
    diagnose_error(parser->diagnostics, current_place(parser),
                   "the file has more than the limit of %d elements", MAX_ELEMENTS);
  else
    return true;
  stop(parser);
  return false;
}

static void on_start(void *data, const xmlChar *name, G_GNUC_UNUSED const xmlChar *prefix,
                     G_GNUC_UNUSED const xmlChar *uri, int namespace_count,
                     const xmlChar **namespaces, int attribute_count,
                     G_GNUC_UNUSED int default_count, const xmlChar **attributes) {
  Parser *parser = data;
  if (!is_within_bounds(parser) || parser->skipped_from)
    return;
  if (parser->open && g_strv_contains(skipped_tags, (const char *)name)) {
    parser->skipped_from = parser->depth;
    return;
  }
  Element *element = ARENA_NEW(parser->document->arena, Element);
  *element = (Element){.feature = intern(parser, name),
                       .type = "",
                       .place = start_tag_place(parser),
                       .document = parser->document,
                       .parent = parser->open};
  for (gsize i = 0; i < (gsize)attribute_count; i++)
    add_attribute(parser, element, &attributes[5 * i]);
  for (gsize i = 0; i < (gsize)namespace_count && namespaces[2 * i + 1]; i++)
    g_string_append_printf(parser->signs, " %s", (const char *)namespaces[2 * i + 1]);
  if (parser->open && !parser->extension_from && g_strv_contains(extension_tags, element->feature))
    parser->extension_from = parser->depth;
  if (!parser->open) {
    const char *version = element_value(element, "version");
    parser->document->is_xmi1 =
        version ? version[0] == '1' : !prefix && g_str_equal(element->feature, "XMI");
  }
  parser->open = element;
  g_string_truncate(parser->text, 0);
}

static bool is_blank(const char *text) { return !text[strspn(text, " \t\n")]; }

/* A child that only holds a value or a reference is a field of its parent. */
static bool as_field(Parser *parser, const Element *element, Field *field) {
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
             (!is_blank(parser->text->str) || g_str_equal(element->feature, "body"))) {
    field->value = arena_strdup(parser->document->arena, parser->text->str);
    field->spans_lines = current_place(parser).line > field->line;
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

static void attach(Parser *parser, Element *element) {
  Arena *arena = parser->document->arena;
  Field field;
  if (!element->parent) {
    define(parser, element);
    LIST_PUSH(arena, parser->document->roots, element);
  } else if (parser->depth == parser->extension_from) {
    parser->extension_from = 0;
    LIST_PUSH(arena, element->parent->extensions, element);
  } else if (as_field(parser, element, &field)) {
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

static void on_end(void *data, G_GNUC_UNUSED const xmlChar *name,
                   G_GNUC_UNUSED const xmlChar *prefix, G_GNUC_UNUSED const xmlChar *uri) {
  Parser *parser = data;
  if (!parser->skipped_from) {
    attach(parser, parser->open);
    parser->open = parser->open->parent;
  } else if (parser->skipped_from == parser->depth) {
    parser->skipped_from = 0;
  }
  parser->depth--;
  g_string_truncate(parser->text, 0);
}

static void on_text(void *data, const xmlChar *text, int length) {
  Parser *parser = data;
  if (!parser->skipped_from)
    g_string_append_len(parser->text, (const char *)text, length);
}

static void on_entity(void *data, const xmlChar *name, G_GNUC_UNUSED int type,
                      G_GNUC_UNUSED const xmlChar *public_id,
                      G_GNUC_UNUSED const xmlChar *system_id, G_GNUC_UNUSED xmlChar *content) {
  Parser *parser = data;
  diagnose_error(parser->diagnostics, current_place(parser),
                 "the XML entity '%s' is declared, and entities are not expanded",
                 (const char *)name);
  stop(parser);
}

/* A default for an attribute is copied to every element, much as an entity is. */
static void on_attribute_declaration(void *data, const xmlChar *element, const xmlChar *name,
                                     G_GNUC_UNUSED int type, G_GNUC_UNUSED int presence,
                                     const xmlChar *default_value, xmlEnumerationPtr values) {
  Parser *parser = data;
  xmlFreeEnumeration(values);
  if (!default_value)
    return;
  diagnose_error(parser->diagnostics, current_place(parser),
                 "the DTD gives '%s' of '%s' a default, and defaults are not expanded",
                 (const char *)name, (const char *)element);
  stop(parser);
}

/* Tools leave prefixes undeclared, which is an error to libxml2 but not a fatal one. */
static void on_error(void *data, xmlErrorPtr error) {
  Parser *parser = data;
  if (parser->has_failed ||
      (error->level != XML_ERR_FATAL && error->code != XML_WAR_UNDECLARED_ENTITY))
    return;
  g_autofree char *cause = g_utf8_make_valid(error->message ? error->message : "", -1);
  g_strstrip(g_strdelimit(cause, "\n", ' '));
  const Place place = {parser->label, parser->lines_before + (guint)error->line, 0};
  if (parser->open)
    diagnose_error(parser->diagnostics, place, "malformed XML in <%s>: %s", parser->open->feature,
                   cause);
  else
    diagnose_error(parser->diagnostics, place, "malformed XML: %s", cause);
  parser->has_failed = true;
}

/* After an error libxml2 would go on to look for more. */
static int on_read(void *data, char *buffer, int size) {
  Parser *parser = data;
  const gsize count = parser->has_failed ? 0 : strnlen(parser->unread, (gsize)size);
  memcpy(buffer, parser->unread, count);
  parser->unread += count;
  return (int)count;
}

/* libxml2 compares each attribute of a tag with every other before we get to see any. */
static bool has_few_attributes(const Parser *parser) {
  Place place = {.file = parser->label, .line = parser->lines_before + 1};
  guint count = 0;
  char quote = '\0';
  bool is_in_tag = false;
  for (const char *at = parser->unread; *at; at++) {
    place.line += *at == '\n';
    if (*at == '<') {
      is_in_tag = at[1] != '!';
      count = 0;
      quote = '\0';
    } else if (quote) {
      if (*at == quote)
        quote = '\0';
    } else if (*at == '>') {
      is_in_tag = false;
    } else if (is_in_tag && (*at == '"' || *at == '\'')) {
      quote = *at;
      count++;
    }
    if (count > MAX_ATTRIBUTES) {
      diagnose_error(parser->diagnostics, place,
                     "an element has more than the limit of %d attributes", MAX_ATTRIBUTES);
      return false;
    }
  }
  return true;
}

bool parse_xmi(Document *document, const SourceText *source, Diagnostics *diagnostics) {
  xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                           .startElementNs = on_start,
                           .endElementNs = on_end,
                           .characters = on_text,
                           .ignorableWhitespace = on_text,
                           .cdataBlock = on_text,
                           .entityDecl = on_entity,
                           .attributeDecl = on_attribute_declaration,
                           .serror = (xmlStructuredErrorFunc)on_error};
  g_autoptr(GString) text = g_string_new(NULL);
  g_autoptr(GString) signs = g_string_new(NULL);
  Parser parser = {.document = document,
                   .diagnostics = diagnostics,
                   .label = source->label,
                   .unread = source->text,
                   .names = arena_adopt(document->arena, g_string_chunk_new(4096),
                                        (GDestroyNotify)g_string_chunk_free),
                   .text = text,
                   .signs = signs};
  for (; g_ascii_isspace(*parser.unread); parser.unread++)
    parser.lines_before += *parser.unread == '\n';
  if (!has_few_attributes(&parser))
    return false;

  parser.context =
      xmlCreateIOParserCtxt(&handler, &parser, on_read, NULL, &parser, XML_CHAR_ENCODING_NONE);
  g_assert(parser.context);
  /* NOENT only spells out &amp; and its like, since no other entity can be declared. */
  xmlCtxtUseOptions(parser.context,
                    XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
  xmlParseDocument(parser.context);
  xmlFreeDoc(parser.context->myDoc);
  xmlFreeParserCtxt(parser.context);
  if (!document->dialect)
    document->dialect = dialect_of(signs->str);
  return !parser.has_failed;
}
