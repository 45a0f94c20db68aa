/* Has TChecker answer the queries of a file for UPPAAL, by way of uppaal-to-tchecker. */
#ifndef HUGOC_TESTS_UPPAAL_TCHECKER_H
#define HUGOC_TESTS_UPPAAL_TCHECKER_H

#include "tests/support/support.h"

typedef enum { QUERY_FAILS, QUERY_HOLDS, QUERY_OUT_OF_REACH } QueryAnswer;

/* If not, it marks the test as skipped. */
bool tchecker_is_installed(void);

bool query_is_about_runs(const char *formula);

/* Such a query is judged on the runs in which time passes every bound, which are fewer than
 * UPPAAL's. Out of reach are operations on bits, and searches that take long. */
QueryAnswer tchecker_answer(const char *xml, const char *formula);

#endif
