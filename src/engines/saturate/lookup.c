/* Open addressing by the high bits of a hash, so that a table is doubled in one sweep. */
#include "src/engines/saturate/lookup.h"

#include "base/pages.h"

#include <string.h>

enum { FIRST_BITS = 4, LAST_BITS = 31 };

#define GOLDEN G_GUINT64_CONSTANT(0x9E3779B97F4A7C15)

void room_charge(Room *room, guint64 bytes) {
  room->bytes += bytes;
  if (room->limit != 0 && room->bytes > room->limit && !room->pacer.stopped)
    room->pacer.stopped = "the memory limit was reached";
}

/* A place is free while `value` is 0. */
typedef struct {
  guint a, b, value;
} Entry;

struct Memo {
  Room *room;
  Entry *entries;
  guint bits, count;
};

static guint64 mix(guint64 hash) {
  hash *= GOLDEN;
  return (hash ^ (hash >> 32U)) * GOLDEN;
}

static gsize home_of(const Memo *memo, guint a, guint b) {
  return mix(((guint64)a << 32U) | b) >> (64 - memo->bits);
}

static gsize size_of(const Memo *memo) { return (gsize)1 << memo->bits; }

static Entry *place_of(const Memo *memo, guint a, guint b) {
  for (gsize at = home_of(memo, a, b);; at = (at + 1) & (size_of(memo) - 1)) {
    Entry *entry = &memo->entries[at];
    if (entry->value == 0 || (entry->a == a && entry->b == b))
      return entry;
  }
}

static void memo_clear(gpointer memo) { g_free(((Memo *)memo)->entries); }

Memo *memo_new(Room *room) {
  Memo *memo = ARENA_NEW(room->arena, Memo);
  *memo = (Memo){room, g_new0(Entry, 1U << FIRST_BITS), FIRST_BITS, 0};
  room_charge(room, size_of(memo) * sizeof(Entry));
  return arena_adopt(room->arena, memo, memo_clear);
}

/* A search that has been stopped adds little more, which fits without growing. */
static void grow(Memo *memo) {
  Room *room = memo->room;
  const Memo old = *memo;
  const bool is_urgent = old.count >= size_of(&old) / 8 * 7;
  if (room->pacer.stopped && !is_urgent)
    return;
  room_charge(room, 2 * size_of(&old) * sizeof(Entry));
  if (room->pacer.stopped && !is_urgent)
    return;
  Entry *entries = old.bits < LAST_BITS ? pages_try_new(2 * size_of(&old) * sizeof(Entry)) : NULL;
  if (!entries) {
    room->pacer.stopped = "memory ran out";
    return;
  }
  memo->entries = entries;
  memo->bits++;
  for (gsize i = 0; i < size_of(&old); i++) {
    if (old.entries[i].value != 0)
      *place_of(memo, old.entries[i].a, old.entries[i].b) = old.entries[i];
    if (i % G_MAXUINT16 == G_MAXUINT16 - 1 && !is_urgent && pacer_must_stop(&room->pacer)) {
      g_free(entries);
      *memo = old;
      return;
    }
  }
  g_free(old.entries);
  room->bytes -= size_of(&old) * sizeof(Entry);
}

guint memo_get(const Memo *memo, guint a, guint b) { return place_of(memo, a, b)->value - 1; }

guint memo_set(Memo *memo, guint a, guint b, guint value) {
  Entry *entry = place_of(memo, a, b);
  memo->count += entry->value == 0;
  *entry = (Entry){a, b, value + 1};
  if (memo->count > size_of(memo) / 8 * 5)
    grow(memo);
  return value;
}

struct Rows {
  Room *room;
  Memo *numbers;   /* by hash, and by how many earlier rows have that hash */
  GPtrArray *rows; /* each is its length, then its items */
};

Rows *rows_new(Room *room) {
  Rows *rows = ARENA_NEW(room->arena, Rows);
  *rows = (Rows){room, memo_new(room),
                 arena_adopt(room->arena, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref)};
  return rows;
}

Row rows_get(const Rows *rows, guint number) {
  const guint *stored = rows->rows->pdata[number];
  return (Row){stored + 1, stored[0]};
}

guint rows_count(const Rows *rows) { return rows->rows->len; }

guint rows_number(Rows *rows, Row row) {
  guint64 hash = row.len;
  FOR_EACH (guint item, row) {
    hash = (hash ^ (hash >> 29U) ^ item) * GOLDEN + 1;
  }
  const guint key = (guint)(mix(hash) >> 32U);
  guint rivals = 0;
  for (guint number = 0; (number = memo_get(rows->numbers, key, rivals)) != NO_INDEX; rivals++) {
    const Row known = rows_get(rows, number);
    if (known.len == row.len &&
        (row.len == 0 || memcmp(known.items, row.items, row.len * sizeof(guint)) == 0))
      return number;
  }
  guint *stored = ARENA_ARRAY(rows->room->arena, guint, row.len + 1);
  stored[0] = row.len;
  if (row.len > 0)
    memcpy(stored + 1, row.items, row.len * sizeof(guint));
  g_ptr_array_add(rows->rows, stored);
  room_charge(rows->room, (row.len + 4) * sizeof(guint) + 2 * sizeof stored);
  return memo_set(rows->numbers, key, rivals, rows->rows->len - 1);
}
