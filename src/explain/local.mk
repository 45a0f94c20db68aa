libhugoc_a_SOURCES += \
  src/explain/escape_doubts.c src/explain/escape_doubts.h \
  src/explain/evidence.c src/explain/evidence.h \
  src/explain/explain.c src/explain/explain.h \
  src/explain/inquiry.c src/explain/inquiry.h \
  src/explain/match_doubts.c src/explain/match_doubts.h \
  src/explain/outline.c src/explain/outline.h \
  src/explain/scenario_doubts.c src/explain/scenario_doubts.h
