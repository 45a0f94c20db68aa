libhugoc_a_SOURCES += \
  base/arena.c base/arena.h \
  base/budget.c base/budget.h \
  base/diagnostics.c base/diagnostics.h \
  base/error.h \
  base/escape.c base/escape.h \
  base/index_set.c base/index_set.h \
  base/lock.h \
  base/names.c base/names.h \
  base/output.c base/output.h \
  base/pages.c base/pages.h \
  base/subprocess.c base/subprocess.h \
  base/workspace.c base/workspace.h

check_PROGRAMS += tests/system/test-system
tests_system_test_system_SOURCES = tests/system/system.c
