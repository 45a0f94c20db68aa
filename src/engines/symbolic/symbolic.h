/* The symbolic encoding, and the engines on it. Comments in this folder cite Dubrovin and
 * Junttila for hierarchy and queues, and Dubrovin, Junttila and Heljanko for ∃-steps. */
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
