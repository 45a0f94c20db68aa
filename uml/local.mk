libhugoc_a_SOURCES += \
  uml/action.h \
  uml/arena.c uml/arena.h \
  uml/diagnostics.c uml/diagnostics.h \
  uml/model.c uml/model.h \
  uml/operator.c uml/operator.h
