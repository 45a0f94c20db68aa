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

check_PROGRAMS += tests/run-random
tests_run_random_SOURCES = \
  tests/random/compare.c tests/random/compare.h \
  tests/random/constructs.c tests/random/constructs.h \
  tests/random/crowd.c \
  tests/random/design.c \
  tests/random/examiner/contenders.c tests/random/examiner/contenders.h \
  tests/random/examiner/eager_steps.c \
  tests/random/examiner/examiner.c tests/random/examiner/examiner.h \
  tests/random/examiner/judge.c tests/random/examiner/judge.h \
  tests/random/generate.h \
  tests/random/grammar.c tests/random/grammar.h \
  tests/random/machine.h \
  tests/random/main.c \
  tests/random/problem.c \
  tests/random/protocol.c \
  tests/random/rules.c \
  tests/random/scenario.c \
  tests/random/shape.c \
  tests/random/shrink.c \
  tests/random/tally.c tests/random/tally.h \
  tests/random/transitions.c

check_PROGRAMS += tests/run-manual
tests_run_manual_SOURCES = tests/manual.c

check_PROGRAMS += tests/run-command
tests_run_command_SOURCES = tests/command.c

check_PROGRAMS += tests/run-usage
tests_run_usage_SOURCES = tests/usage.c

EXTRA_DIST += tests/README.md tests/cases tests/fuzz
