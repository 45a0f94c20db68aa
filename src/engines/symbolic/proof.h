/* The cheap proofs that a bounded search tries on the side. Both take it as
 * given that no open target is reached within `bound` solver steps. */
#ifndef HUGOC_ENGINES_SYMBOLIC_PROOF_H
#define HUGOC_ENGINES_SYMBOLIC_PROOF_H

#include "src/engines/symbolic/unroll.h"

typedef struct Prover Prover;

/* Lives in `arena`. */
Prover *prover_new(Arena *arena, const Netlist *netlist, Effort *effort);

/* Proves what it can of the open targets, with work that grows with the bound.
 * If this `is_last`, it does all the work that it would ever do. */
void prover_try(Prover *prover, Ledger *ledger, guint bound, bool is_last);

#endif
