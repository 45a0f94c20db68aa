#include "tests/statemachines/suites.h"

#include <glib.h>

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  add_law_tests();
  add_paper_tests();
  add_domain_tests();
  add_pssm_tests();
  add_check_tests();
  return g_test_run();
}
