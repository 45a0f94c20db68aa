/* Which bits of a packed state hold which of its integers. */
#ifndef HUGOC_ENGINES_EXPLORE_PACKING_H
#define HUGOC_ENGINES_EXPLORE_PACKING_H

#include "statemachines/system/system.h"

/* Some bits of an integer, from bit `low` up. No piece straddles two words. */
typedef struct {
  guint position, word;
  guint8 shift, low;
  guint32 mask;
  guint next; /* the integer's next piece, plus 1 */
} Piece;

typedef struct {
  guint32 span; /* the most that fits, above the least value */
  guint first;  /* piece, plus 1 */
} Extent;

typedef struct {
  guint width, words, used_bits; /* of the last word */
  gint32 *least;
  Extent *extents;
  Piece *pieces;
  guint piece_count, piece_room;
} Packing;

/* As store_new(). */
Packing packing_new(const Range *ranges, guint width);
void packing_clear(Packing *packing);

/* Makes room for `state`. What was packed before means the same, with zeroes for new words. */
void packing_grow(Packing *packing, const gint32 *state);

/* These fill `words`, and return false if the state does not fit. The second expects `words` to
 * hold `base`. */
bool packing_pack(const Packing *packing, const gint32 *state, guint32 *words);
bool packing_repack(const Packing *packing, const gint32 *base, const gint32 *state,
                    guint32 *words);
/* The same, where it is known that only these positions can differ. */
bool packing_update(const Packing *packing, IndexList positions, const gint32 *state,
                    guint32 *words);
void packing_unpack(const Packing *packing, const guint32 *words, gint32 *state);

#endif
