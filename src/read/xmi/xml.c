#include "src/read/xmi/xml.h"

#include "src/read/bounds.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

typedef struct {
  const char *name;
  guint namespaces; /* that it and those around it declare */
} OpenTag;

typedef struct {
  const XmlListener *listener;
  Diagnostics *diagnostics;
  Arena *arena;
  const char *label;
  guint lines_before; /* blank ones that libxml2 is not shown */
  const char *unread; /* the text that libxml2 has yet to ask for */
  gsize dtd_size;     /* how much of it went into the DTD */
  xmlParserCtxtPtr context;
  LIST(OpenTag) open;
  XmlTag tag;    /* the latest, whose lists are used again */
  GString *text; /* since then */
  bool has_failed;
} Scanner;

static Place current_place(const Scanner *scanner) {
  return (Place){.file = scanner->label,
                 .line = scanner->lines_before + (guint)xmlSAX2GetLineNumber(scanner->context)};
}

/* libxml2 stands at the end of a start tag, which may span lines. */
static Place start_tag_place(const Scanner *scanner) {
  Place place = current_place(scanner);
  const xmlParserInput *input = scanner->context->input;
  for (const xmlChar *at = input->cur; at > input->base && *--at != '<';)
    place.line -= *at == '\n';
  return place;
}

static void stop(Scanner *scanner) {
  scanner->has_failed = true;
  xmlStopParser(scanner->context);
}

/* ---- Tags and texts ---- */

/* libxml2 looks for each prefix among all the namespaces in scope. */
static bool open_tag(Scanner *scanner, const char *name, guint namespaces) {
  namespaces += scanner->open.len > 0 ? LIST_LAST(scanner->open).namespaces : 0;
  LIST_PUSH(scanner->arena, scanner->open, ((OpenTag){name, namespaces}));
  if (scanner->open.len > MAX_NESTING)
    diagnose_error(scanner->diagnostics, current_place(scanner),
                   "elements are nested deeper than the limit of %d", MAX_NESTING);
  else if (namespaces > MAX_NAMESPACES)
    diagnose_error(scanner->diagnostics, current_place(scanner),
                   "more than the limit of %d namespaces are in scope", MAX_NAMESPACES);
  else
    return true;
  return false;
}

/* A namespace comes as its prefix and URI. An attribute comes as its name, prefix, namespace,
 * and the start and end of its value. */
static void on_start(void *data, const xmlChar *name, const xmlChar *prefix,
                     G_GNUC_UNUSED const xmlChar *uri, int namespace_count,
                     const xmlChar **namespaces, int attribute_count,
                     G_GNUC_UNUSED int default_count, const xmlChar **attributes) {
  Scanner *scanner = data;
  XmlTag *tag = &scanner->tag;
  tag->name = (const char *)name;
  tag->has_prefix = prefix != NULL;
  tag->place = start_tag_place(scanner);
  tag->depth = scanner->open.len + 1;
  tag->attributes.len = 0;
  tag->namespaces.len = 0;
  for (gsize i = 0; i < (gsize)attribute_count; i++) {
    const char *const *parts = (const char *const *)&attributes[5 * i];
    LIST_PUSH(scanner->arena, tag->attributes,
              ((XmlAttribute){parts[0], parts[3], (gsize)(parts[4] - parts[3]), parts[1] != NULL}));
  }
  for (gsize i = 0; i < (gsize)namespace_count; i++) {
    if (namespaces[2 * i + 1])
      LIST_PUSH(scanner->arena, tag->namespaces, (const char *)namespaces[2 * i + 1]);
  }
  g_string_truncate(scanner->text, 0);
  if (scanner->has_failed || !open_tag(scanner, tag->name, (guint)namespace_count) ||
      !scanner->listener->on_start(scanner->listener->data, tag))
    stop(scanner);
}

static void on_end(void *data, G_GNUC_UNUSED const xmlChar *name,
                   G_GNUC_UNUSED const xmlChar *prefix, G_GNUC_UNUSED const xmlChar *uri) {
  Scanner *scanner = data;
  if (scanner->has_failed)
    return;
  scanner->listener->on_end(scanner->listener->data, scanner->open.len--, scanner->text->str,
                            current_place(scanner).line);
  g_string_truncate(scanner->text, 0);
}

static void on_text(void *data, const xmlChar *text, int length) {
  const Scanner *scanner = data;
  g_string_append_len(scanner->text, (const char *)text, length);
}

/* ---- Refusals ---- */

static void on_entity(void *data, const xmlChar *name, G_GNUC_UNUSED int type,
                      G_GNUC_UNUSED const xmlChar *public_id,
                      G_GNUC_UNUSED const xmlChar *system_id, G_GNUC_UNUSED xmlChar *content) {
  Scanner *scanner = data;
  diagnose_error(scanner->diagnostics, current_place(scanner),
                 "the XML entity '%s' is declared, and entities are not expanded",
                 (const char *)name);
  stop(scanner);
}

/* A default for an attribute is copied to every element, much as an entity is. */
static void on_attribute_declaration(void *data, const xmlChar *element, const xmlChar *name,
                                     G_GNUC_UNUSED int type, G_GNUC_UNUSED int presence,
                                     const xmlChar *default_value, xmlEnumerationPtr values) {
  Scanner *scanner = data;
  xmlFreeEnumeration(values);
  if (!default_value)
    return;
  diagnose_error(scanner->diagnostics, current_place(scanner),
                 "the DTD gives '%s' of '%s' a default, and defaults are not expanded",
                 (const char *)name, (const char *)element);
  stop(scanner);
}

/* Tools leave prefixes undeclared, which is an error to libxml2 but not a fatal one. */
static void on_error(void *data, xmlErrorPtr error) {
  Scanner *scanner = data;
  if (scanner->has_failed ||
      (error->level != XML_ERR_FATAL && error->code != XML_WAR_UNDECLARED_ENTITY))
    return;
  g_autofree char *cause = g_utf8_make_valid(error->message ? error->message : "", -1);
  g_strstrip(g_strdelimit(cause, "\n", ' '));
  const Place place = {scanner->label, scanner->lines_before + (guint)error->line, 0};
  if (scanner->open.len > 0)
    diagnose_error(scanner->diagnostics, place, "malformed XML in <%s>: %s",
                   LIST_LAST(scanner->open).name, cause);
  else
    diagnose_error(scanner->diagnostics, place, "malformed XML: %s", cause);
  scanner->has_failed = true;
}

/* libxml2 takes quadratic time over the lists in a DTD, and once its table of names is full. */
static bool may_read_on(Scanner *scanner) {
  if (scanner->dtd_size > (gsize)MAX_DTD_KIBIBYTES * KIBIBYTE)
    diagnose_error(scanner->diagnostics, current_place(scanner),
                   "the DTD is larger than the limit of %d KiB", MAX_DTD_KIBIBYTES);
  else if (xmlDictSize(scanner->context->dict) > MAX_XML_NAMES)
    diagnose_error(scanner->diagnostics, current_place(scanner),
                   "the file has more than the limit of %d different XML names", MAX_XML_NAMES);
  else
    return true;
  return false;
}

/* After an error the input ends, or libxml2 would go on to look for more. It cannot be stopped
 * from here, since that frees the buffer which it is filling. */
static int on_read(void *data, char *buffer, int size) {
  Scanner *scanner = data;
  if (scanner->context && !scanner->has_failed)
    scanner->has_failed = !may_read_on(scanner);
  const gsize count = scanner->has_failed ? 0 : strnlen(scanner->unread, (gsize)size);
  memcpy(buffer, scanner->unread, count);
  scanner->unread += count;
  if (scanner->context && scanner->context->inSubset)
    scanner->dtd_size += count;
  return (int)count;
}

/* libxml2 compares each attribute of a tag with every other before we get to see any. */
static bool has_few_attributes(const Scanner *scanner) {
  Place place = {.file = scanner->label, .line = scanner->lines_before + 1};
  guint count = 0;
  char quote = '\0';
  bool is_in_tag = false;
  for (const char *at = scanner->unread; *at; at++) {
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
      diagnose_error(scanner->diagnostics, place,
                     "an element has more than the limit of %d attributes", MAX_ATTRIBUTES);
      return false;
    }
  }
  return true;
}

bool xml_scan(const SourceText *source, const XmlListener *listener, Diagnostics *diagnostics) {
  /* Without getEntity, getParameterEntity, resolveEntity and externalSubset, libxml2 has no way
   * to find an entity or to load a DTD. */
  xmlSAXHandler handler = {.initialized = XML_SAX2_MAGIC,
                           .startElementNs = on_start,
                           .endElementNs = on_end,
                           .characters = on_text,
                           .ignorableWhitespace = on_text,
                           .cdataBlock = on_text,
                           .entityDecl = on_entity,
                           .attributeDecl = on_attribute_declaration,
                           .serror = (xmlStructuredErrorFunc)on_error};
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GString) text = g_string_new(NULL);
  Scanner scanner = {.listener = listener,
                     .diagnostics = diagnostics,
                     .arena = arena,
                     .label = source->label,
                     .unread = source->text,
                     .text = text};
  for (; g_ascii_isspace(*scanner.unread); scanner.unread++)
    scanner.lines_before += *scanner.unread == '\n';
  if (!has_few_attributes(&scanner))
    return false;

  scanner.context =
      xmlCreateIOParserCtxt(&handler, &scanner, on_read, NULL, &scanner, XML_CHAR_ENCODING_NONE);
  g_assert(scanner.context);
  /* NOENT only spells out &amp; and its like. HUGE puts our limits in place of its own. */
  xmlCtxtUseOptions(scanner.context,
                    XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
  const bool is_well_formed = xmlParseDocument(scanner.context) == 0;
  if (!is_well_formed && !scanner.has_failed)
    diagnose_error(diagnostics, (Place){.file = source->label}, "malformed XML");
  xmlFreeDoc(scanner.context->myDoc);
  xmlFreeParserCtxt(scanner.context);
  return is_well_formed && !scanner.has_failed;
}
