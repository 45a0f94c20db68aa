libhugoc_a_SOURCES += \
  src/play/core/actors.c src/play/core/actors.h \
  src/play/core/design.c src/play/core/design.h \
  src/play/core/dice.c src/play/core/dice.h \
  src/play/core/player.c src/play/core/player.h \
  src/play/core/seek.c src/play/core/seek.h \
  src/play/core/state_set.c src/play/core/state_set.h \
  src/play/log/backlog.c src/play/log/backlog.h \
  src/play/log/circle.c src/play/log/circle.h \
  src/play/log/clocks.c src/play/log/clocks.h \
  src/play/log/cover.c src/play/log/cover.h \
  src/play/log/created.c src/play/log/created.h \
  src/play/log/desk.c src/play/log/desk.h \
  src/play/log/life_writes.c src/play/log/life_writes.h \
  src/play/log/line.c src/play/log/line.h \
  src/play/log/log.c src/play/log/log.h \
  src/play/log/mail.c src/play/log/mail.h \
  src/play/log/mismatch.c src/play/log/mismatch.h \
  src/play/log/names.c src/play/log/names.h \
  src/play/log/source.c src/play/log/source.h \
  src/play/log/tracker.c src/play/log/tracker.h \
  src/play/log/wiring.c src/play/log/wiring.h \
  src/play/session/commands.c src/play/session/commands.h \
  src/play/session/condition.c src/play/session/condition.h \
  src/play/session/editor.c src/play/session/editor.h \
  src/play/session/retrace.c src/play/session/retrace.h \
  src/play/session/session.c src/play/session/session.h \
  src/play/simulate/runs.c src/play/simulate/runs.h \
  src/play/simulate/shrink.c src/play/simulate/shrink.h \
  src/play/simulate/simulate.c src/play/simulate/simulate.h \
  src/play/simulate/watch.c src/play/simulate/watch.h \
  src/play/suite.c src/play/suite.h \
  src/report/play/log.c \
  src/report/play/play.h \
  src/report/play/screen.c src/report/play/screen.h \
  src/report/play/send.c src/report/play/send.h \
  src/report/play/suite.c \
  src/report/play/uncovered.c src/report/play/uncovered.h

check_PROGRAMS += tests/play/test-play
tests_play_test_play_SOURCES = \
  tests/play/log.c \
  tests/play/log_oracle.c \
  tests/play/main.c \
  tests/play/simulate.c \
  tests/play/step.c \
  tests/play/suite.c \
  tests/play/suites.h
EXTRA_DIST += tests/play/data
