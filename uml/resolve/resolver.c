/* The resolver's tables, and the helpers that all its passes use. */
#include "uml/resolve/resolver.h"

void resolver_init(Resolver *resolver, Arena *scratch) {
  Names **const names[] = {
      &resolver->classes, &resolver->enumerations, &resolver->objects,    &resolver->interactions,
      &resolver->signals, &resolver->literals,     &resolver->takers,     &resolver->drawn,
      &resolver->words,   &resolver->attributes,   &resolver->features,   &resolver->taken,
      &resolver->states,  &resolver->instances,    &resolver->parameters, &resolver->aliases,
      &resolver->players, &resolver->suffixes,     &resolver->declared,   &resolver->uses,
      &resolver->unknown, &resolver->redefinitions};
  GHashTable **const tables[] = {
      &resolver->merged,  &resolver->foreign,  &resolver->connected,    &resolver->peers,
      &resolver->untyped, &resolver->slotted,  &resolver->dereferenced, &resolver->assigned,
      &resolver->sent,    &resolver->triggers, &resolver->references,   &resolver->expanded};
  resolver->scratch = scratch;
  for (guint i = 0; i < G_N_ELEMENTS(names); i++)
    *names[i] = names_new(scratch);
  for (guint i = 0; i < G_N_ELEMENTS(tables); i++)
    *tables[i] = arena_table(scratch);
}

void *canonical(const Resolver *resolver, const void *element) {
  for (const void *next; (next = g_hash_table_lookup(resolver->merged, element));)
    element = next;
  return (void *)element;
}

void *table_entry(const Resolver *resolver, GHashTable *table, const void *key, gsize size) {
  void *entry = g_hash_table_lookup(table, key);
  if (!entry) {
    entry = arena_alloc(resolver->scratch, size);
    g_hash_table_insert(table, (void *)key, entry);
  }
  return entry;
}

bool has_copied_too_much(const Resolver *resolver) {
  const UmlCounts *drawn = &resolver->model->counts;
  return resolver->copied_bytes > (gsize)RESOLVER_MAX_COPIED_MB << 20 ||
         resolver->copied >
             RESOLVER_MAX_COPIES + drawn->states + drawn->pseudostates + drawn->transitions;
}

const char *shown(const char *name) { return name && *name ? name : "(unnamed)"; }

const char *unique_name(Resolver *resolver, const Names *taken, const void *scope,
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
