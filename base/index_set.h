/* Sets of numbers, as ascending lists. They are never changed, so they are shared freely. */
#ifndef HUGOC_BASE_INDEX_SET_H
#define HUGOC_BASE_INDEX_SET_H

#include "base/arena.h"

#include <stdbool.h>

#define NO_INDEX G_MAXUINT

typedef IndexList IndexSet;

IndexSet set_of(Arena *arena, guint member);
/* Sorts `list` in place and drops its repeats. */
IndexSet set_from(IndexList list);
/* Appends the members of `set`, for a later set_from(). */
void set_gather(Arena *arena, IndexList *list, IndexSet set);

/* The position of `member`, or NO_INDEX. */
guint set_find(IndexSet set, guint member);
static inline bool set_has(IndexSet set, guint member) { return set_find(set, member) != NO_INDEX; }

IndexSet set_union(Arena *arena, IndexSet a, IndexSet b);
IndexSet set_common(Arena *arena, IndexSet a, IndexSet b);
IndexSet set_minus(Arena *arena, IndexSet a, IndexSet b);

/* Numbers lists from 0 in the order in which they are first met. */
typedef struct {
  Arena *arena;
  GHashTable *numbers;
  LIST(IndexList) lists;
} Catalogue;

Catalogue catalogue_new(Arena *arena);
/* A new list is copied. */
guint catalogue_number(Catalogue *catalogue, IndexList list);
/* NO_INDEX for a list that was never met. */
guint catalogue_find(const Catalogue *catalogue, IndexList list);

#endif
