/* The tests of observers/. Each of these registers those of one file. */
#ifndef HUGOC_TESTS_OBSERVERS_SUITES_H
#define HUGOC_TESTS_OBSERVERS_SUITES_H

void add_endless_tests(void);
void add_hibou_tests(void);
void add_ltl_tests(void);
void add_random_tests(void);
void add_size_tests(void);

#endif
