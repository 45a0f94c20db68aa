#include "src/play/log/names.h"

#include "src/play/log/created.h"

enum { FIRST_SWEEP = 32 };

typedef struct {
  char *text; /* NULL if the number is free */
  guint64 last_use;
  bool is_held;
} GivenName;

struct GivenNames {
  Arena *arena;
  LIST(GivenName) all; /* by number */
  GHashTable *numbers; /* by text, which it owns */
  IndexList free;
  guint64 uses;
  guint sweep_at;
};

GivenNames *given_names_new(Arena *arena) {
  GivenNames *names = ARENA_NEW(arena, GivenNames);
  *names = (GivenNames){.arena = arena, .sweep_at = FIRST_SWEEP};
  names->numbers = arena_adopt(arena, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                               (GDestroyNotify)g_hash_table_unref);
  while (names->all.len < FIRST_NAME)
    LIST_PUSH(arena, names->all, (GivenName){0});
  return names;
}

gint32 given_name_number(GivenNames *names, const char *text) {
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(names->numbers, text));
  if (number == 0) {
    if (names->free.len == 0)
      LIST_PUSH(names->arena, names->all, (GivenName){0});
    number = names->free.len > 0 ? names->free.items[--names->free.len] : names->all.len - 1;
    names->all.items[number].text = g_strdup(text);
    g_hash_table_insert(names->numbers, names->all.items[number].text, GUINT_TO_POINTER(number));
  }
  names->all.items[number].last_use = ++names->uses;
  return (gint32)number;
}

const char *given_name_text(const GivenNames *names, gint32 number) {
  return names->all.items[number].text;
}

guint64 given_name_last_use(const GivenNames *names, gint32 number) {
  return names->all.items[number].last_use;
}

gint32 given_names_end(const GivenNames *names) { return (gint32)names->all.len; }

void given_names_sweep(GivenNames *names, Desk *desk, const Circle *circle) {
  if (g_hash_table_size(names->numbers) < names->sweep_at)
    return;
  for (guint i = 0; i < state_set_count(&circle->states); i++) {
    desk_load(desk, circle->members, state_set_get(&circle->states, i));
    FOR_EACH (guint member, circle->members)
      names->all.items[created_name(desk, member)].is_held = true;
  }
  for (guint i = FIRST_NAME; i < names->all.len; i++) {
    GivenName *name = &names->all.items[i];
    if (name->text && !name->is_held) {
      g_hash_table_remove(names->numbers, g_steal_pointer(&name->text));
      LIST_PUSH(names->arena, names->free, i);
    }
    name->is_held = false;
  }
  names->sweep_at = FIRST_SWEEP + 2 * g_hash_table_size(names->numbers);
}
