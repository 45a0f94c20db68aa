check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_CPPFLAGS = $(AM_CPPFLAGS) \
  -DSOURCE_ROOT='"$(abs_top_srcdir)"' -DBUILD_ROOT='"$(abs_top_builddir)"'
tests_libsupport_a_SOURCES = \
  tests/support/case.c tests/support/case.h \
  tests/support/engines.c tests/support/engines.h \
  tests/support/files.c \
  tests/support/model.c \
  tests/support/outcome.c \
  tests/support/run.c \
  tests/support/support.h

check_PROGRAMS += tests/run-cases
tests_run_cases_SOURCES = tests/cases.c

check_PROGRAMS += tests/run-reference
tests_run_reference_SOURCES = tests/reference.c

EXTRA_DIST += tests/README.md tests/cases
