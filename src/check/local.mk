libhugoc_a_SOURCES += \
  src/check/breach.c src/check/breach.h \
  src/check/check.c src/check/check.h \
  src/check/open_cycle.c src/check/open_cycle.h \
  src/check/plan.c src/check/plan.h \
  src/check/probe.c src/check/probe.h \
  src/check/problem.c src/check/problem.h \
  src/check/result.c src/check/result.h \
  src/check/rota.c src/check/rota.h \
  src/check/task.c src/check/task.h \
  src/check/traces.c src/check/traces.h \
  src/check/translate.c src/check/translate.h \
  src/check/unsent.c src/check/unsent.h \
  src/check/verdict.c src/check/verdict.h \
  src/check/waiters.c src/check/waiters.h \
  src/check/why_not.c src/check/why_not.h \
  src/check/why_not_discards.c src/check/why_not_discards.h \
  src/check/why_not_guards.c src/check/why_not_guards.h \
  src/check/why_not_search.c src/check/why_not_search.h \
  src/check/witness.c src/check/witness.h

check_PROGRAMS += tests/system/test-limits
tests_system_test_limits_SOURCES = tests/system/limits.c
