/* Binary AIGER, in the subset that ABC reads: no constraints, justice or reset values. */
#ifndef HUGOC_ENGINES_SYMBOLIC_AIGER_AIGER_H
#define HUGOC_ENGINES_SYMBOLIC_AIGER_AIGER_H

#include "src/engines/symbolic/bits/blast.h"

typedef struct {
  const char *name;
  Literal literal;
} AigerOutput;
typedef LIST(AigerOutput) AigerOutputList;

/* A literal that is true until a step is not allowed. Every output must imply it. */
Literal aiger_fold_constraint(const Blasted *blasted);

/* Every input is written, so that a counterexample has a value for each. */
void aiger_append(GString *out, const Blasted *blasted, AigerOutputList outputs);

#endif
