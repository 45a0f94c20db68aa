/* A set of states, each packed into the bits that its values need. States are
 * numbered in the order in which they were added. Any number of threads may use
 * the functions that take a const Store while none uses the others. */
#ifndef HUGOC_ENGINES_EXPLORE_STORE_H
#define HUGOC_ENGINES_EXPLORE_STORE_H

#include "src/engines/explore/successor.h"

typedef struct Store Store;

#define NO_STATE G_MAXUINT32

/* For states of `width` integers, with these ranges. With NULL for the ranges no integer is
 * negative, and each gets more bits as it grows. */
Store *store_new(const Range *ranges, guint width);
void store_free(Store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Store, store_free)

/* The state's number. A new one remembers `parent`. NO_STATE if memory has run out. */
guint32 store_add(Store *store, const gint32 *state, guint32 parent, bool *is_new);
/* NO_STATE if it is not there. */
guint32 store_find(Store *store, const gint32 *state);
void store_get(const Store *store, guint32 number, gint32 *state);
guint32 store_parent(const Store *store, guint32 number);
guint32 store_count(const Store *store);
/* Including what its next growth will take. */
guint64 store_bytes(const Store *store);

/* ---- The same in stages, so that many states can wait for memory at once ---- */

/* It keeps its meaning while the store grows. */
typedef struct {
  guint32 *words;
  guint count; /* store_words() when it was packed */
  guint32 hash;
} Packed;

guint store_words(const Store *store);
/* Packs the state of a successor of `base`, the stored state `number`, and fills in the hash. False
 * if the store must grow first. */
bool store_pack_near(const Store *store, guint32 number, const gint32 *base,
                     const Successor *successor, Packed *packed);
void store_unpack(const Store *store, const guint32 *words, gint32 *state);
/* These only make a later search for that hash faster. The second follows the first. */
void store_prefetch_slot(const Store *store, guint32 hash);
void store_prefetch_state(const Store *store, guint32 hash);
guint32 store_find_packed(const Store *store, Packed packed);
/* Makes room, so that `count` calls of the next function may run while other threads look states
 * up. Those may or may not find the new ones. False if memory has run out. */
bool store_reserve(Store *store, guint count);
guint32 store_add_packed(Store *store, Packed packed, guint32 parent);

#endif
