#include "uml/resolve/resolver.h"

void *table_entry(const Resolver *resolver, GHashTable *table, const void *key, gsize size) {
  void *entry = g_hash_table_lookup(table, key);
  if (!entry) {
    entry = arena_alloc(resolver->scratch, size);
    g_hash_table_insert(table, (void *)key, entry);
  }
  return entry;
}

const char *shown(const char *name) { return name && *name ? name : "(unnamed)"; }

const char *unique_name(const Resolver *resolver, const Names *taken, const void *scope,
                        const char *name) {
  const ElementList *holders = names_all(taken, scope, name);
  if (holders->len == 0)
    return name;
  guint *last = names_find(resolver->suffixes, holders, name);
  if (!last) {
    last = ARENA_NEW(resolver->scratch, guint);
    *last = 1;
    names_add(resolver->suffixes, holders, name, last);
  }
  const char *numbered = NULL;
  do
    numbered = arena_printf(resolver->arena, "%s#%u", name, ++*last);
  while (names_find(taken, scope, numbered));
  return numbered;
}

void add_hint(const Resolver *resolver, Diagnostic *diagnostic, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *hint = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  diagnostic->hint = arena_strdup(resolver->diagnostics->arena, hint);
}

void add_suggestion(const Resolver *resolver, Diagnostic *diagnostic, const char *meant) {
  if (meant)
    add_hint(resolver, diagnostic, "did you mean '%s'?", meant);
}

Diagnostics *begin_deferring(Resolver *resolver) {
  Diagnostics *outer = resolver->diagnostics;
  resolver->diagnostics = diagnostics_new(false);
  return outer;
}

void end_deferring(Resolver *resolver, Diagnostics *outer, DiagnosticList *problems) {
  if (problems)
    diagnostics_defer(resolver->diagnostics, resolver->arena, problems);
  diagnostics_free(resolver->diagnostics);
  resolver->diagnostics = outer;
}

const Concern *new_concern(const Resolver *resolver, Concern shape) {
  Concern *concern = ARENA_NEW(resolver->arena, Concern);
  *concern = shape;
  return concern;
}

void add_concern(const Resolver *resolver, Diagnostic *assumption, Concern shape) {
  diagnostic_add_concern(resolver->diagnostics, assumption, new_concern(resolver, shape));
}
