#include "src/play/core/state_set.h"

#include <string.h>

enum { FEWEST_SLOTS = 8 };

void words_append(Arena *arena, Words *words, const gint32 *more, guint count) {
  if (count == 0)
    return;
  if (words->len + count > words->capacity) {
    words->capacity = 2 * (words->len + count);
    gint32 *items = ARENA_ARRAY(arena, gint32, words->capacity);
    if (words->len > 0)
      memcpy(items, words->items, words->len * sizeof *items);
    words->items = items;
  }
  memcpy(words->items + words->len, more, count * sizeof *more);
  words->len += count;
}

guint64 state_hash(const gint32 *words, guint count) {
  const guint64 odd = G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
  guint64 hash = count;
  for (guint i = 0; i < count; i += 2) {
    const guint64 high = i + 1 < count ? (guint32)words[i + 1] : 0;
    hash = (hash ^ (guint32)words[i] ^ high << 32) * odd;
    hash ^= hash >> 29;
  }
  return hash;
}

void words_remove(Words *words, guint first, guint count) {
  words->len -= count;
  memmove(words->items + first, words->items + first + count,
          (words->len - first) * sizeof *words->items);
}

static guint next_slot(const StateSet *set, guint slot) {
  return (slot + 1) & (set->slot_count - 1);
}

static void double_slots(StateSet *set) {
  set->slot_count = MAX(2 * set->slot_count, (guint)FEWEST_SLOTS);
  set->slots = ARENA_ARRAY(set->arena, guint, set->slot_count);
  for (guint i = 0; i < set->entries.len; i++) {
    StateEntry *entry = &set->entries.items[i];
    entry->slot = entry->hash & (set->slot_count - 1);
    while (set->slots[entry->slot] != 0)
      entry->slot = next_slot(set, entry->slot);
    set->slots[entry->slot] = i + 1;
  }
}

guint state_set_number(StateSet *set, Words state) {
  if (2 * set->entries.len >= set->slot_count)
    double_slots(set);
  const guint32 hash = (guint32)state_hash(state.items, state.len);
  guint slot = hash & (set->slot_count - 1);
  for (; set->slots[slot] != 0; slot = next_slot(set, slot)) {
    const StateEntry *entry = &set->entries.items[set->slots[slot] - 1];
    if (entry->hash == hash && entry->length == state.len &&
        memcmp(set->words.items + entry->start, state.items, state.len * sizeof *state.items) == 0)
      return set->slots[slot] - 1;
  }
  LIST_PUSH(set->arena, set->entries, ((StateEntry){set->words.len, state.len, slot, hash}));
  set->slots[slot] = set->entries.len;
  words_append(set->arena, &set->words, state.items, state.len);
  return set->entries.len - 1;
}

bool state_set_add(StateSet *set, Words state) {
  const guint count = state_set_count(set);
  return state_set_number(set, state) == count;
}

void state_set_empty(StateSet *set) {
  for (guint i = 0; i < set->entries.len; i++)
    set->slots[set->entries.items[i].slot] = 0;
  set->entries.len = set->words.len = 0;
}
