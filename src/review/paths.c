#include "src/review/paths.h"

#include "src/read/source.h"

#include <string.h>

static bool may_hold_diagrams(const char *name) {
  static const char *const endings[] = {
      ".md",      ".markdown", ".mdx",      ".qmd", ".adoc", ".asciidoc", ".rst", ".org", ".mmd",
      ".mermaid", ".puml",     ".plantuml", ".pu",  ".wsd",  ".uml",      ".xmi", ".ute", NULL};
  g_autofree char *lower = g_ascii_strdown(name, -1);
  const char *dot = strrchr(lower, '.');
  return dot && g_strv_contains(endings, dot);
}

static bool is_passed_over(const char *name) {
  static const char *const packages[] = {"node_modules", "vendor", "site-packages", NULL};
  return (name[0] == '.' && !g_str_equal(name, ".github")) || g_strv_contains(packages, name);
}

static int compare_names(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void add_folder(Arena *arena, const char *path, StringList *files,
                       Diagnostics *diagnostics) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GDir) folder = g_dir_open(path, 0, &error);
  if (!folder) {
    diagnose_error(diagnostics, (Place){.file = path}, "%s", error->message);
    return;
  }
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (const char *name = g_dir_read_name(folder); name; name = g_dir_read_name(folder))
    g_ptr_array_add(names, g_strdup(name));
  g_ptr_array_sort(names, compare_names);
  for (guint i = 0; i < names->len; i++) {
    const char *name = names->pdata[i];
    g_autofree char *inner =
        g_str_equal(path, ".") ? g_strdup(name) : g_build_filename(path, name, NULL);
    if (!g_file_test(inner, G_FILE_TEST_IS_DIR)) {
      if (may_hold_diagrams(name) && source_may_be_referred_to(inner))
        LIST_PUSH(arena, *files, arena_strdup(arena, inner));
    } else if (!is_passed_over(name) && !g_file_test(inner, G_FILE_TEST_IS_SYMLINK)) {
      add_folder(arena, arena_strdup(arena, inner), files, diagnostics);
    }
  }
}

StringList review_paths(Arena *arena, const char *const *paths, Diagnostics *diagnostics) {
  StringList all = {0};
  for (; *paths; paths++) {
    if (g_file_test(*paths, G_FILE_TEST_IS_DIR))
      add_folder(arena, *paths, &all, diagnostics);
    else
      LIST_PUSH(arena, all, *paths);
  }
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  StringList files = {0};
  FOR_EACH (const char *path, all) {
    char *identity = source_identity(path);
    if (!identity || g_hash_table_add(seen, identity))
      LIST_PUSH(arena, files, path);
  }
  return files;
}
