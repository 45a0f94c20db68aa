#include "tests/random/tally.h"

Tally *tally_new(Arena *arena) {
  Tally *tally = ARENA_NEW(arena, Tally);
  *tally = (Tally){arena, arena_string_table(arena), .design = 1};
  return tally;
}

void tally_add(Tally *tally, const char *subject, const char *what, guint times) {
  if (times == 0)
    return;
  g_autofree char *name = g_strconcat(subject, ": ", what, NULL);
  Count *count = g_hash_table_lookup(tally->counts, name);
  if (!count) {
    count = ARENA_NEW(tally->arena, Count);
    count->name = arena_strdup(tally->arena, name);
    g_hash_table_insert(tally->counts, (char *)count->name, count);
  }
  count->times += times;
  count->designs += count->last_design != tally->design;
  count->last_design = tally->design;
}

guint tally_times(const Tally *tally, const char *subject, const char *what) {
  g_autofree char *name = g_strconcat(subject, ": ", what, NULL);
  const Count *count = g_hash_table_lookup(tally->counts, name);
  return count ? count->times : 0;
}

CountList tally_counts(const Tally *tally) {
  g_autoptr(GList) names =
      g_list_sort(g_hash_table_get_keys(tally->counts), (GCompareFunc)g_strcmp0);
  CountList counts = {0};
  for (const GList *name = names; name; name = name->next)
    LIST_PUSH(tally->arena, counts, g_hash_table_lookup(tally->counts, name->data));
  return counts;
}
