/* Numbers sequences of integers from 0, in the order in which they are first met. Any number of
 * threads may read it while none adds. */
#ifndef HUGOC_ENGINES_TABLES_TUPLES_H
#define HUGOC_ENGINES_TABLES_TUPLES_H

#include <glib.h>

#define NO_TUPLE G_MAXUINT32

typedef struct {
  const gint32 *items;
  guint len;
} Tuple;

typedef struct {
  guint32 hash, number_plus_1;
} TupleSlot;

/* Zeroes are an empty one. */
typedef struct {
  guint32 count;
  gint32 *items;
  gsize *starts; /* of each tuple in `items`, and of the next to come */
  gsize item_room, start_room, slot_count;
  TupleSlot *slots;
} Tuples;

void tuples_clear(Tuples *tuples);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tuples, tuples_clear)

/* A new tuple is copied, and must not point into `tuples`. */
guint32 tuples_number(Tuples *tuples, Tuple tuple);
/* NO_TUPLE for one that was never met. */
guint32 tuples_find(const Tuples *tuples, Tuple tuple);
guint64 tuples_bytes(const Tuples *tuples);

/* Valid until a tuple is added. */
static inline Tuple tuples_get(const Tuples *tuples, guint32 number) {
  const gsize *start = &tuples->starts[number];
  return (Tuple){tuples->items + start[0], (guint)(start[1] - start[0])};
}

static inline guint64 hash_mix(guint64 hash, guint64 value) {
  hash = (hash ^ value) * G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
  return hash ^ hash >> 29;
}

#endif
