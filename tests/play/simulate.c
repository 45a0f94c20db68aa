#include "tests/play/suites.h"

/* Six steps to start and to ask, two grants, two more requests and two deferrals. */
static void test_shortens(void) {
  g_autoptr(TestOutcome) outcome =
      run_script("hugoc --json --simulate 100 $E/deadlock/office.puml");
  expect_status(outcome, 1);
  expect_verdict(outcome, "deadlock", "violated");
  expect_run_length(outcome, "deadlock", 12);
  expect_verdict(outcome, "assert", "unknown");
}

static void test_observers(void) {
  EXPECT_SCRIPT("hugoc -q --simulate 50 $E/abp/faulty.puml", 1, "PASS lost_frame: satisfiable",
                "FAIL delivered_twice: satisfiable", "FAIL every_request_is_served: violated");
  EXPECT_SCRIPT("hugoc -q --simulate 5 $E/abp/abp.puml", 3, "delivered_twice: unknown",
                "every_request_is_served: unknown");
  EXPECT_SCRIPT("hugoc -q --simulate 50 --scenario always_get_money $E/atm/atm.puml", 0,
                "always_get_money: satisfiable");
}

static void test_unmet(void) {
  EXPECT_SCRIPT("hugoc --simulate 5 --check assert $E/travel/travel.puml", 3, "5 random runs",
                "not yet fired", "WantsFlight -> Idle on soldOut");
}

static void test_seed(void) {
  EXPECT_SCRIPT("run() { hugoc -q --simulate 9 --seed $1 --check assert $E/deadlock/office.puml |"
                "  sed 's/from seed.*//'; };"
                "[ \"$(run 7)\" = \"$(run 7)\" ] && [ \"$(run 7)\" != \"$(run 8)\" ] && echo so",
                0, "so");
}

static void test_queues(void) {
  EXPECT_SCRIPT("hugoc -q --simulate 1 --invariant '!sink.in(Full)' $D/burst.puml", 1, "violated");
  EXPECT_SCRIPT("hugoc -q --simulate 1 --queue-size 3 --check overflow,deadlock $D/burst.puml", 1,
                "overflow: violated", "deadlock: unknown");
}

/* The answer takes up to 3 s. */
static void test_time(void) {
  EXPECT_SCRIPT("hugoc -q --timed --simulate 99 --invariant '!client.in(Gone)' $D/retry.puml", 1,
                "violated");
  EXPECT_SCRIPT("sed 's/2.5 s/3.5 s/' $D/retry.puml >patient.puml;"
                "hugoc -q --timed --simulate 20 --invariant '!client.in(Gone)' patient.puml",
                3, "unknown");
}

void add_simulate_tests(void) {
  g_test_add_func("/simulate/time", test_time);
  g_test_add_func("/simulate/shortens", test_shortens);
  g_test_add_func("/simulate/observers", test_observers);
  g_test_add_func("/simulate/unmet", test_unmet);
  g_test_add_func("/simulate/seed", test_seed);
  g_test_add_func("/simulate/queues", test_queues);
}
