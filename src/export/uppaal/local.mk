libhugoc_a_SOURCES += \
  src/export/uppaal/drawing.c src/export/uppaal/drawing.h \
  src/export/uppaal/facts.c src/export/uppaal/facts.h \
  src/export/uppaal/formulas.c src/export/uppaal/formulas.h \
  src/export/uppaal/identifiers.c src/export/uppaal/identifiers.h \
  src/export/uppaal/labels.c src/export/uppaal/labels.h \
  src/export/uppaal/objects.c src/export/uppaal/objects.h \
  src/export/uppaal/observer.c src/export/uppaal/observer.h \
  src/export/uppaal/symbols.c src/export/uppaal/symbols.h \
  src/export/uppaal/unfold.c src/export/uppaal/unfold.h \
  src/export/uppaal/updates.c src/export/uppaal/updates.h \
  src/export/uppaal/uppaal.c src/export/uppaal/uppaal.h \
  src/export/uppaal/xml.c src/export/uppaal/xml.h \
  src/export/uppaal/network.h
