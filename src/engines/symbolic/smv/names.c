/* Makes names safe for SMV. */
#include "src/engines/symbolic/smv/names.h"

#include <stdbool.h>
#include <string.h>

enum { LONGEST_STEM = 80 };

static void free_string(gpointer string) { g_string_free(string, TRUE); }

SmvNames smv_names_new(Arena *arena) {
  const GDestroyNotify unref = (GDestroyNotify)g_hash_table_unref;
  const SmvNames names = {arena,
                          arena_adopt(arena, g_hash_table_new(g_str_hash, g_str_equal), unref),
                          arena_adopt(arena, g_hash_table_new(NULL, NULL), unref),
                          arena_adopt(arena, g_string_new(NULL), free_string)};
  /* nuXmv does reserve these. */
  static const char *const reserved[] = {"time_since", "time_until", "TIME_DOMAIN", "of_type"};
  for (guint i = 0; i < G_N_ELEMENTS(reserved); i++)
    g_hash_table_insert(names.taken, (gpointer)reserved[i], GUINT_TO_POINTER(1));
  return names;
}

/* The words of `text` joined by single underscores, beginning with a letter. */
static const char *stem_of(Arena *arena, const char *text) {
  g_autofree char *ascii = g_str_is_ascii(text) ? NULL : g_str_to_ascii(text, "C");
  g_autoptr(GString) stem = g_string_new(NULL);
  bool is_apart = false;
  for (const char *at = ascii ? ascii : text; *at && stem->len < LONGEST_STEM; at++) {
    if (stem->len > 0 && g_str_has_prefix(at, " -> "))
      g_string_append(stem, "_to");
    if (g_ascii_isalnum(*at)) {
      if (is_apart && stem->len > 0)
        g_string_append_c(stem, '_');
      g_string_append_c(stem, *at);
    }
    is_apart = !g_ascii_isalnum(*at);
  }
  if (!g_ascii_isalpha(stem->str[0]))
    g_string_prepend_c(stem, 'n');
  return arena_strdup(arena, stem->str);
}

/* `taken` maps each name to the last number that was tried after it. */
static const char *claim(Arena *arena, GHashTable *taken, const char *stem) {
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(taken, stem));
  const char *name = stem;
  while (g_hash_table_contains(taken, name))
    name = arena_printf(arena, "%s_%u", stem, ++number);
  g_hash_table_insert(taken, (gpointer)name, GUINT_TO_POINTER(1));
  if (name != stem)
    g_hash_table_insert(taken, (gpointer)stem, GUINT_TO_POINTER(number));
  return name;
}

static void explain(SmvNames *names, const char *identifier, const char *text) {
  bool is_plain = strlen(text) <= LONGEST_STEM;
  for (const char *at = text; *at; at++)
    is_plain = is_plain && (g_ascii_isalnum(*at) || strchr("_ .->", *at));
  if (is_plain)
    return;
  g_string_append_printf(names->legend, "-- %s: ", identifier);
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
    const gunichar character = g_utf8_get_char(at);
    g_string_append_unichar(names->legend, g_unichar_isprint(character) ? character : ' ');
  }
  g_string_append_c(names->legend, '\n');
}

const char *smv_identifier(SmvNames *names, const char *text) {
  const char *stem = stem_of(names->arena, text);
  if (!strchr(stem, '_'))
    stem = arena_printf(names->arena, "the_%s", stem);
  const char *identifier = claim(names->arena, names->taken, stem);
  explain(names, identifier, text);
  return identifier;
}

const char *const *smv_values(SmvNames *names, StringList texts) {
  const char **values = g_hash_table_lookup(names->values, texts.items);
  if (values)
    return values;
  values = ARENA_ARRAY(names->arena, const char *, texts.len);
  g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < texts.len; i++) {
    const char *text = texts.items[i] && *texts.items[i] ? texts.items[i] : "none";
    values[i] =
        arena_printf(names->arena, "%s_", claim(names->arena, taken, stem_of(names->arena, text)));
    explain(names, values[i], text);
  }
  g_hash_table_insert(names->values, texts.items, values);
  return values;
}
