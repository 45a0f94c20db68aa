/* Where the tests find their data, and where they put their own. */
#include "tests/support/support.h"

#include <glib/gstdio.h>

char *test_source_path(const char *relative) {
  return g_canonicalize_filename(relative, SOURCE_ROOT);
}

char *test_build_path(const char *relative) {
  return g_canonicalize_filename(relative, BUILD_ROOT);
}

char *test_shared_path(const char *relative) {
  const char *chosen = g_getenv("HUGOC_SHARED");
  g_autofree char *root = test_source_path(chosen ? chosen : "../shared");
  g_autofree char *landmark = g_build_filename(root, "cases", NULL);
  if (!g_file_test(landmark, G_FILE_TEST_IS_DIR)) {
    g_test_skip("the shared folder is absent; HUGOC_SHARED can name it");
    return NULL;
  }
  return g_canonicalize_filename(relative, root);
}

bool test_has_program(const char *program) {
  g_autofree char *path = g_find_program_in_path(program);
  if (!path)
    g_test_skip_printf("%s is not installed", program);
  return path != NULL;
}

bool test_is_thorough(void) { return g_strcmp0(g_getenv("HUGOC_THOROUGH"), "1") == 0; }

char *test_read_file(const char *path) {
  g_autoptr(GError) error = NULL;
  char *text = NULL;
  g_file_get_contents(path, &text, NULL, &error);
  g_assert_no_error(error);
  return text;
}

JsonNode *test_read_json(const char *path) {
  g_autoptr(GError) error = NULL;
  g_autofree char *text = test_read_file(path);
  JsonNode *node = json_from_string(text, &error);
  g_assert_no_error(error);
  return node;
}

static int compare_paths(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

GStrv test_list_folder(const char *folder, const char *suffix) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GDir) dir = g_dir_open(folder, 0, &error);
  g_assert_no_error(error);
  GPtrArray *paths = g_ptr_array_new();
  for (const char *name = g_dir_read_name(dir); name; name = g_dir_read_name(dir))
    if (g_str_has_suffix(name, suffix))
      g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
  g_ptr_array_sort(paths, compare_paths);
  g_ptr_array_add(paths, NULL);
  return (GStrv)g_ptr_array_free(paths, FALSE);
}

Scratch *scratch_new(void) {
  g_autoptr(GError) error = NULL;
  Scratch *scratch = g_new0(Scratch, 1);
  scratch->path = g_dir_make_tmp("hugoc-test-XXXXXX", &error);
  g_assert_no_error(error);
  return scratch;
}

static void remove_tree(const char *path) {
  if (!g_file_test(path, G_FILE_TEST_IS_SYMLINK) && g_file_test(path, G_FILE_TEST_IS_DIR)) {
    g_chmod(path, 0700); /* a test may have made it read-only */
    g_auto(GStrv) children = test_list_folder(path, "");
    for (char **child = children; *child; child++)
      remove_tree(*child);
  }
  if (g_remove(path) != 0)
    g_error("cannot remove %s", path);
}

void scratch_free(Scratch *scratch) {
  remove_tree(scratch->path);
  g_free(scratch->path);
  g_free(scratch);
}

char *scratch_path(const Scratch *scratch, const char *name) {
  return g_build_filename(scratch->path, name, NULL);
}

void scratch_write(const Scratch *scratch, const char *name, const char *text) {
  g_autoptr(GError) error = NULL;
  g_autofree char *path = scratch_path(scratch, name);
  g_autofree char *folder = g_path_get_dirname(path);
  g_mkdir_with_parents(folder, 0700);
  int mode = g_str_has_prefix(text, "#!") ? 0700 : 0600;
  g_unlink(path); /* else GLib may keep the old mode, and the tail of a longer text */
  g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, mode, &error);
  g_assert_no_error(error);
}
