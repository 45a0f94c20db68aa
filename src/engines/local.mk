libhugoc_a_SOURCES += \
  src/engines/analysis.c src/engines/analysis.h \
  src/engines/choice.c src/engines/choice.h \
  src/engines/engine.h

include src/engines/saturate/local.mk
include src/engines/walk/local.mk
include src/engines/zones/local.mk
