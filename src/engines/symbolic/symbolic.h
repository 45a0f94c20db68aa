/* The symbolic encodings of Dubrovin and Junttila, and the engines on them. */
#ifndef HUGOC_ENGINES_SYMBOLIC_SYMBOLIC_H
#define HUGOC_ENGINES_SYMBOLIC_SYMBOLIC_H

#include "src/engines/engine.h"

EngineFunction bmc_solve, pdr_solve, nusmv_solve;

bool pdr_is_installed(void);
bool nusmv_is_installed(void);

/* Each appends the encoding, with a named specification or output per goal. */
void smv_write(GString *out, const Query *query, StepSemantics steps);
void aiger_write(GString *out, const Query *query, StepSemantics steps);

#endif
