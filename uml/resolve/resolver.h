/* What every pass of the resolver has: the model, the arenas and the diagnostics. What a pass
 * finds out is no part of it, but a result of its own; uml/resolve.c hands those on. */
#ifndef HUGOC_UML_RESOLVE_RESOLVER_H
#define HUGOC_UML_RESOLVE_RESOLVER_H

#include "base/names.h"
#include "uml/action.h"
#include "uml/concern.h"
#include "uml/resolve/quota.h"

typedef struct {
  UmlModel *model;
  Arena *arena;   /* the model's */
  Arena *scratch; /* freed when resolution ends; the results of the passes live here */
  Diagnostics *diagnostics;
  Quota *quota;
  Names *suffixes; /* the last number that unique_name() gave to each name */
} Resolver;

typedef LIST(gint32) IntegerList;

enum { RESOLVER_MAX_NESTING = 200 };

/* The zeroed value of `size` bytes that `table` keeps for `key`. */
void *table_entry(const Resolver *resolver, GHashTable *table, const void *key, gsize size);
/* For messages: the name, or a word for its absence. */
const char *shown(const char *name);
/* `name`, with a number if the table has it already. */
const char *unique_name(const Resolver *resolver, const Names *taken, const void *scope,
                        const char *name);

void add_hint(const Resolver *resolver, Diagnostic *diagnostic, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Does nothing if `meant` is NULL. */
void add_suggestion(const Resolver *resolver, Diagnostic *diagnostic, const char *meant);
/* Between these, diagnostics go to `problems`. The first returns what the second needs. */
Diagnostics *begin_deferring(Resolver *resolver);
void end_deferring(Resolver *resolver, Diagnostics *outer, DiagnosticList *problems);

/* What an assumption is about; see uml/concern.h. */
const Concern *new_concern(const Resolver *resolver, Concern shape);
void add_concern(const Resolver *resolver, Diagnostic *assumption, Concern shape);

#endif
