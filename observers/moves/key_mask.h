/* Which keys a node has not yet left. It plays the part of the set K in the weak sequencing of
 * Knapp and Wuttke, section 4.2, which holds those that are left. */
#ifndef HUGOC_OBSERVERS_MOVES_KEY_MASK_H
#define HUGOC_OBSERVERS_MOVES_KEY_MASK_H

#include "observers/moves/node.h"

/* A bit for each of some keys, which is set until the key is left. */
typedef struct {
  IndexSet keys;
  Span span;
} KeyMask;

KeyMask key_mask_new(ObserverContext *context, IndexSet keys, bool is_open);
/* All of `keys` that the mask has are open. */
const Expr *key_mask_is_open(ObserverContext *context, const KeyMask *mask, IndexSet keys);
/* NULL if it does not have `key`. */
const Stmt *key_mask_close(ObserverContext *context, const KeyMask *mask, guint key);
/* A move for each lifeline, on its share of `letters`, while it is open. */
MoveList key_mask_moves(const Builder *builder, const KeyMask *mask, IndexSet letters, Move shape);

#endif
