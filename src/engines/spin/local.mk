libhugoc_a_SOURCES += \
  src/engines/spin/conditions.c \
  src/engines/spin/expressions.c \
  src/engines/spin/instrumentation.c \
  src/engines/spin/objects.c \
  src/engines/spin/observer.c \
  src/engines/spin/optimiser.c src/engines/spin/optimiser.h \
  src/engines/spin/pan_report.c src/engines/spin/pan_report.h \
  src/engines/spin/printer.h \
  src/engines/spin/promela.c src/engines/spin/promela.h \
  src/engines/spin/retranslate.c src/engines/spin/retranslate.h \
  src/engines/spin/search.c src/engines/spin/search.h \
  src/engines/spin/sharing.c \
  src/engines/spin/spin.c src/engines/spin/spin.h \
  src/engines/spin/statements.c \
  src/engines/spin/storage.c \
  src/engines/spin/swarm.c \
  src/engines/spin/text.c \
  src/engines/spin/trail.c src/engines/spin/trail.h \
  src/engines/spin/verifier.c src/engines/spin/verifier.h

check_PROGRAMS += tests/spin/test-spin
tests_spin_test_spin_SOURCES = \
  tests/spin/failures.c \
  tests/spin/fixture.c tests/spin/fixture.h \
  tests/spin/promela.c \
  tests/spin/search.c \
  tests/spin/swarm.c \
  tests/spin/trail.c
