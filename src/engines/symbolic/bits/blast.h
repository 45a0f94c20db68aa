/* A circuit in single bits, for CaDiCaL and ABC. They look only for states, so a
 * target that recurs becomes one: that in which a lasso has closed. */
#ifndef HUGOC_ENGINES_SYMBOLIC_BITS_BLAST_H
#define HUGOC_ENGINES_SYMBOLIC_BITS_BLAST_H

#include "src/engines/symbolic/bits/aig.h"
#include "src/engines/symbolic/encoding/target_status.h"

typedef struct {
  const Circuit *circuit;
  Aig *aig; /* its first inputs are the bits of the circuit's, in order */
  Literal is_allowed, is_busy, is_pure;
  LiteralList targets;
  Literal saves; /* the loop of a lasso starts here */
  Literal any_recurs;
  LiteralList reached, recurs; /* the two halves of each target, as the circuit has them */
} Blasted;

/* Lives in `arena`. It is of no use if the circuit's pacer has stopped. */
Blasted blast(Arena *arena, const Circuit *circuit);

/* Appends a step to `trace`, given a value for each input of the graph. */
void blasted_decode(const Blasted *blasted, const bool *inputs, Trace *trace);

#endif
