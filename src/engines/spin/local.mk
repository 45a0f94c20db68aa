libhugoc_a_SOURCES += \
  src/engines/spin/spin.c src/engines/spin/spin.h \
  src/engines/spin/pan/optimiser.c src/engines/spin/pan/optimiser.h \
  src/engines/spin/pan/pan_report.c src/engines/spin/pan/pan_report.h \
  src/engines/spin/pan/retranslate.c src/engines/spin/pan/retranslate.h \
  src/engines/spin/pan/search.c src/engines/spin/pan/search.h \
  src/engines/spin/pan/swarm.c src/engines/spin/pan/swarm.h \
  src/engines/spin/pan/trail.c src/engines/spin/pan/trail.h \
  src/engines/spin/pan/verifier.c src/engines/spin/pan/verifier.h \
  src/engines/spin/promela/conditions.c src/engines/spin/promela/conditions.h \
  src/engines/spin/promela/expressions.c src/engines/spin/promela/expressions.h \
  src/engines/spin/promela/folding.c src/engines/spin/promela/folding.h \
  src/engines/spin/promela/generate.c src/engines/spin/promela/generate.h \
  src/engines/spin/promela/instrumentation.c src/engines/spin/promela/instrumentation.h \
  src/engines/spin/promela/objects.c src/engines/spin/promela/objects.h \
  src/engines/spin/promela/observer.c src/engines/spin/promela/observer.h \
  src/engines/spin/promela/printer.c src/engines/spin/promela/printer.h \
  src/engines/spin/promela/promela.h \
  src/engines/spin/promela/sharing.c src/engines/spin/promela/sharing.h \
  src/engines/spin/promela/statements.c src/engines/spin/promela/statements.h \
  src/engines/spin/promela/storage.c src/engines/spin/promela/storage.h \
  src/engines/spin/promela/text.c src/engines/spin/promela/text.h

check_PROGRAMS += tests/spin/test-spin
tests_spin_test_spin_SOURCES = \
  tests/spin/failures.c \
  tests/spin/fixture.c tests/spin/fixture.h \
  tests/spin/promela.c \
  tests/spin/search.c \
  tests/spin/swarm.c \
  tests/spin/trail.c
