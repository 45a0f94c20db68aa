/* Which keys a node has not yet left. It plays the part of the set K in the weak sequencing of
 * Knapp and Wuttke, section 4.2, which holds those that are left. */
#ifndef HUGOC_OBSERVERS_MOVES_KEY_MASK_H
#define HUGOC_OBSERVERS_MOVES_KEY_MASK_H

#include "observers/moves/node.h"

/* A bit for each of some keys, which is set until the key is left. */
typedef struct {
  IndexSet keys;
  Span span;
} Gate;

Gate gate_new(Workbench *bench, IndexSet keys, bool is_open);
/* All of `keys` that the gate has are open. */
const Expr *gate_is_open(Workbench *bench, const Gate *gate, IndexSet keys);
/* NULL if it does not have `key`. */
const Stmt *gate_close(Workbench *bench, const Gate *gate, guint key);
/* A move for each lifeline, on its share of `letters`, while it is open. */
MoveList gate_moves(const Builder *builder, const Gate *gate, IndexSet letters, Move shape);

#endif
