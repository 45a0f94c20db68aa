libhugoc_a_SOURCES += \
  src/explain/assertion_doubts.c src/explain/assertion_doubts.h \
  src/explain/formulas.c src/explain/formulas.h \
  src/explain/property_doubts.c src/explain/property_doubts.h \
  src/explain/property_hints.c src/explain/property_hints.h \
  src/explain/scenario_hints.c src/explain/scenario_hints.h \
  src/explain/side_search.c src/explain/side_search.h \
  src/explain/state_doubts.c src/explain/state_doubts.h \
  src/explain/variant.c src/explain/variant.h
