libhugoc_a_SOURCES += \
  src/export/chart.c src/export/chart.h \
  src/export/dot.c src/export/dot.h \
  src/export/emit.c src/export/emit.h \
  src/export/flow.c src/export/flow.h \
  src/export/words.c src/export/words.h \
  src/export/plantuml/machine.c \
  src/export/plantuml/model.c src/export/plantuml/model.h \
  src/export/plantuml/run.c src/export/plantuml/run.h \
  src/export/plantuml/scenario.c \
  src/export/plantuml/structure.c \
  src/export/plantuml/text.c \
  src/export/plantuml/writer.h

include src/export/uppaal/local.mk
