/* The tests of statemachines/ and src/check/ that are not cases. */
#ifndef HUGOC_TESTS_STATEMACHINES_SUITES_H
#define HUGOC_TESTS_STATEMACHINES_SUITES_H

void add_law_tests(void);
void add_paper_tests(void);
void add_domain_tests(void);
void add_pssm_tests(void);
void add_check_tests(void);

#endif
