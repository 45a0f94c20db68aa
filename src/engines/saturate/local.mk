libhugoc_a_SOURCES += \
  src/engines/saturate/diagram.c src/engines/saturate/diagram.h \
  src/engines/saturate/finder.c src/engines/saturate/finder.h \
  src/engines/saturate/formula.c src/engines/saturate/formula.h \
  src/engines/saturate/levels.c src/engines/saturate/levels.h \
  src/engines/saturate/lookup.c src/engines/saturate/lookup.h \
  src/engines/saturate/order.c src/engines/saturate/order.h \
  src/engines/saturate/relation.c src/engines/saturate/relation.h \
  src/engines/saturate/saturate.c src/engines/saturate/saturate.h \
  src/engines/saturate/saturation.c src/engines/saturate/saturation.h \
  src/engines/saturate/steps.c src/engines/saturate/steps.h
