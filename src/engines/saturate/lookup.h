/* The hash tables of a saturation, and the room in time and memory that they share. */
#ifndef HUGOC_ENGINES_SATURATE_LOOKUP_H
#define HUGOC_ENGINES_SATURATE_LOOKUP_H

#include "base/budget.h"
#include "base/index_set.h"

/* Once `pacer.stopped` is set, every operation ends soon, with a result that means nothing. */
typedef struct {
  Arena *arena;
  Pacer pacer;
  guint64 bytes, limit; /* 0 for no limit */
} Room;

void room_charge(Room *room, guint64 bytes);

/* A list in an arena keeps its old storage, so an item may take four times its size. */
#define ROOM_PUSH(room, list, item)                                                                \
  (room_charge(room, 3 * sizeof *(list).items), LIST_PUSH((room)->arena, list, item))

/* Remembers a number for a pair of numbers. It lives in the room's arena. */
typedef struct Memo Memo;

Memo *memo_new(Room *room);
/* NO_INDEX if it has none. */
guint memo_get(const Memo *memo, guint a, guint b);
/* Returns `value`. */
guint memo_set(Memo *memo, guint a, guint b, guint value);

/* Numbers rows of integers from 0, in the order in which they are met. It is a Catalogue for tens
 * of millions of rows, which pays for them. It lives in the room's arena. */
typedef struct Rows Rows;

typedef struct {
  const guint *items; /* they never move */
  guint len;
} Row;

#define ROW(...)                                                                                   \
  ((Row){(const guint[]){__VA_ARGS__}, sizeof((guint[]){__VA_ARGS__}) / sizeof(guint)})
#define ROW_OF(list) ((Row){(list).items, (list).len})

Rows *rows_new(Room *room);
guint rows_number(Rows *rows, Row row);
Row rows_get(const Rows *rows, guint number);
guint rows_count(const Rows *rows);

#endif
