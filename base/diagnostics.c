#include "base/diagnostics.h"

Diagnostics *diagnostics_new(bool strict) {
  Arena *arena = arena_new();
  Diagnostics *diagnostics = ARENA_NEW(arena, Diagnostics);
  diagnostics->arena = arena;
  diagnostics->seen =
      arena_adopt(arena, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                  (GDestroyNotify)g_hash_table_unref);
  diagnostics->strict = strict;
  return diagnostics;
}

void diagnostics_free(Diagnostics *diagnostics) {
  if (diagnostics)
    arena_free(diagnostics->arena);
}

/* A format with no words of its own says nothing about what its messages share. */
static bool has_words(const char *format) {
  for (const char *at = format; *at; at++) {
    if (g_ascii_isalpha(at[0]) && g_ascii_isalpha(at[1]))
      return true;
  }
  return false;
}

G_GNUC_PRINTF(4, 0)
static Diagnostic *add(Diagnostics *diagnostics, Severity severity, Place place, const char *format,
                       va_list arguments) {
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  g_autofree char *key = g_strdup_printf("%d:%s:%u:%u:%s", severity, place.file ? place.file : "",
                                         place.line, place.column, message);
  Diagnostic *diagnostic = g_hash_table_lookup(diagnostics->seen, key);
  if (diagnostic)
    return diagnostic;
  diagnostic = ARENA_NEW(diagnostics->arena, Diagnostic);
  diagnostic->severity = diagnostics->strict ? SEVERITY_ERROR : severity;
  diagnostic->place = place;
  diagnostic->place.file = arena_strdup(diagnostics->arena, place.file);
  diagnostic->message = arena_strdup(diagnostics->arena, message);
  diagnostic->topic = has_words(format) ? format : diagnostic->message;
  diagnostics->errors += diagnostic->severity == SEVERITY_ERROR;
  LIST_PUSH(diagnostics->arena, diagnostics->all, diagnostic);
  g_hash_table_insert(diagnostics->seen, g_steal_pointer(&key), diagnostic);
  return diagnostic;
}

Diagnostic *diagnose_error(Diagnostics *diagnostics, Place place, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Diagnostic *diagnostic = add(diagnostics, SEVERITY_ERROR, place, format, arguments);
  va_end(arguments);
  return diagnostic;
}

Diagnostic *diagnose_warning(Diagnostics *diagnostics, Place place, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Diagnostic *diagnostic = add(diagnostics, SEVERITY_WARNING, place, format, arguments);
  va_end(arguments);
  return diagnostic;
}

Diagnostic *diagnose_assumption(Diagnostics *diagnostics, Place place, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Diagnostic *diagnostic = add(diagnostics, SEVERITY_WARNING, place, format, arguments);
  va_end(arguments);
  diagnostic->is_assumption = true;
  if (diagnostics->concern)
    diagnostic_add_concern(diagnostics, diagnostic, diagnostics->concern);
  return diagnostic;
}

void diagnostic_add_concern(Diagnostics *diagnostics, Diagnostic *diagnostic,
                            const Concern *concern) {
  char *key = g_strdup_printf("%p is about %p", (void *)diagnostic, (const void *)concern);
  if (g_hash_table_insert(diagnostics->seen, key, diagnostic))
    LIST_PUSH(diagnostics->arena, diagnostic->concerns, concern);
}

static void copy_details(Arena *arena, Diagnostic *copy, const Diagnostic *original) {
  copy->topic = arena_strdup(arena, original->topic);
  copy->excerpt = arena_strdup(arena, original->excerpt);
  copy->excerpt_offset = original->excerpt_offset;
  copy->excerpt_length = original->excerpt_length;
  copy->hint = arena_strdup(arena, original->hint);
  copy->is_assumption = original->is_assumption;
}

void diagnostics_defer(const Diagnostics *diagnostics, Arena *arena, DiagnosticList *deferred) {
  FOR_EACH (const Diagnostic *original, diagnostics->all) {
    Diagnostic *copy = ARENA_NEW(arena, Diagnostic);
    copy->severity = original->severity;
    copy->place = original->place;
    copy->place.file = arena_strdup(arena, original->place.file);
    copy->message = arena_strdup(arena, original->message);
    copy_details(arena, copy, original);
    for (guint i = 0; i < original->concerns.len; i++)
      LIST_PUSH(arena, copy->concerns, original->concerns.items[i]);
    LIST_PUSH(arena, *deferred, copy);
  }
}

bool diagnostics_raise(Diagnostics *diagnostics, const DiagnosticList *deferred) {
  bool is_sound = true;
  FOR_EACH (const Diagnostic *original, *deferred) {
    Diagnostic *copy =
        original->severity == SEVERITY_ERROR
            ? diagnose_error(diagnostics, original->place, "%s", original->message)
            : diagnose_warning(diagnostics, original->place, "%s", original->message);
    copy_details(diagnostics->arena, copy, original);
    for (guint i = 0; i < original->concerns.len; i++)
      diagnostic_add_concern(diagnostics, copy, original->concerns.items[i]);
    is_sound = is_sound && copy->severity != SEVERITY_ERROR;
  }
  return is_sound;
}
