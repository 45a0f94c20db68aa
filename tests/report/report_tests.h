/* The groups of tests in the report suite, and what they share. */
#ifndef HUGOC_TESTS_REPORT_REPORT_TESTS_H
#define HUGOC_TESTS_REPORT_REPORT_TESTS_H

#include "tests/support/support.h"

void add_doubt_tests(void);
void add_json_tests(void);
void add_name_tests(void);
void add_page_tests(void);
void add_partial_tests(void);
void add_progress_tests(void);
void add_run_tests(void);
void add_text_tests(void);

/* Runs hugoc with --explore --no-reduce in tests/report/data, in the C locale.
 * `setting` is one more for its environment, or NULL. */
TestOutcome *run_on_data(const char *setting, const char *const *arguments);
/* The same with `option FILE` added. Returns what it wrote there. */
char *write_report(const char *option, const char *const *arguments);

/* That the nodes which a JSONPath selects are `expected`: compact JSON, with ' for ". */
void expect_json(const TestOutcome *outcome, const char *path, const char *expected);

/* The string value of an XPath expression in an XML text, which must be well formed. */
char *xml_select(const char *text, const char *expression);

/* Opens the page in headless Chromium, and returns what `script` then passed to
 * say(), a line each. NULL, with the test skipped, if there is no Chromium to use. */
char *browse(const char *page, const char *script);

#endif
