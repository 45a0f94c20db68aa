libhugoc_a_SOURCES += \
  src/review/accept.c src/review/accept.h \
  src/review/alone.c src/review/alone.h \
  src/review/binding.c src/review/binding.h \
  src/review/checks.h \
  src/review/conform.c src/review/conform.h \
  src/review/coverage.c \
  src/review/findings.c src/review/findings.h \
  src/review/finish.c \
  src/review/flow.c src/review/flow.h \
  src/review/groups.c src/review/groups.h \
  src/review/lifelines.c \
  src/review/paths.c src/review/paths.h \
  src/review/protocol.c src/review/protocol.h \
  src/review/race.c \
  src/review/review.c src/review/review.h \
  src/review/sketch.c src/review/sketch.h \
  src/review/slips.c \
  src/review/space.c src/review/space.h \
  src/review/starts.c src/review/starts.h \
  src/review/steps.c

check_PROGRAMS += tests/run-review
tests_run_review_SOURCES = \
  tests/review/main.c \
  tests/review/mermaid.c \
  tests/review/review.c \
  tests/review/suites.h
EXTRA_DIST += tests/review/pages tests/review/read tests/review/validate.mjs
