include src/engines/tables/local.mk

libhugoc_a_SOURCES += \
  src/engines/explore/explore.c src/engines/explore/explore.h \
  src/engines/explore/graph.c src/engines/explore/graph.h \
  src/engines/explore/product.c src/engines/explore/product.h \
  src/engines/explore/stepper.c src/engines/explore/stepper.h \
  src/engines/explore/store.c src/engines/explore/store.h \
  src/engines/explore/traces.c src/engines/explore/traces.h
