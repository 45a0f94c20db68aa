#include "base/arena.h"

#include "base/pages.h"

#include <stddef.h>
#include <string.h>

/* Chunks double in size, so that a small arena touches little memory. */
enum { FIRST_CHUNK_SIZE = 2048, CHUNK_SIZE = 32 * 1024 };
/* After so many, a huge page that is half used is little waste. */
enum { MANY_CHUNKS = 256 };

typedef struct Adopted {
  void *value;
  GDestroyNotify destroy;
  struct Adopted *next;
} Adopted;

struct Arena {
  GPtrArray *chunks;
  char *next;
  gsize left, chunk_size;
  Adopted *adopted;
};

Arena *arena_new(void) {
  Arena *arena = g_new0(Arena, 1);
  arena->chunks = g_ptr_array_new_with_free_func(g_free);
  return arena;
}

void arena_free(Arena *arena) {
  if (!arena)
    return;
  for (const Adopted *adopted = arena->adopted; adopted; adopted = adopted->next)
    adopted->destroy(adopted->value);
  g_ptr_array_unref(arena->chunks);
  g_free(arena);
}

static void *new_chunk(Arena *arena, gsize size) {
  void *chunk = size == HUGE_PAGE ? pages_new(size) : g_malloc0(size);
  g_ptr_array_add(arena->chunks, chunk);
  return chunk;
}

void *arena_alloc(Arena *arena, gsize size) {
  const gsize alignment = _Alignof(max_align_t);
  size = (MAX(size, 1) + alignment - 1) / alignment * alignment;
#ifdef __SANITIZE_ADDRESS__
  /* Separate blocks let AddressSanitizer see an overrun. */
  const gsize largest_shared = 0;
#else
  const gsize largest_shared = CHUNK_SIZE / 4;
#endif
  if (size > largest_shared)
    return new_chunk(arena, size);
  if (size > arena->left) {
    arena->chunk_size = arena->chunks->len < MANY_CHUNKS
                            ? MAX(size, CLAMP(2 * arena->chunk_size, FIRST_CHUNK_SIZE, CHUNK_SIZE))
                            : HUGE_PAGE;
    arena->next = new_chunk(arena, arena->chunk_size);
    arena->left = arena->chunk_size;
  }
  void *memory = arena->next;
  arena->next += size;
  arena->left -= size;
  return memory;
}

const char *arena_strndup(Arena *arena, const char *text, gsize length) {
  if (!text)
    return NULL;
  char *copy = arena_alloc(arena, length + 1);
  memcpy(copy, text, strnlen(text, length));
  return copy;
}

const char *arena_strdup(Arena *arena, const char *text) {
  return text ? arena_strndup(arena, text, strlen(text)) : NULL;
}

const char *arena_printf(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  return arena_strdup(arena, text);
}

void *arena_adopt(Arena *arena, void *value, GDestroyNotify destroy) {
  Adopted *adopted = ARENA_NEW(arena, Adopted);
  *adopted = (Adopted){value, destroy, arena->adopted};
  arena->adopted = adopted;
  return value;
}

void *arena_reserve(Arena *arena, void *items, guint len, guint *capacity, gsize item_size) {
  if (len < *capacity)
    return items;
  *capacity = MAX(2, len * 2);
  void *grown = arena_alloc(arena, *capacity * item_size);
  if (len > 0)
    memcpy(grown, items, len * item_size);
  return grown;
}

GHashTable *arena_table(Arena *arena) {
  return arena_adopt(arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
}

GHashTable *arena_string_table(Arena *arena) {
  return arena_adopt(arena, g_hash_table_new(g_str_hash, g_str_equal),
                     (GDestroyNotify)g_hash_table_unref);
}

void string_list_add_once(Arena *arena, StringList *list, const char *text) {
  FOR_EACH (const char *known, *list) {
    if (strcmp(known, text) == 0)
      return;
  }
  LIST_PUSH(arena, *list, text);
}

const char *string_list_join(Arena *arena, StringList list, const char *separator) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < list.len; i++) {
    g_string_append(text, i > 0 ? separator : "");
    g_string_append(text, list.items[i]);
  }
  return arena_strdup(arena, text->str);
}

const char *string_list_enumerate(Arena *arena, StringList list, const char *conjunction) {
  if (list.len < 2)
    return string_list_join(arena, list, "");
  const char *last = list.items[--list.len];
  return arena_printf(arena, "%s %s %s", string_list_join(arena, list, ", "), conjunction, last);
}
