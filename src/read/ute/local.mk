libhugoc_a_SOURCES += \
  src/read/ute/behaviour.c \
  src/read/ute/interaction.c \
  src/read/ute/parser.h \
  src/read/ute/texts.c \
  src/read/ute/tokens.c \
  src/read/ute/ute.c
