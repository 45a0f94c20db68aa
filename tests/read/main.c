/* Tests of the loader and the XMI reader. */
#include "tests/read/outline.h"

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  add_file_tests();
  add_input_tests();
  add_reference_tests();
  return g_test_run();
}
