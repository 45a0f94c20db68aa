/* Identifiers for SMV, made from any text. Each has an underscore, which no
 * reserved word has, and only those of enumeration values end in one. */
#ifndef HUGOC_ENGINES_SYMBOLIC_SMV_NAMES_H
#define HUGOC_ENGINES_SYMBOLIC_SMV_NAMES_H

#include "base/arena.h"

typedef struct {
  Arena *arena;
  GHashTable *taken;
  GHashTable *values; /* by list of names */
  GString *legend;    /* a comment for each text that its identifier does not show */
} SmvNames;

/* Lives in `arena`. */
SmvNames smv_names_new(Arena *arena);
/* One that has not been given before. */
const char *smv_identifier(SmvNames *names, const char *text);
/* One for each of `texts`, all different. The same list gives the same array. */
const char *const *smv_values(SmvNames *names, StringList texts);

#endif
