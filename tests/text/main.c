/* Runs the tests of the text formats. */
#include "tests/text/suites.h"

void add_file_tests(const char *prefix, const char *folder, const char *suffix,
                    GTestDataFunc test) {
  g_autofree char *root = test_source_path(folder);
  g_auto(GStrv) paths = test_list_folder(root, suffix);
  for (char **path = paths; *path; path++) {
    g_autofree char *name = g_strconcat(prefix, strrchr(*path, '/'), NULL);
    g_test_add_data_func_full(name, g_strdup(*path), test, g_free);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  add_reader_tests();
  add_example_tests();
  add_twin_tests();
  return g_test_run();
}
