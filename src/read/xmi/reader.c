/* What every part of the reader uses: following references, and saying what is wrong. */
#include "src/read/xmi/reader.h"

#include "src/read/bounds.h"
#include "src/read/held.h"

#include <string.h>

enum { ELEMENT_BYTES = 256 }; /* about what one takes in the model */

static bool is_past_limit(const Reader *reader) {
  return reader->copied > (gsize)MAX_COPIED_MEBIBYTES * MEBIBYTE;
}

static bool count_copy(Reader *reader, gsize bytes) {
  reader->copied += bytes;
  if (!is_past_limit(reader))
    return true;
  diagnose_error(reader->diagnostics, (Place){.file = reader->first_path},
                 "texts and elements, counted at each use, exceed the limit of %d MiB",
                 MAX_COPIED_MEBIBYTES);
  reader->elements.len = 0;
  return false;
}

const char *keep(Reader *reader, const char *text) {
  if (text && (is_past_limit(reader) || !count_copy(reader, strlen(text))))
    return "";
  return arena_strdup(reader->model->arena, text);
}

static gsize bytes_of(const Element *element) {
  gsize bytes = ELEMENT_BYTES;
  FOR_EACH (const Field field, element->fields)
    bytes += strlen(field.value) + 1;
  FOR_EACH (const Element *child, element->children)
    bytes += child->parent == element ? bytes_of(child) : 0;
  return bytes;
}

bool may_read_again(Reader *reader, const Element *element) {
  return !is_past_limit(reader) && count_copy(reader, bytes_of(element));
}

static void complain_of_file(Reader *reader, Severity severity, const Element *element,
                             const char *feature, const Reference *reference) {
  const char *key = arena_printf(reader->scratch, "%d %s", severity, reference->file);
  if (reader->lacks_a_file || !g_hash_table_add(reader->missed_files, (char *)key))
    return;
  Diagnostic *diagnostic = (severity == SEVERITY_ERROR ? diagnose_error : diagnose_warning)(
      reader->diagnostics, reference->place,
      "%s: its %s is in '%s', which is not found or holds no UML", element_describe(element),
      feature, reference->file);
  diagnostic->hint = "put the file there, or name it on the command line";
}

void complain(Reader *reader, Severity severity, const Element *element, const char *feature,
              const Reference *reference) {
  reader->dangling++;
  if (reference_lacks_file(element, reference))
    complain_of_file(reader, severity, element, feature, reference);
  else
    diagnose_error(reader->diagnostics, reference->place, "%s: its %s '%s' is not defined in %s",
                   element_describe(element), feature, reference->id,
                   reference->file ? reference->file : "this file");
}

ElementList follow_all(Reader *reader, const Element *element, const char *feature) {
  ElementList targets = {0};
  const ReferenceList list = references(element, feature);
  FOR_EACH (const Reference reference, list) {
    if (reference.target)
      LIST_PUSH(reader->scratch, targets, reference.target);
    else
      complain(reader, SEVERITY_ERROR, element, feature, &reference);
  }
  return targets;
}

Element *follow(Reader *reader, const Element *element, const char *feature) {
  Element *target = peek(element, feature);
  if (!target)
    follow_all(reader, element, feature);
  return target;
}

Element *follow_optional(Reader *reader, const Element *element, const char *feature) {
  Element *target = peek(element, feature);
  const ReferenceList list = target ? (ReferenceList){0} : references(element, feature);
  FOR_EACH (const Reference reference, list) {
    if (!element_has_quirk(element, QUIRK_PARTIAL_EXPORT) && !reference_is_to_library(&reference))
      complain(reader, SEVERITY_ERROR, element, feature, &reference);
  }
  return target;
}

Diagnostic *refuse(Reader *reader, const Element *element, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  return diagnose_error(reader->diagnostics, element->place, "%s: %s", element_describe(element),
                        cause);
}

Diagnostic *assume(Reader *reader, const Element *element, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  return diagnose_assumption(reader->diagnostics, element->place, "%s: %s",
                             element_describe(element), cause);
}

Diagnostics *hold_warnings(Reader *reader) {
  reader->missed_before = g_hash_table_size(reader->missed_files);
  return diagnostics_hold(&reader->diagnostics);
}

void file_warnings(Reader *reader, Diagnostics *outer, UmlInteraction *interaction) {
  g_autoptr(Diagnostics) held = reader->diagnostics;
  reader->diagnostics = outer;
  const bool misses_a_file = g_hash_table_size(reader->missed_files) > reader->missed_before;
  if (misses_a_file || is_past_limit(reader) || !interaction)
    diagnostics_raise(outer, &held->all);
  else
    diagnostics_defer(held, reader->model->arena, &interaction->problems);
}
