/* What every part of the reader uses: following references, and saying what is wrong. */
#include "src/read/xmi/reader.h"

const char *keep(Reader *reader, const char *text) {
  return arena_strdup(reader->model->arena, text);
}

void complain(Reader *reader, Severity severity, const Element *element, const char *feature,
              const Reference *reference) {
  const bool is_file_absent = reference_lacks_file(element, reference);
  if (is_file_absent && reader->lacks_a_file)
    return;
  const char *where =
      reference->file ? arena_printf(reader->scratch, "'%s'", reference->file) : "this file";
  const char *message =
      arena_printf(reader->scratch, "%s: its %s refers to '%s'%s %s%s", element_describe(element),
                   feature, reference->id, is_file_absent ? " in" : ", which is not defined in",
                   where, is_file_absent ? ", and that file is not found" : "");
  Diagnostic *diagnostic =
      severity == SEVERITY_ERROR
          ? diagnose_error(reader->diagnostics, reference->place, "%s", message)
          : diagnose_warning(reader->diagnostics, reference->place, "%s", message);
  if (is_file_absent)
    diagnostic->hint = "put the file there, or name it on the command line";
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

Element *follow_or(Reader *reader, const Element *element, const char *feature,
                   const char *fallback) {
  const ReferenceList list = references(element, feature);
  if (fallback && list.len > 0 &&
      (element_has_quirk(element, QUIRK_PARTIAL_EXPORT) || reference_is_to_library(&list.items[0])))
    return peek(element, feature);
  return follow(reader, element, feature);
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
