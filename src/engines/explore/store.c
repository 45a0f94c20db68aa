#include "src/engines/explore/store.h"

#include "base/pages.h"
#include "src/engines/explore/packing.h"
#include "src/engines/tables/tuples.h"

#include <stdatomic.h>
#include <string.h>

enum { CHUNK_BYTES = 16 * 1024, FIRST_SLOTS = 256, CACHE_LINE = 64 };
/* Once there are so many chunks, 2^MERGING_SHIFT at a time become one, which fills huge pages. */
enum { MANY_CHUNKS = 1024, MERGING_SHIFT = 9, LARGEST_MERGED = 16 * HUGE_PAGE };
/* A guess, for the size of chunks. */
enum { GROWING_INTEGERS_PER_WORD = 4 };

/* The hash is kept so that neither probing nor growing has to read the states. */
typedef struct {
  guint32 hash;
  _Atomic guint32 number_plus_1; /* written last, so that a reader finds the hash and the state */
} Slot;

struct Store {
  Packing packing;
  bool may_grow;
  guint words;       /* of a packed state; its parent follows it */
  guint chunk_shift; /* a chunk holds 2^chunk_shift states */
  GPtrArray *chunks;
  Slot *slots;
  guint64 slot_count;
  guint32 *packed;
  char apart[CACHE_LINE]; /* readers need all above, and are not to wait for this */
  guint32 count;
  guint64 room; /* for so many in all, without growing */
};

Store *store_new(const Range *ranges, guint width) {
  Store *store = g_new0(Store, 1);
  store->packing = packing_new(ranges, width);
  store->may_grow = !ranges;
  store->words = store->packing.words;
  const guint likely_words = ranges ? store->words : width / GROWING_INTEGERS_PER_WORD;
  store->chunk_shift = g_bit_storage(CHUNK_BYTES / sizeof(guint32) / (likely_words + 1)) - 1;
  store->chunks = g_ptr_array_new_with_free_func(g_free);
  store->slot_count = FIRST_SLOTS;
  store->slots = g_new0(Slot, FIRST_SLOTS);
  store->packed = g_new0(guint32, store->words);
  return store;
}

void store_free(Store *store) {
  if (!store)
    return;
  g_ptr_array_unref(store->chunks);
  packing_clear(&store->packing);
  g_free(store->slots);
  g_free(store->packed);
  g_free(store);
}

static guint32 *record_of(const Store *store, guint32 number) {
  guint32 *chunk = store->chunks->pdata[number >> store->chunk_shift];
  return chunk + (gsize)(number & ((1U << store->chunk_shift) - 1)) * (store->words + 1);
}

static gsize chunk_bytes(const Store *store, guint words) {
  return ((gsize)(words + 1) * sizeof(guint32)) << store->chunk_shift;
}

/* Zeroes at the end change nothing. */
static guint32 hash_of(const guint32 *words, guint count) {
  guint64 hash = 0;
  while (count-- > 0)
    hash = hash_mix(hash, words[count]);
  return (guint32)(hash_mix(hash, 0) >> 32);
}

/* ---- Finding ---- */

static inline bool is_same(const guint32 *record, const guint32 *words, guint count) {
  guint32 difference = 0;
  for (guint i = 0; i < count; i++)
    difference |= record[i] ^ words[i];
  return difference == 0;
}

static inline guint32 number_in(const Slot *slot) {
  return atomic_load_explicit(&slot->number_plus_1, memory_order_acquire) - 1;
}

static inline void fill_slot(Slot *slot, guint32 hash, guint32 number) {
  slot->hash = hash;
  atomic_store_explicit(&slot->number_plus_1, number + 1, memory_order_release);
}

typedef struct {
  Slot *slot;
  guint32 number; /* that it held */
} Probe;

/* The slot of the packed state, or the free one where it belongs. */
static inline Probe probe(const Store *store, const guint32 *words, guint32 hash) {
  for (guint64 at = hash;; at++) {
    Slot *slot = &store->slots[at & (store->slot_count - 1)];
    const guint32 number = number_in(slot);
    if (number == NO_STATE ||
        (slot->hash == hash && is_same(record_of(store, number), words, store->words)))
      return (Probe){slot, number};
  }
}

void store_prefetch_slot(const Store *store, guint32 hash) {
  __builtin_prefetch(&store->slots[hash & (store->slot_count - 1)]);
}

void store_prefetch_state(const Store *store, guint32 hash) {
  for (guint64 at = hash;; at++) {
    const Slot *slot = &store->slots[at & (store->slot_count - 1)];
    const guint32 number = number_in(slot);
    if (number == NO_STATE)
      return;
    if (slot->hash == hash) {
      __builtin_prefetch(record_of(store, number));
      return;
    }
  }
}

guint32 store_find_packed(const Store *store, Packed packed) {
  g_assert(packed.count == store->words);
  return probe(store, packed.words, packed.hash).number;
}

guint32 store_find(Store *store, const gint32 *state) {
  if (!packing_pack(&store->packing, state, store->packed))
    return NO_STATE;
  return probe(store, store->packed, hash_of(store->packed, store->words)).number;
}

/* ---- Adding ---- */

static bool grow_table(Store *store) {
  const guint64 count = store->slot_count * 2;
  Slot *slots = count <= G_MAXUINT32 ? pages_try_new(count * sizeof(Slot)) : NULL;
  if (!slots)
    return false;
  for (guint64 i = 0; i < store->slot_count; i++) {
    const Slot *slot = &store->slots[i];
    if (number_in(slot) == NO_STATE)
      continue;
    guint64 at = slot->hash;
    while (number_in(&slots[at & (count - 1)]) != NO_STATE)
      at++;
    fill_slot(&slots[at & (count - 1)], slot->hash, number_in(slot));
  }
  g_free(store->slots);
  store->slots = slots;
  store->slot_count = count;
  return true;
}

/* Long records get words to spare, so that this stays rare. */
static void widen_records(Store *store) {
  const guint old = store->words;
  const guint words = store->packing.words + store->packing.words / 8;
  for (guint i = 0; i < store->chunks->len; i++) {
    g_autofree guint32 *from = store->chunks->pdata[i];
    guint32 *to = store->chunks->pdata[i] = pages_new(chunk_bytes(store, words));
    const guint32 before = MIN(i << store->chunk_shift, store->count);
    const gsize records = MIN(store->count - before, 1U << store->chunk_shift);
    for (gsize j = 0; j < records; j++) {
      memcpy(to + j * (words + 1), from + j * (old + 1), old * sizeof(guint32));
      to[j * (words + 1) + words] = from[j * (old + 1) + old];
    }
  }
  store->words = words;
  g_free(store->packed);
  store->packed = g_new0(guint32, words);
}

static void merge_chunks(Store *store) {
  const gsize bytes = chunk_bytes(store, store->words);
  GPtrArray *merged = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < store->chunks->len; i++) {
    const guint place = i % (1U << MERGING_SHIFT);
    if (place == 0)
      g_ptr_array_add(merged, pages_new(bytes << MERGING_SHIFT));
    memcpy((char *)merged->pdata[merged->len - 1] + place * bytes, store->chunks->pdata[i], bytes);
  }
  g_ptr_array_unref(store->chunks);
  store->chunks = merged;
  store->chunk_shift += MERGING_SHIFT;
}

static bool add_chunk(Store *store) {
  if (store->chunks->len == MANY_CHUNKS &&
      chunk_bytes(store, store->words) << MERGING_SHIFT <= LARGEST_MERGED)
    merge_chunks(store);
  void *chunk = pages_try_new(chunk_bytes(store, store->words));
  if (chunk)
    g_ptr_array_add(store->chunks, chunk);
  return chunk != NULL;
}

bool store_reserve(Store *store, guint count) {
  const guint64 total = (guint64)store->count + count;
  bool has_room = true;
  while (has_room && total > store->slot_count / 4 * 3)
    has_room = grow_table(store);
  while (has_room && total > (guint64)store->chunks->len << store->chunk_shift)
    has_room = add_chunk(store);
  store->room = MIN(store->slot_count / 4 * 3, (guint64)store->chunks->len << store->chunk_shift);
  return has_room;
}

static guint32 add(Store *store, const guint32 *words, guint32 hash, guint32 parent) {
  if (store->count >= store->room && !store_reserve(store, 1))
    return NO_STATE;
  const Probe found = probe(store, words, hash);
  if (found.number != NO_STATE)
    return found.number;
  guint32 *record = record_of(store, store->count);
  memcpy(record, words, store->words * sizeof(guint32));
  record[store->words] = parent;
  fill_slot(found.slot, hash, store->count);
  return store->count++;
}

guint32 store_add_packed(Store *store, Packed packed, guint32 parent) {
  if (packed.count == store->words)
    return add(store, packed.words, packed.hash, parent);
  memset(store->packed, 0, store->words * sizeof(guint32));
  memcpy(store->packed, packed.words, packed.count * sizeof(guint32));
  return add(store, store->packed, packed.hash, parent);
}

guint32 store_add(Store *store, const gint32 *state, guint32 parent, bool *is_new) {
  while (!packing_pack(&store->packing, state, store->packed)) {
    /* A value out of range would merge two states, and could hide a violation. */
    g_assert(store->may_grow);
    packing_grow(&store->packing, state);
    if (store->packing.words > store->words)
      widen_records(store);
  }
  const guint32 count = store->count;
  const guint32 number = add(store, store->packed, hash_of(store->packed, store->words), parent);
  *is_new = store->count > count;
  return number;
}

/* ---- Reading ---- */

bool store_pack_near(const Store *store, guint32 number, const gint32 *base,
                     const Successor *successor, Packed *packed) {
  memcpy(packed->words, record_of(store, number), store->words * sizeof(guint32));
  const bool fits =
      successor->touched.items
          ? packing_update(&store->packing, successor->touched, successor->state, packed->words)
          : packing_repack(&store->packing, base, successor->state, packed->words);
  packed->count = store->words;
  packed->hash = hash_of(packed->words, store->words);
  return fits;
}

void store_unpack(const Store *store, const guint32 *words, gint32 *state) {
  packing_unpack(&store->packing, words, state);
}

void store_get(const Store *store, guint32 number, gint32 *state) {
  store_unpack(store, record_of(store, number), state);
}

guint32 store_parent(const Store *store, guint32 number) {
  return record_of(store, number)[store->words];
}

guint32 store_count(const Store *store) { return store->count; }

guint store_words(const Store *store) { return store->words; }

guint64 store_bytes(const Store *store) {
  const bool grows_soon = store->count >= store->slot_count / 8 * 5;
  return (guint64)store->chunks->len * chunk_bytes(store, store->words) +
         store->slot_count * sizeof(Slot) * (grows_soon ? 3 : 1);
}
