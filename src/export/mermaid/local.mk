libhugoc_a_SOURCES += \
  src/export/mermaid/run.c src/export/mermaid/run.h
