/* The tests of --simulate, --tests, --log and --step. */
#ifndef HUGOC_TESTS_PLAY_SUITES_H
#define HUGOC_TESTS_PLAY_SUITES_H

#include "tests/support/support.h"

void add_simulate_tests(void);
void add_suite_tests(void);
void add_log_tests(void);
void add_log_oracle_tests(void);
void add_step_tests(void);

/* Runs a shell script in a scratch folder. hugoc is on its PATH, $E is the folder of the examples,
 * and $D is tests/play/data. */
TestOutcome *run_script(const char *script);
/* That it exits with `status` and prints each of `texts`, on either stream. */
void expect_script(const char *script, int status, const char *const *texts);
#define EXPECT_SCRIPT(script, status, ...) expect_script(script, status, STRINGS(__VA_ARGS__))

#endif
