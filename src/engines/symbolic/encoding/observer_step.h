/* The observer's part of a solver step. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_OBSERVER_STEP_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_OBSERVER_STEP_H

#include "src/engines/symbolic/encoding/cells.h"
#include "src/engines/symbolic/encoding/circuit.h"

typedef struct {
  Circuit *circuit;
  const Cells *cells;
  guint stages;           /* moves in one solver step */
  TermList unread;        /* latches: letters left over from the last step, then zeros */
  const Term *is_settled; /* there is none, so this is a state of the product */
  bool *is_observed;      /* by cell: some move reads it */

  /* Set by observer_step_encode() */
  const Term *moves, *enters_recurrent;
} ObserverStep;

/* Adds its latches to a circuit whose query has an observer. */
ObserverStep observer_step_begin(Circuit *circuit, const Cells *cells);
/* Follows a step that leads to `after` and emits `letters`. Sets the circuit's
 * `is_allowed`, and returns the state after the observer's moves. */
Valuation observer_step_encode(ObserverStep *step, Valuation after, Outbox letters);
/* Whether the observer accepts in state `now`. */
const Term *observer_step_accepts(const ObserverStep *step, Valuation now);

#endif
