/* --watch: does the work again whenever a file changes. */
#ifndef HUGOC_WATCH_H
#define HUGOC_WATCH_H

#include <glib.h>
#include <stdbool.h>

/* Returns true in a new process, once at first and again after each change to the files or folders
 * in `paths`, which ends with NULL. The calling process goes on until a signal ends it, or returns
 * false with an error. Call it before there are threads. */
bool watch_and_fork(const char *const *paths, GError **error);

#endif
