libhugoc_a_SOURCES += \
  src/explain/explain.c src/explain/explain.h \
  src/explain/inquiry.h \
  src/explain/scenario_doubts.c src/explain/scenario_doubts.h
