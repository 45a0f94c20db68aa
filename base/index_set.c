#include "base/index_set.h"

#include <stdlib.h>
#include <string.h>

static int compare_members(const void *first, const void *second) {
  const guint a = *(const guint *)first;
  const guint b = *(const guint *)second;
  return (a > b) - (a < b);
}

IndexSet set_of(Arena *arena, guint member) {
  guint *items = ARENA_NEW(arena, guint);
  *items = member;
  return (IndexSet){items, 1, 1};
}

IndexSet set_from(IndexList list) {
  if (list.len < 2)
    return list;
  qsort(list.items, list.len, sizeof(guint), compare_members);
  guint kept = 1;
  for (guint i = 1; i < list.len; i++) {
    if (list.items[i] != list.items[kept - 1])
      list.items[kept++] = list.items[i];
  }
  list.len = kept;
  return list;
}

void set_gather(Arena *arena, IndexList *list, IndexSet set) {
  FOR_EACH (const guint member, set) {
    LIST_PUSH(arena, *list, member);
  }
}

guint set_find(IndexSet set, guint member) {
  if (set.len == 0)
    return NO_INDEX;
  const guint *found = bsearch(&member, set.items, set.len, sizeof(guint), compare_members);
  return found ? (guint)(found - set.items) : NO_INDEX;
}

IndexSet set_union(Arena *arena, IndexSet a, IndexSet b) {
  if (a.len == 0 || b.len == 0)
    return a.len == 0 ? b : a;
  IndexList both = {0};
  set_gather(arena, &both, a);
  set_gather(arena, &both, b);
  return set_from(both);
}

static IndexSet filter(Arena *arena, IndexSet a, IndexSet b, bool in_b) {
  IndexSet kept = {0};
  FOR_EACH (const guint member, a) {
    if (set_has(b, member) == in_b)
      LIST_PUSH(arena, kept, member);
  }
  return kept;
}

IndexSet set_common(Arena *arena, IndexSet a, IndexSet b) { return filter(arena, a, b, true); }

IndexSet set_minus(Arena *arena, IndexSet a, IndexSet b) {
  return b.len == 0 ? a : filter(arena, a, b, false);
}

static guint hash_list(gconstpointer key) {
  const IndexList *list = key;
  guint hash = 0;
  FOR_EACH (const guint member, *list) {
    hash = (hash ^ (hash >> 15U) ^ (member + 1)) * 2654435761U;
  }
  return hash;
}

static gboolean same_list(gconstpointer first, gconstpointer second) {
  const IndexList *a = first;
  const IndexList *b = second;
  return a->len == b->len &&
         (a->len == 0 || memcmp(a->items, b->items, a->len * sizeof(guint)) == 0);
}

Catalogue catalogue_new(Arena *arena) {
  GHashTable *numbers = g_hash_table_new(hash_list, same_list);
  return (Catalogue){.arena = arena,
                     .numbers = arena_adopt(arena, numbers, (GDestroyNotify)g_hash_table_unref)};
}

guint catalogue_find(const Catalogue *catalogue, IndexList list) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(catalogue->numbers, &list)) - 1;
}

guint catalogue_number(Catalogue *catalogue, IndexList list) {
  const guint known = catalogue_find(catalogue, list);
  if (known != NO_INDEX)
    return known;
  IndexList *copy = ARENA_NEW(catalogue->arena, IndexList);
  *copy = (IndexList){ARENA_ARRAY(catalogue->arena, guint, list.len), list.len, list.len};
  if (list.len > 0)
    memcpy(copy->items, list.items, list.len * sizeof(guint));
  LIST_PUSH(catalogue->arena, catalogue->lists, *copy);
  g_hash_table_insert(catalogue->numbers, copy, GUINT_TO_POINTER(catalogue->lists.len));
  return catalogue->lists.len - 1;
}
