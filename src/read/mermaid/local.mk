libhugoc_a_SOURCES += \
  src/read/mermaid/classes.c \
  src/read/mermaid/headings.c src/read/mermaid/headings.h \
  src/read/mermaid/mermaid.c src/read/mermaid/mermaid.h \
  src/read/mermaid/sequence.c \
  src/read/mermaid/states.c \
  src/read/mermaid/syntax.h \
  src/read/mermaid/text.c
