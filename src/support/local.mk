libhugoc_a_SOURCES += \
  src/support/budget.c src/support/budget.h \
  src/support/error.h \
  src/support/output.c src/support/output.h \
  src/support/subprocess.c src/support/subprocess.h \
  src/support/workspace.c src/support/workspace.h

check_PROGRAMS += tests/system/test-system
tests_system_test_system_SOURCES = tests/system/system.c
