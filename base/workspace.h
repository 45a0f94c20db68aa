/* A private folder for the files of one run of an external program. */
#ifndef HUGOC_BASE_WORKSPACE_H
#define HUGOC_BASE_WORKSPACE_H

#include <glib.h>
#include <stdbool.h>

typedef struct Workspace Workspace;

/* A new temporary folder, which workspace_free() removes with all it holds. With
 * `keep`, a new folder named after `name` in that one, which stays. */
Workspace *workspace_new(const char *keep, const char *name, GError **error);
void workspace_free(Workspace *workspace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workspace, workspace_free)

const char *workspace_directory(const Workspace *workspace);
char *workspace_path(const Workspace *workspace, const char *file);
bool workspace_write(const Workspace *workspace, const char *file, const GString *contents,
                     GError **error);
/* A megabyte does not fit. That explains many a failure of a program, which may not say so. */
bool workspace_is_full(const Workspace *workspace);

#endif
