/* Runs the tests of observers. */
#include "tests/observers/suites.h"

#include <glib.h>

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  add_size_tests();
  add_hibou_tests();
  add_random_tests();
  add_endless_tests();
  add_ltl_tests();
  return g_test_run();
}
