/* What the readers made of some files, as text that a test can compare. */
#ifndef HUGOC_TESTS_READ_OUTLINE_H
#define HUGOC_TESTS_READ_OUTLINE_H

#include "tests/support/support.h"

/* The diagnostics ("12: error: ..."), then the model before it is resolved. A name
 * that is bound by pointer has a "*". */
char *outline_files(const char *const *paths);
char *outline_bytes(const void *data, gsize size);

#define assert_contains(text, part)                                                                \
  do {                                                                                             \
    if (!strstr(text, part))                                                                       \
      g_assert_cmpstr(text, ==, part);                                                             \
  } while (0)

void add_file_tests(void);
void add_input_tests(void);
void add_reference_tests(void);

#endif
