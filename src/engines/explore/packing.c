#include "src/engines/explore/packing.h"

#include <string.h>

enum { WORD_BITS = 32 };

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
  packing->pieces[packing->piece_count++] =
      (Piece){position,    packing->words - 1, (guint8)packing->used_bits,
              (guint8)low, G_MAXUINT32 >> (WORD_BITS - bits), extent->first};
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
    /* A spare bit halves the number of pieces. */
    const guint bits = MIN(g_bit_storage((guint32)state[i]) + 1, (guint)WORD_BITS);
    const guint low = extent->span > 0 ? g_bit_storage(extent->span) : 0;
    add_piece(packing, i, low, bits - low);
    extent->span = G_MAXUINT32 >> (WORD_BITS - bits);
  }
}

bool packing_pack(const Packing *packing, const gint32 *state, guint32 *words) {
  memset(words, 0, packing->words * sizeof *words);
  return packing_repack(packing, packing->least, state, words);
}

bool packing_repack(const Packing *packing, const gint32 *base, const gint32 *state,
                    guint32 *words) {
  const guint width = packing->width;
  for (guint i = 0; i < width; i++) {
    if (state[i] == base[i])
      continue;
    const guint32 least = (guint32)packing->least[i];
    if ((guint32)state[i] - least > packing->extents[i].span)
      return false;
    const guint32 change = ((guint32)state[i] - least) ^ ((guint32)base[i] - least);
    for (guint next = packing->extents[i].first; next != 0;) {
      const Piece *piece = &packing->pieces[next - 1];
      words[piece->word] ^= (change >> piece->low & piece->mask) << piece->shift;
      next = piece->next;
    }
  }
  return true;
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
