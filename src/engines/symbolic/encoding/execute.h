/* Encodes the bodies of actions that exclude one another, in a size linear in
 * their DAG: a large statement that many of them reach is encoded once. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_EXECUTE_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_EXECUTE_H

#include "src/engines/symbolic/encoding/symbolic_state.h"

typedef struct {
  const Stmt *body; /* may be NULL */
  const Term *runs; /* true for at most one alternative at a time */
} Alternative;
typedef LIST(Alternative) AlternativeList;

void execute_alternatives(SymbolicState *state, AlternativeList alternatives);

#endif
