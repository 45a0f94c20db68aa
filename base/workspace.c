/* Private folders: made with mkdtemp(), and removed without following links. */
#include "base/workspace.h"

#include "base/error.h"
#include "base/output.h"

#include <errno.h>
#include <ftw.h>
#include <glib/gstdio.h>
#include <stdio.h>

enum { NAME_LENGTH = 60, OPEN_FOLDERS = 16, MEGABYTE = 1 << 20 };

struct Workspace {
  char *directory; /* absolute */
  bool is_kept;
};

static char *make_temporary(const char *parent) {
  g_autofree char *path = g_build_filename(parent, "hugoc-XXXXXX", NULL);
  return g_mkdtemp(path) ? g_steal_pointer(&path) : NULL;
}

/* name, name-2, name-3...: what an earlier run kept is never touched. */
static char *make_kept(const char *parent, const char *name) {
  if (g_mkdir_with_parents(parent, 0777) != 0)
    return NULL;
  g_autofree char *stem = g_strndup(name && *name ? name : "run", NAME_LENGTH);
  g_strcanon(stem, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_", '_');
  for (guint number = 1;; number++) {
    g_autofree char *path = number == 1 ? g_strdup_printf("%s/%s", parent, stem)
                                        : g_strdup_printf("%s/%s-%u", parent, stem, number);
    if (g_mkdir(path, 0777) == 0)
      return g_steal_pointer(&path);
    if (errno != EEXIST)
      return NULL;
  }
}

Workspace *workspace_new(const char *keep, const char *name, GError **error) {
  const char *parent = keep ? keep : g_getenv("TMPDIR");
  if (!parent || !*parent)
    parent = "/tmp";
  g_autofree char *directory = keep ? make_kept(parent, name) : make_temporary(parent);
  if (!directory) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_ENVIRONMENT, "cannot make a folder in %s: %s%s",
                parent, g_strerror(errno), keep ? "" : " (set TMPDIR to use another)");
    return NULL;
  }
  Workspace *workspace = g_new(Workspace, 1);
  *workspace = (Workspace){g_canonicalize_filename(directory, NULL), keep != NULL};
  return workspace;
}

static int remove_entry(const char *path, G_GNUC_UNUSED const struct stat *status,
                        G_GNUC_UNUSED int type, G_GNUC_UNUSED struct FTW *place) {
  (void)remove(path);
  return 0;
}

void workspace_free(Workspace *workspace) {
  if (!workspace)
    return;
  if (!workspace->is_kept)
    nftw(workspace->directory, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
  g_free(workspace->directory);
  g_free(workspace);
}

const char *workspace_directory(const Workspace *workspace) { return workspace->directory; }

char *workspace_path(const Workspace *workspace, const char *file) {
  return g_build_filename(workspace->directory, file, NULL);
}

bool workspace_write(const Workspace *workspace, const char *file, const GString *contents,
                     GError **error) {
  g_autofree char *path = workspace_path(workspace, file);
  return output_write_in_place(path, contents, error);
}

/* Writing tells of quotas too, which the free space does not. */
bool workspace_is_full(const Workspace *workspace) {
  g_autofree char *path = workspace_path(workspace, "room");
  g_autoptr(GString) filler = g_string_new(NULL);
  g_string_printf(filler, "%*s", MEGABYTE, "");
  const bool fits = output_write_in_place(path, filler, NULL);
  (void)remove(path);
  return !fits;
}
