/* The SMV type of each term. Numbers are words, which wrap as ours do. A variable
 * whose values have names is an enumeration, and so is a choice among those. */
#ifndef HUGOC_ENGINES_SYMBOLIC_SMV_TYPES_H
#define HUGOC_ENGINES_SYMBOLIC_SMV_TYPES_H

#include "src/engines/symbolic/encoding/circuit.h"
#include "src/engines/symbolic/encoding/width.h"
#include "src/engines/symbolic/smv/names.h"

/* A boolean if all is 0. */
typedef struct {
  Width width;               /* of a word */
  const char *const *values; /* of an enumeration, by number */
  Range range;               /* the numbers that it has */
} SmvType;

#define SMV_BOOLEAN ((SmvType){0})

typedef struct {
  SmvType type;
  guint uses;
  const char *identifier; /* each symbol has one from the start */
} SmvTerm;

/* By id, in the arena of `names`. */
SmvTerm *smv_type_terms(const Circuit *circuit, SmvNames *names);

/* The type for `range` if its values have no names. */
SmvType smv_plain_type(Range range);
/* Whether a value of type `from` is one of `to` as it stands. */
bool smv_type_fits(SmvType from, SmvType to);

void smv_append_type(GString *out, SmvType type);
/* A word keeps the low bits, and an enumeration its nearest value. */
void smv_append_constant(GString *out, SmvType type, gint32 value);

#endif
