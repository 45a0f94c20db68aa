/* Each adds its tests. */
#ifndef HUGOC_TESTS_REVIEW_SUITES_H
#define HUGOC_TESTS_REVIEW_SUITES_H

#include "tests/support/support.h"

void add_mermaid_tests(void);
void add_review_tests(void);

/* Has validate.mjs judge `text` as "mermaid" or "sarif". Without $HUGOC_NODE_MODULES, it marks the
 * test as skipped. */
void expect_valid(const char *kind, const char *text);

#endif
