#include "src/engines/explore/packing.h"

#include <string.h>

enum { WORD_BITS = 32 };
/* Bits for an integer that grows: each piece costs time, and each bit memory. */
enum { FIRST_BITS = 6, SPARE_BITS = 1 };

static void add_piece(Packing *packing, guint position, guint low, guint bits) {
  if (packing->used_bits + bits > WORD_BITS) {
    packing->words++;
    packing->used_bits = 0;
  }
  if (packing->piece_count == packing->piece_room) {
    packing->piece_room = 2 * packing->piece_room + WORD_BITS;
    packing->pieces = g_renew(Piece, packing->pieces, packing->piece_room);
  }
  Extent *extent = &packing->extents[position];
  packing->pieces[packing->piece_count++] = (Piece){position,
                                                    packing->words - 1,
                                                    (guint8)packing->used_bits,
                                                    (guint8)low,
                                                    G_MAXUINT32 >> (WORD_BITS - bits),
                                                    extent->first};
  extent->first = packing->piece_count;
  packing->used_bits += bits;
}

Packing packing_new(const Range *ranges, guint width) {
  Packing packing = {.width = width,
                     .words = 1,
                     .least = g_new0(gint32, width + 1),
                     .extents = g_new0(Extent, width + 1)};
  for (guint i = 0; ranges && i < width; i++) {
    const guint32 span = (guint32)ranges[i].max - (guint32)ranges[i].min;
    packing.least[i] = ranges[i].min;
    /* Nothing reads what stands in the place of a constant. */
    packing.extents[i].span = span > 0 ? span : G_MAXUINT32;
    if (span > 0)
      add_piece(&packing, i, 0, g_bit_storage(span));
  }
  return packing;
}

void packing_clear(Packing *packing) {
  g_free(packing->least);
  g_free(packing->extents);
  g_free(packing->pieces);
}

void packing_grow(Packing *packing, const gint32 *state) {
  for (guint i = 0; i < packing->width; i++) {
    Extent *extent = &packing->extents[i];
    if ((guint32)state[i] <= extent->span)
      continue;
    const guint bits =
        CLAMP(g_bit_storage((guint32)state[i]) + SPARE_BITS, (guint)FIRST_BITS, (guint)WORD_BITS);
    const guint low = extent->span > 0 ? g_bit_storage(extent->span) : 0;
    add_piece(packing, i, low, bits - low);
    extent->span = G_MAXUINT32 >> (WORD_BITS - bits);
  }
}

bool packing_pack(const Packing *packing, const gint32 *state, guint32 *words) {
  memset(words, 0, packing->words * sizeof *words);
  return packing_repack(packing, packing->least, state, words);
}

static inline bool replace(const Packing *packing, guint position, gint32 old, gint32 value,
                           guint32 *words) {
  const Extent extent = packing->extents[position];
  const guint32 least = (guint32)packing->least[position];
  const guint32 change = ((guint32)value - least) ^ ((guint32)old - least);
  for (guint next = extent.first; next != 0;) {
    const Piece *piece = &packing->pieces[next - 1];
    words[piece->word] ^= (change >> piece->low & piece->mask) << piece->shift;
    next = piece->next;
  }
  return (guint32)value - least <= extent.span;
}

bool packing_repack(const Packing *packing, const gint32 *base, const gint32 *state,
                    guint32 *words) {
  bool fits = true;
  for (guint start = 0; start < packing->width; start += WORD_BITS) {
    /* Which integers differ cannot be predicted, so they are found without a branch. */
    guint32 differing = 0;
    for (guint i = MIN(start + WORD_BITS, packing->width); i-- > start;)
      differing = 2 * differing + (state[i] != base[i]);
    for (; differing != 0; differing &= differing - 1) {
      const guint i = start + (guint)__builtin_ctz(differing);
      fits &= replace(packing, i, base[i], state[i], words);
    }
  }
  return fits;
}

bool packing_update(const Packing *packing, IndexList positions, const gint32 *state,
                    guint32 *words) {
  bool fits = true;
  FOR_EACH (guint position, positions) {
    const Extent extent = packing->extents[position];
    const guint32 value = (guint32)state[position] - (guint32)packing->least[position];
    for (guint next = extent.first; next != 0;) {
      const Piece *piece = &packing->pieces[next - 1];
      guint32 *word = &words[piece->word];
      *word ^= ((*word >> piece->shift ^ value >> piece->low) & piece->mask) << piece->shift;
      next = piece->next;
    }
    fits &= value <= extent.span;
  }
  return fits;
}

void packing_unpack(const Packing *packing, const guint32 *words, gint32 *state) {
  memcpy(state, packing->least, packing->width * sizeof *state);
  const guint count = packing->piece_count;
  for (guint i = 0; i < count; i++) {
    const Piece *piece = &packing->pieces[i];
    const guint32 bits = (words[piece->word] >> piece->shift & piece->mask) << piece->low;
    state[piece->position] = (gint32)((guint32)state[piece->position] + bits);
  }
}
