libhugoc_a_SOURCES += \
  src/read/bounds.h \
  src/read/decode.c src/read/decode.h \
  src/read/directive.c src/read/directive.h \
  src/read/drawings.c src/read/drawings.h \
  src/read/held.c src/read/held.h \
  src/read/intent.c src/read/intent.h \
  src/read/read.c src/read/read.h \
  src/read/sheet.c src/read/sheet.h \
  src/read/source.c src/read/source.h \
  src/read/start_event.c src/read/start_event.h \
  src/read/text.h \
  src/read/typography.c src/read/typography.h \
  src/read/unpack.c src/read/unpack.h \
  src/read/xmi/annotations.c \
  src/read/xmi/arrange.c \
  src/read/xmi/behaviors.c \
  src/read/xmi/classes.c \
  src/read/xmi/constraints.c \
  src/read/xmi/dialect.c src/read/xmi/dialect.h \
  src/read/xmi/durations.c \
  src/read/xmi/element.c src/read/xmi/element.h \
  src/read/xmi/files.c src/read/xmi/files.h \
  src/read/xmi/fragments.c \
  src/read/xmi/machines.c \
  src/read/xmi/messages.c \
  src/read/xmi/metaclass.c src/read/xmi/metaclass.h \
  src/read/xmi/objects.c \
  src/read/xmi/parse.c src/read/xmi/parse.h \
  src/read/xmi/reader.c src/read/xmi/reader.h \
  src/read/xmi/reference.c src/read/xmi/reference.h \
  src/read/xmi/rewrite.h \
  src/read/xmi/scene.h \
  src/read/xmi/strays.c \
  src/read/xmi/texts.c \
  src/read/xmi/triggers.c \
  src/read/xmi/uml1.c \
  src/read/xmi/uml1_interactions.c \
  src/read/xmi/xmi.c src/read/xmi/xmi.h \
  src/read/xmi/xml.c src/read/xmi/xml.h

check_PROGRAMS += tests/run-read
tests_run_read_SOURCES = \
  tests/read/files.c \
  tests/read/input.c \
  tests/read/main.c \
  tests/read/outline.c tests/read/outline.h \
  tests/read/references.c

EXTRA_DIST += tests/read/files
