/* Looks names up, and finds the one that a misspelt name was meant to be. */
#include "base/names.h"

#include <string.h>

enum {
  SHORTEST_WITH_ONE_SLIP = 4,
  SHORTEST_WITH_TWO_SLIPS = 9,
  /* Suggestions stop here, so that many unknown names do not take quadratic time. */
  MAX_COMPARISONS = 2000000,
};

typedef struct {
  const void *scope;
  const char *name;
  ElementList elements;
} Entry;

struct Names {
  Arena *arena;
  GHashTable *entries;
  GHashTable *scopes; /* scope -> StringList */
  guint comparisons;
};

static guint hash_entry(const void *key) {
  const Entry *entry = key;
  /* Neighbouring scopes and numbered names both differ in their low bits only. */
  return g_str_hash(entry->name) + g_direct_hash(entry->scope) * 2654435761U;
}

static gboolean equal_entries(const void *first, const void *second) {
  const Entry *a = first;
  const Entry *b = second;
  return a->scope == b->scope && g_str_equal(a->name, b->name);
}

Names *names_new(Arena *arena) {
  Names *names = ARENA_NEW(arena, Names);
  names->arena = arena;
  names->entries = arena_adopt(arena, g_hash_table_new(hash_entry, equal_entries),
                               (GDestroyNotify)g_hash_table_unref);
  names->scopes = arena_table(arena);
  return names;
}

static Entry *find_entry(const Names *names, const void *scope, const char *name) {
  const Entry key = {.scope = scope, .name = name};
  return name ? g_hash_table_lookup(names->entries, &key) : NULL;
}

void names_add(Names *names, const void *scope, const char *name, void *element) {
  if (!name)
    return;
  Entry *entry = find_entry(names, scope, name);
  if (!entry) {
    entry = ARENA_NEW(names->arena, Entry);
    *entry = (Entry){.scope = scope, .name = name};
    g_hash_table_add(names->entries, entry);
    StringList *known = g_hash_table_lookup(names->scopes, scope);
    if (!known) {
      known = ARENA_NEW(names->arena, StringList);
      g_hash_table_insert(names->scopes, (void *)scope, known);
    }
    LIST_PUSH(names->arena, *known, name);
  }
  if (entry->elements.len == 0 || LIST_LAST(entry->elements) != element)
    LIST_PUSH(names->arena, entry->elements, element);
}

const ElementList *names_all(const Names *names, const void *scope, const char *name) {
  static const ElementList none = {0};
  const Entry *entry = find_entry(names, scope, name);
  return entry ? &entry->elements : &none;
}

void *names_find(const Names *names, const void *scope, const char *name) {
  const ElementList *all = names_all(names, scope, name);
  return all->len > 0 ? all->items[0] : NULL;
}

void *names_only(const Names *names, const void *scope, const char *name) {
  const ElementList *all = names_all(names, scope, name);
  return all->len == 1 ? all->items[0] : NULL;
}

const char *names_suggest(Names *names, const void *scope, const char *name) {
  const StringList *known = g_hash_table_lookup(names->scopes, scope);
  if (!known || !name || names->comparisons > MAX_COMPARISONS)
    return NULL;
  names->comparisons += known->len;
  FOR_EACH (const char *candidate, *known) {
    if (is_near_miss(name, candidate))
      return candidate;
  }
  return NULL;
}

static bool same_letter(char a, char b) { return g_ascii_tolower(a) == g_ascii_tolower(b); }

/* A slip drops, adds or changes a letter, or swaps two. Digits never slip:
 * `guard1` and `guard2` are two names. */
static bool within_slips(const char *a, const char *b, guint slips) {
  while (*a && same_letter(*a, *b)) {
    a++;
    b++;
  }
  if (!*a && !*b)
    return true;
  if (slips == 0)
    return false;
  const bool a_slips = *a && !g_ascii_isdigit(*a);
  const bool b_slips = *b && !g_ascii_isdigit(*b);
  if ((a_slips && within_slips(a + 1, b, slips - 1)) ||
      (b_slips && within_slips(a, b + 1, slips - 1)))
    return true;
  if (!a_slips || !b_slips)
    return false;
  return within_slips(a + 1, b + 1, slips - 1) ||
         (same_letter(a[0], b[1]) && same_letter(a[1], b[0]) &&
          within_slips(a + 2, b + 2, slips - 1));
}

/* As in `connect` and `reconnect`, `request` and `requestId`, or `doorA` and `doorB`. */
static bool differ_on_purpose(const char *a, const char *b) {
  const gsize length = strlen(a);
  const gsize other_length = strlen(b);
  if (length == other_length)
    return length > 1 && strncmp(a, b, length - 1) == 0 && g_ascii_isupper(a[length - 1]) &&
           g_ascii_isupper(b[length - 1]) && !g_ascii_isupper(a[length - 2]);
  const char *longer = length > other_length ? a : b;
  const char *shorter = length > other_length ? b : a;
  const gsize stem = strlen(shorter);
  return strlen(longer) == stem + 2 && (g_ascii_strcasecmp(longer + 2, shorter) == 0 ||
                                        g_ascii_strncasecmp(longer, shorter, stem) == 0);
}

bool is_near_miss(const char *written, const char *declared) {
  const glong length = MAX(g_utf8_strlen(written, -1), g_utf8_strlen(declared, -1));
  const guint slips = (length >= SHORTEST_WITH_ONE_SLIP) + (length >= SHORTEST_WITH_TWO_SLIPS);
  return length > 1 && !g_str_equal(written, declared) && within_slips(written, declared, slips) &&
         !differ_on_purpose(written, declared);
}

const char *tidy_name(Arena *arena, const char *name) {
  if (!name)
    return NULL;
  char *tidy = arena_alloc(arena, strlen(name) + 1);
  gsize length = 0;
  for (const char *at = name; *at; at++) {
    if (!g_ascii_isspace(*at))
      tidy[length++] = *at;
    else if (length > 0 && at[1] && !g_ascii_isspace(at[1]))
      tidy[length++] = ' ';
  }
  return length > 0 ? tidy : NULL;
}
