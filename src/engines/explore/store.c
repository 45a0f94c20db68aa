#include "src/engines/explore/store.h"

#include <string.h>

enum { CHUNK_BYTES = 16 * 1024, FIRST_SLOTS = 256, WORD_BITS = 32 };

/* Where one integer of a state lies in its packed form. No field straddles two words. */
typedef struct {
  guint position, word, shift;
  guint32 min, span;
} Field;

/* The hash is kept so that neither probing nor growing has to read the states. */
typedef struct {
  guint32 hash, number_plus_1;
} Slot;

struct Store {
  Field *fields;
  guint field_count, width;
  gint32 *constants;
  guint words;       /* of a packed state; its parent follows it */
  guint chunk_shift; /* a chunk holds 2^chunk_shift states */
  GPtrArray *chunks;
  Slot *slots;
  guint64 slot_count;
  guint32 count;
  guint32 *packed;
};

Store *store_new(const Range *ranges, guint width) {
  Store *store = g_new0(Store, 1);
  store->width = width;
  store->fields = g_new(Field, width);
  store->constants = g_new(gint32, width);
  guint used = 0;
  for (guint i = 0; i < width; i++) {
    store->constants[i] = ranges[i].min;
    const guint32 span = (guint32)ranges[i].max - (guint32)ranges[i].min;
    if (span == 0)
      continue;
    if (used + g_bit_storage(span) > WORD_BITS) {
      store->words++;
      used = 0;
    }
    store->fields[store->field_count++] =
        (Field){i, store->words, used, (guint32)ranges[i].min, span};
    used += g_bit_storage(span);
  }
  store->words++;
  store->chunk_shift = g_bit_storage(CHUNK_BYTES / sizeof(guint32) / (store->words + 1)) - 1;
  store->chunks = g_ptr_array_new_with_free_func(g_free);
  store->slot_count = FIRST_SLOTS;
  store->slots = g_new0(Slot, FIRST_SLOTS);
  store->packed = g_new(guint32, store->words);
  return store;
}

void store_free(Store *store) {
  if (!store)
    return;
  g_ptr_array_unref(store->chunks);
  g_free(store->fields);
  g_free(store->constants);
  g_free(store->slots);
  g_free(store->packed);
  g_free(store);
}

static guint32 *record_of(const Store *store, guint32 number) {
  guint32 *chunk = store->chunks->pdata[number >> store->chunk_shift];
  return chunk + (gsize)(number & ((1U << store->chunk_shift) - 1)) * (store->words + 1);
}

/* Fills `store->packed`, and returns its hash. */
static guint32 pack(Store *store, const gint32 *state) {
  const Field *field = store->fields;
  const Field *end = field + store->field_count;
  guint64 hash = 0;
  bool is_in_range = true;
  for (guint word = 0; word < store->words; word++) {
    guint32 bits = 0;
    for (; field < end && field->word == word; field++) {
      const guint32 offset = (guint32)state[field->position] - field->min;
      is_in_range &= offset <= field->span;
      bits |= offset << field->shift;
    }
    store->packed[word] = bits;
    hash = (hash ^ bits) * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
    hash ^= hash >> 29;
  }
  /* A value out of range would merge two states, and could hide a violation. */
  g_assert(is_in_range);
  return (guint32)(hash * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15) >> WORD_BITS);
}

/* The slot of the packed state, or the free one where it belongs. */
static Slot *probe(const Store *store, guint32 hash) {
  for (guint64 at = hash;; at++) {
    Slot *slot = &store->slots[at & (store->slot_count - 1)];
    if (slot->number_plus_1 == 0 ||
        (slot->hash == hash && memcmp(record_of(store, slot->number_plus_1 - 1), store->packed,
                                      store->words * sizeof(guint32)) == 0))
      return slot;
  }
}

static bool grow_table(Store *store) {
  const guint64 count = store->slot_count * 2;
  Slot *slots = count <= G_MAXUINT32 ? g_try_new0(Slot, count) : NULL;
  if (!slots)
    return false;
  for (guint64 i = 0; i < store->slot_count; i++) {
    const Slot slot = store->slots[i];
    guint64 at = slot.hash;
    while (slot.number_plus_1 != 0 && slots[at & (count - 1)].number_plus_1 != 0)
      at++;
    if (slot.number_plus_1 != 0)
      slots[at & (count - 1)] = slot;
  }
  g_free(store->slots);
  store->slots = slots;
  store->slot_count = count;
  return true;
}

static gsize chunk_bytes(const Store *store) {
  return ((gsize)(store->words + 1) * sizeof(guint32)) << store->chunk_shift;
}

guint32 store_add(Store *store, const gint32 *state, guint32 parent, bool *is_new) {
  *is_new = false;
  if (store->count >= store->slot_count / 4 * 3 && !grow_table(store))
    return NO_STATE;
  const guint32 hash = pack(store, state);
  Slot *slot = probe(store, hash);
  if (slot->number_plus_1 != 0)
    return slot->number_plus_1 - 1;
  if (store->count >> store->chunk_shift == store->chunks->len) {
    void *chunk = g_try_malloc(chunk_bytes(store));
    if (!chunk)
      return NO_STATE;
    g_ptr_array_add(store->chunks, chunk);
  }
  guint32 *record = record_of(store, store->count);
  memcpy(record, store->packed, store->words * sizeof(guint32));
  record[store->words] = parent;
  *slot = (Slot){hash, ++store->count};
  *is_new = true;
  return store->count - 1;
}

guint32 store_find(Store *store, const gint32 *state) {
  return probe(store, pack(store, state))->number_plus_1 - 1;
}

void store_get(const Store *store, guint32 number, gint32 *state) {
  const guint32 *record = record_of(store, number);
  memcpy(state, store->constants, store->width * sizeof *state);
  for (const Field *field = store->fields; field < store->fields + store->field_count; field++) {
    const guint32 mask = G_MAXUINT32 >> __builtin_clz(field->span);
    state[field->position] = (gint32)((record[field->word] >> field->shift & mask) + field->min);
  }
}

guint32 store_parent(const Store *store, guint32 number) {
  return record_of(store, number)[store->words];
}

guint32 store_count(const Store *store) { return store->count; }

guint64 store_bytes(const Store *store) {
  const bool grows_soon = store->count >= store->slot_count / 8 * 5;
  return (guint64)store->chunks->len * chunk_bytes(store) +
         store->slot_count * sizeof(Slot) * (grows_soon ? 3 : 1);
}
