/* A table from names, each within a scope, to the elements that have them. A
 * scope is any pointer, or NULL. */
#ifndef HUGOC_BASE_NAMES_H
#define HUGOC_BASE_NAMES_H

#include "base/arena.h"

#include <stdbool.h>

typedef struct Names Names;
typedef LIST(void *) ElementList;

Names *names_new(Arena *arena);
/* `name` is not copied. A NULL name is not added, and finds nothing. */
void names_add(Names *names, const void *scope, const char *name, void *element);
/* In the order added. Never NULL. */
const ElementList *names_all(const Names *names, const void *scope, const char *name);
/* The first, or NULL. */
void *names_find(const Names *names, const void *scope, const char *name);
/* NULL unless there is exactly one. */
void *names_only(const Names *names, const void *scope, const char *name);
/* A name in the scope of which `name` is a near miss, or NULL. */
const char *names_suggest(Names *names, const void *scope, const char *name);

/* Whether `written` looks like a slip of the pen for `declared`. */
bool is_near_miss(const char *written, const char *declared);

/* With single spaces for all blanks, and none at the ends. NULL if nothing is left. */
const char *tidy_name(Arena *arena, const char *name);

#endif
