/* Binary AIGER, in the subset that ABC reads: no constraints, justice or reset values. */
#ifndef HUGOC_ENGINES_SYMBOLIC_AIGER_H
#define HUGOC_ENGINES_SYMBOLIC_AIGER_H

#include "src/engines/symbolic/blast.h"

typedef struct {
  const char *name;
  Literal literal;
} AigerOutput;
typedef LIST(AigerOutput) AigerOutputList;

/* Makes each target false for ever after a step that is not allowed. */
void aiger_fold_constraint(Blasted *blasted);

/* Every input is written, so that a counterexample has a value for each. */
void aiger_append(GString *out, const Blasted *blasted, AigerOutputList outputs);

#endif
