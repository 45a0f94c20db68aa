/* A circuit as one SMV module. */
#ifndef HUGOC_ENGINES_SYMBOLIC_SMV_SMV_H
#define HUGOC_ENGINES_SYMBOLIC_SMV_SMV_H

#include "src/engines/symbolic/smv/types.h"

/* What the module calls things. */
typedef struct {
  const SmvTerm *terms;      /* by id */
  StringList specifications; /* by target: each is false if the target can be reached */
} SmvModule;

/* The result lives in `arena`. The text is partial if the circuit's pacer stops. */
SmvModule smv_append(Arena *arena, GString *out, const Circuit *circuit);

/* Its specification is an LTLSPEC, and not an INVARSPEC. */
static inline bool smv_needs_ltl(const Target *target) {
  return target->recurs->kind != TERM_CONSTANT;
}

#endif
