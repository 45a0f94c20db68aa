#include "src/report/fold.h"

#include "src/export/words.h"

enum { FEWEST_FOLDED = 3, MOST_PLACES = 12 };

static const char *topic_of(const Diagnostic *diagnostic) {
  return diagnostic->severity == SEVERITY_WARNING ? diagnostic->topic : NULL;
}

static guint number_for(GHashTable *table, const char *topic) {
  return topic ? GPOINTER_TO_UINT(g_hash_table_lookup(table, topic)) : 0;
}

FoldList fold_diagnostics(Arena *arena, const Diagnostic *const *diagnostics, guint count) {
  GHashTable *sizes = arena_string_table(arena);
  for (guint i = 0; i < count; i++) {
    const char *topic = topic_of(diagnostics[i]);
    if (topic)
      g_hash_table_insert(sizes, (char *)topic, GUINT_TO_POINTER(number_for(sizes, topic) + 1));
  }
  FoldList folds = {0};
  GHashTable *positions = arena_string_table(arena); /* in `folds`, from 1 */
  for (guint i = 0; i < count; i++) {
    const char *topic = topic_of(diagnostics[i]);
    const guint position = number_for(positions, topic);
    if (position > 0 && position <= folds.len) {
      LIST_PUSH(arena, folds.items[position - 1].others, diagnostics[i]);
      continue;
    }
    LIST_PUSH(arena, folds, (Fold){.first = diagnostics[i]});
    if (number_for(sizes, topic) >= FEWEST_FOLDED)
      g_hash_table_insert(positions, (char *)topic, GUINT_TO_POINTER(folds.len));
  }
  return folds;
}

const char *fold_others_in_words(Arena *arena, const Fold *fold) {
  if (fold->others.len == 0)
    return NULL;
  StringList places = {0};
  Place last = {0};
  FOR_EACH (const Diagnostic *other, fold->others) {
    const Place place = other->place;
    const bool is_same_file = g_strcmp0(place.file, last.file) == 0;
    if (!place.file || (is_same_file && place.line == last.line))
      continue;
    if (places.len == MOST_PLACES) {
      LIST_PUSH(arena, places, "...");
      break;
    }
    LIST_PUSH(arena, places,
              is_same_file && place.line > 0 && last.line > 0
                  ? arena_printf(arena, "%u", place.line)
                  : words_for_place(arena, place));
    last = place;
  }
  return arena_printf(arena, "and %s more like it%s%s", words_for_number(arena, fold->others.len),
                      places.len > 0 ? ", at " : "", string_list_join(arena, places, ", "));
}
