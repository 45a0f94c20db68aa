#include "src/export/uppaal/xml.h"

#include "src/export/uppaal/drawing.h"
#include "src/export/uppaal/labels.h"

#include <libxml/xmlwriter.h>

static int append(void *out, const char *bytes, int length) {
  g_string_append_len(out, bytes, length);
  return length;
}

static void start(xmlTextWriter *writer, const char *element) {
  xmlTextWriterStartElement(writer, BAD_CAST element);
}

/* A name in a comment may hold characters that XML has no way to write. */
static void end_with_text(xmlTextWriter *writer, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_autoptr(GString) plain = g_string_new(NULL);
  for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
    const gunichar character = g_utf8_get_char(at);
    g_string_append_unichar(plain,
                            character == '\n' || g_unichar_isprint(character) ? character : ' ');
  }
  xmlTextWriterWriteString(writer, BAD_CAST plain->str);
  xmlTextWriterEndElement(writer);
}

static void write_text(xmlTextWriter *writer, const char *element, const char *text) {
  start(writer, element);
  end_with_text(writer, text);
}

static void write_point(xmlTextWriter *writer, Point point) {
  xmlTextWriterWriteFormatAttribute(writer, BAD_CAST "x", "%d", point.x);
  xmlTextWriterWriteFormatAttribute(writer, BAD_CAST "y", "%d", point.y);
}

static void write_labels(xmlTextWriter *writer, LabelList labels) {
  FOR_EACH (const Label label, labels) {
    start(writer, "label");
    xmlTextWriterWriteAttribute(writer, BAD_CAST "kind", BAD_CAST label.kind);
    write_point(writer, label.at);
    end_with_text(writer, label.text);
  }
}

static void write_reference(xmlTextWriter *writer, const char *element, guint id) {
  start(writer, element);
  xmlTextWriterWriteFormatAttribute(writer, BAD_CAST "ref", "id%u", id);
  xmlTextWriterEndElement(writer);
}

static void write_location(xmlTextWriter *writer, const DrawnLocation *drawn, Urgency urgency,
                           guint id) {
  start(writer, "location");
  xmlTextWriterWriteFormatAttribute(writer, BAD_CAST "id", "id%u", id);
  write_point(writer, drawn->at);
  start(writer, "name");
  write_point(writer, drawn->name.at);
  end_with_text(writer, drawn->name.text);
  write_labels(writer, drawn->labels);
  if (urgency != TIME_PASSES) {
    start(writer, urgency == TIME_URGENT ? "urgent" : "committed");
    xmlTextWriterEndElement(writer);
  }
  xmlTextWriterEndElement(writer);
}

static void write_template(xmlTextWriter *writer, const Template *template, TemplateDrawing drawing,
                           guint first_id) {
  start(writer, "template");
  write_text(writer, "name", template->name);
  for (guint i = 0; i < template->locations.len; i++)
    write_location(writer, &drawing.locations[i], template->locations.items[i].urgency,
                   first_id + i);
  write_reference(writer, "init", first_id);
  for (guint i = 0; i < template->edges.len; i++) {
    start(writer, "transition");
    write_reference(writer, "source", first_id + template->edges.items[i].from);
    write_reference(writer, "target", first_id + template->edges.items[i].to);
    write_labels(writer, drawing.edges[i].labels);
    FOR_EACH (const Point nail, drawing.edges[i].nails) {
      start(writer, "nail");
      write_point(writer, nail);
      xmlTextWriterEndElement(writer);
    }
    xmlTextWriterEndElement(writer);
  }
  xmlTextWriterEndElement(writer);
}

void network_write_xml(GString *out, Network *network) {
  Arena *arena = network->arena;
  const Symbols *symbols = symbols_new(network);
  LIST(TemplateDrawing) drawings = {0};
  StringList names = {0};
  FOR_EACH (const Template *template, network->templates) {
    LIST_PUSH(arena, drawings, draw_template(symbols, template));
    LIST_PUSH(arena, names, template->name);
  }
  const char **queries = ARENA_ARRAY(arena, const char *, network->formulas.len);
  for (guint i = 0; i < network->formulas.len; i++)
    queries[i] = spell_formula(symbols, &network->formulas.items[i]);

  xmlTextWriter *writer = xmlNewTextWriter(xmlOutputBufferCreateIO(append, NULL, out, NULL));
  xmlTextWriterStartDocument(writer, NULL, "utf-8", NULL);
  xmlTextWriterWriteDTD(writer, BAD_CAST "nta", BAD_CAST "-//Uppaal Team//DTD Flat System 1.1//EN",
                        BAD_CAST "http://www.it.uu.se/research/group/darts/uppaal/flat-1_2.dtd",
                        NULL);
  xmlTextWriterWriteRaw(writer, BAD_CAST "\n");
  xmlTextWriterSetIndent(writer, 1);
  start(writer, "nta");
  write_text(writer, "declaration", spell_declarations(symbols));
  for (guint i = 0, id = 0; i < drawings.len; id += network->templates.items[i++]->locations.len)
    write_template(writer, network->templates.items[i], drawings.items[i], id);
  write_text(writer, "system",
             arena_printf(arena, "system %s;", string_list_join(arena, names, ", ")));
  start(writer, "queries");
  for (guint i = 0; i < network->formulas.len; i++) {
    start(writer, "query");
    write_text(writer, "formula", queries[i]);
    write_text(writer, "comment", network->formulas.items[i].comment);
    xmlTextWriterEndElement(writer);
  }
  xmlTextWriterEndDocument(writer);
  xmlFreeTextWriter(writer);
}
