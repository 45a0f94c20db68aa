libhugoc_a_SOURCES += \
  src/explain/assumptions.c src/explain/assumptions.h
