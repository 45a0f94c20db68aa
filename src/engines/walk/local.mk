libhugoc_a_SOURCES += \
  src/engines/walk/walk.c src/engines/walk/walk.h

check_PROGRAMS += tests/race/test-pause
tests_race_test_pause_SOURCES = tests/race/pause.c

check_PROGRAMS += tests/race/test-abandon
tests_race_test_abandon_SOURCES = tests/race/abandon.c
