libhugoc_a_SOURCES += \
  src/explain/property_doubts.c src/explain/property_doubts.h
