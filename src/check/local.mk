libhugoc_a_SOURCES += \
  src/check/check.c src/check/check.h \
  src/check/dispatch.c src/check/dispatch.h \
  src/check/finding.h \
  src/check/growth.c src/check/growth.h \
  src/check/plan.c src/check/plan.h \
  src/check/problem.c src/check/problem.h \
  src/check/pump.c src/check/pump.h \
  src/check/result.c src/check/result.h \
  src/check/round.c src/check/round.h \
  src/check/scheduler.c src/check/scheduler.h \
  src/check/task.c src/check/task.h \
  src/check/traces.c src/check/traces.h \
  src/check/verdict.c src/check/verdict.h \
  src/check/witness.c src/check/witness.h

check_PROGRAMS += tests/system/test-limits
tests_system_test_limits_SOURCES = tests/system/limits.c
