/* Makes the model's names into identifiers that UPPAAL accepts, each different from the others. */
#ifndef HUGOC_EXPORT_UPPAAL_IDENTIFIERS_H
#define HUGOC_EXPORT_UPPAAL_IDENTIFIERS_H

#include "base/arena.h"

typedef struct {
  Arena *arena;
  GHashTable *global;
  GHashTable *local; /* of any template: no global one may be hidden by them */
} Identifiers;

Identifiers identifiers_new(Arena *arena);
const char *global_identifier(const Identifiers *identifiers, const char *text);
/* `scope` is a table of strings, for one template. */
const char *local_identifier(const Identifiers *identifiers, GHashTable *scope, const char *text);

#endif
