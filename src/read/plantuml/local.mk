libhugoc_a_SOURCES += \
  src/read/plantuml/as_drawn.c src/read/plantuml/as_drawn.h \
  src/read/plantuml/constraints.c \
  src/read/plantuml/decoration.c \
  src/read/plantuml/events.c \
  src/read/plantuml/groups.c \
  src/read/plantuml/index.c \
  src/read/plantuml/kind.c \
  src/read/plantuml/labels.c src/read/plantuml/labels.h \
  src/read/plantuml/lifelines.c \
  src/read/plantuml/look_alikes.c src/read/plantuml/look_alikes.h \
  src/read/plantuml/macros.c src/read/plantuml/macros.h \
  src/read/plantuml/markers.c src/read/plantuml/markers.h \
  src/read/plantuml/markup.c src/read/plantuml/markup.h \
  src/read/plantuml/members.c \
  src/read/plantuml/messages.c src/read/plantuml/messages.h \
  src/read/plantuml/outline.c src/read/plantuml/outline.h \
  src/read/plantuml/page.c src/read/plantuml/page.h \
  src/read/plantuml/plantuml.c src/read/plantuml/plantuml.h \
  src/read/plantuml/preprocess.c \
  src/read/plantuml/reader.c src/read/plantuml/reader.h \
  src/read/plantuml/relations.c \
  src/read/plantuml/scan.c src/read/plantuml/scan.h \
  src/read/plantuml/scenario.h \
  src/read/plantuml/sequence.c \
  src/read/plantuml/source.c \
  src/read/plantuml/states.c \
  src/read/plantuml/stray_code.c src/read/plantuml/stray_code.h \
  src/read/plantuml/structure.c src/read/plantuml/structure.h \
  src/read/plantuml/title.c \
  src/read/plantuml/vocabulary.c

check_PROGRAMS += tests/run-text
tests_run_text_SOURCES = \
  tests/text/examples.c \
  tests/text/listing.c tests/text/listing.h \
  tests/text/main.c \
  tests/text/readers.c \
  tests/text/suites.h \
  tests/text/twins.c
EXTRA_DIST += tests/text/read
