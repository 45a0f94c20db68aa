/* One solver step of the design, under any of the three step semantics. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_STEP_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_STEP_H

#include "src/engines/symbolic/encoding/cells.h"
#include "src/engines/symbolic/encoding/circuit.h"

typedef struct {
  const Term **cells; /* what the actions that are taken leave in each */
  ViolationList failures[FAILURE_ERROR + 1], held_back, discards;
  const Term *is_tried;   /* an enabled action is chosen */
  const Term *is_aborted; /* one is chosen and not taken */
} Step;

/* Adds the inputs and the turns to `circuit`. No action runs unless `may_step`.
 * `is_observed` tells, by cell, which ones the observer reads; NULL without one. */
Step step_encode(Circuit *circuit, const Cells *cells, Valuation now, const Term *may_step,
                 const bool *is_observed);

#endif
