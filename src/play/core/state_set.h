/* A set of states of any lengths, numbered in the order in which they were added. It is cheap to
 * empty and fill again. */
#ifndef HUGOC_PLAY_CORE_STATE_SET_H
#define HUGOC_PLAY_CORE_STATE_SET_H

#include "base/arena.h"

#include <stdbool.h>

typedef LIST(gint32) Words;

void words_append(Arena *arena, Words *words, const gint32 *more, guint count);
void words_remove(Words *words, guint first, guint count);

typedef struct {
  guint start, length, slot;
  guint32 hash;
} StateEntry;

/* Set it up with zeroes and `arena`. */
typedef struct {
  Arena *arena;
  Words words;
  LIST(StateEntry) entries;
  guint *slots; /* an entry's number plus 1, or 0 */
  guint slot_count;
} StateSet;

/* False if it was there already. `state` must not point into the set. */
bool state_set_add(StateSet *set, Words state);
/* Adds it likewise, and returns its number. */
guint state_set_number(StateSet *set, Words state);
void state_set_empty(StateSet *set);

static inline guint state_set_count(const StateSet *set) { return set->entries.len; }

/* Valid until the next state is added. */
static inline Words state_set_get(const StateSet *set, guint number) {
  const StateEntry *entry = &set->entries.items[number];
  return (Words){set->words.items + entry->start, entry->length, entry->length};
}

guint64 state_hash(const gint32 *words, guint count);

#endif
