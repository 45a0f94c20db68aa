#include "src/engines/tables/tuples.h"

#include <string.h>

enum { FIRST_ROOM = 16 };

void tuples_clear(Tuples *tuples) {
  g_free(tuples->items);
  g_free(tuples->starts);
  g_free(tuples->slots);
  *tuples = (Tuples){0};
}

static guint32 hash_of(Tuple tuple) {
  guint64 hash = (guint64)tuple.len << 32;
  for (guint i = 0; i < tuple.len; i++)
    hash = hash_mix(hash, (guint32)tuple.items[i]);
  return (guint32)hash_mix(hash, 0);
}

/* The slot of the tuple, or the free one where it belongs. */
static TupleSlot *probe(const Tuples *tuples, Tuple tuple, guint32 hash) {
  for (gsize at = hash;; at++) {
    TupleSlot *slot = &tuples->slots[at & (tuples->slot_count - 1)];
    if (slot->number_plus_1 == 0)
      return slot;
    if (slot->hash != hash)
      continue;
    const Tuple known = tuples_get(tuples, slot->number_plus_1 - 1);
    if (known.len == tuple.len &&
        (tuple.len == 0 || memcmp(known.items, tuple.items, tuple.len * sizeof(gint32)) == 0))
      return slot;
  }
}

static void grow_slots(Tuples *tuples) {
  const gsize count = MAX(tuples->slot_count * 2, (gsize)FIRST_ROOM);
  TupleSlot *slots = g_new0(TupleSlot, count);
  for (gsize i = 0; i < tuples->slot_count; i++) {
    const TupleSlot slot = tuples->slots[i];
    if (slot.number_plus_1 == 0)
      continue;
    gsize at = slot.hash;
    while (slots[at & (count - 1)].number_plus_1 != 0)
      at++;
    slots[at & (count - 1)] = slot;
  }
  g_free(tuples->slots);
  tuples->slots = slots;
  tuples->slot_count = count;
}

static void append(Tuples *tuples, Tuple tuple) {
  const gsize start = tuples->count > 0 ? tuples->starts[tuples->count] : 0;
  if (tuples->count + 2 > tuples->start_room) {
    tuples->start_room += tuples->start_room / 2 + FIRST_ROOM;
    tuples->starts = g_renew(gsize, tuples->starts, tuples->start_room);
  }
  if (start + tuple.len >= tuples->item_room) {
    tuples->item_room += tuples->item_room / 2 + tuple.len + FIRST_ROOM;
    tuples->items = g_renew(gint32, tuples->items, tuples->item_room);
  }
  if (tuple.len > 0)
    memcpy(tuples->items + start, tuple.items, tuple.len * sizeof(gint32));
  tuples->starts[tuples->count] = start;
  tuples->starts[++tuples->count] = start + tuple.len;
}

guint32 tuples_number(Tuples *tuples, Tuple tuple) {
  if (tuples->count >= tuples->slot_count / 8 * 5)
    grow_slots(tuples);
  const guint32 hash = hash_of(tuple);
  TupleSlot *slot = probe(tuples, tuple, hash);
  if (slot->number_plus_1 == 0) {
    append(tuples, tuple);
    *slot = (TupleSlot){hash, tuples->count};
  }
  return slot->number_plus_1 - 1;
}

guint32 tuples_find(const Tuples *tuples, Tuple tuple) {
  return tuples->count > 0 ? probe(tuples, tuple, hash_of(tuple))->number_plus_1 - 1 : NO_TUPLE;
}

guint64 tuples_bytes(const Tuples *tuples) {
  return tuples->item_room * sizeof(gint32) + tuples->start_room * sizeof(gsize) +
         tuples->slot_count * sizeof(TupleSlot);
}
