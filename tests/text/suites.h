/* The tests of the text formats: PlantUML in and out, UTE, and the examples. */
#ifndef HUGOC_TESTS_TEXT_SUITES_H
#define HUGOC_TESTS_TEXT_SUITES_H

#include "tests/support/support.h"

void add_reader_tests(void);
void add_example_tests(void);
void add_twin_tests(void);

/* A test `prefix`/NAME for each file of a source folder that ends in `suffix`; it gets the path. */
void add_file_tests(const char *prefix, const char *folder, const char *suffix, GTestDataFunc test);

#endif
