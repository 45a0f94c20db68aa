/* An arena owns many small values and frees them together. Lists are typed,
 * growable arrays whose storage lives in an arena; a zeroed list is empty. */
#ifndef HUGOC_BASE_ARENA_H
#define HUGOC_BASE_ARENA_H

#include <glib.h>

typedef struct Arena Arena;

Arena *arena_new(void);
void arena_free(Arena *arena);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Arena, arena_free)

/* Zeroed memory. Never NULL. */
void *arena_alloc(Arena *arena, gsize size) G_GNUC_MALLOC;
#define ARENA_NEW(arena, Type) ((Type *)arena_alloc(arena, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_alloc(arena, sizeof(Type) * (count)))

/* NULL is copied as NULL. */
const char *arena_strdup(Arena *arena, const char *text);
const char *arena_strndup(Arena *arena, const char *text, gsize length);
const char *arena_printf(Arena *arena, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Calls `destroy` on `value` when the arena is freed. Returns `value`. */
void *arena_adopt(Arena *arena, void *value, GDestroyNotify destroy);

/* Tables that live as long as the arena: by pointer, and by a string that is not copied. */
GHashTable *arena_table(Arena *arena);
GHashTable *arena_string_table(Arena *arena);

#define LIST(Type)                                                                                 \
  struct {                                                                                         \
    Type *items;                                                                                   \
    guint len, capacity;                                                                           \
  }

/* For LIST_PUSH: storage with room for one more item. */
void *arena_reserve(Arena *arena, void *items, guint len, guint *capacity, gsize item_size);

/* `list` is evaluated more than once, and `item` must not push to it. */
#define LIST_PUSH(arena, list, item)                                                               \
  ((list).items =                                                                                  \
       arena_reserve(arena, (list).items, (list).len, &(list).capacity, sizeof *(list).items),     \
   (list).items[(list).len] = (item), (void)(list).len++)

#define LIST_LAST(list) ((list).items[(list).len - 1])

/* FOR_EACH(const UmlVertex *vertex, region->vertices) { ... }
 * `break` and `continue` work as usual, and items pushed meanwhile are visited. */
#define FOR_EACH(declaration, list)                                                                \
  for (guint each_at_ = 0, each_on_ = 1; each_on_ && each_at_ < (list).len;                        \
       each_on_ = !each_on_, each_at_++)                                                           \
    for (declaration = (list).items[each_at_]; each_on_; each_on_ = !each_on_)

typedef LIST(const char *) StringList;
typedef LIST(guint) IndexList;

/* Appends `text` unless the list has an equal one. */
void string_list_add_once(Arena *arena, StringList *list, const char *text);
const char *string_list_join(Arena *arena, StringList list, const char *separator);
/* "a, b or c", for the conjunction "or". */
const char *string_list_enumerate(Arena *arena, StringList list, const char *conjunction);

#endif
