libhugoc_a_SOURCES += \
  src/engines/explore/agenda.c src/engines/explore/agenda.h \
  src/engines/explore/crew.c src/engines/explore/crew.h \
  src/engines/explore/explore.c src/engines/explore/explore.h \
  src/engines/explore/graph.c src/engines/explore/graph.h \
  src/engines/explore/packing.c src/engines/explore/packing.h \
  src/engines/explore/product.c src/engines/explore/product.h \
  src/engines/explore/scouts.c src/engines/explore/scouts.h \
  src/engines/explore/search.c src/engines/explore/search.h \
  src/engines/explore/sieve.c src/engines/explore/sieve.h \
  src/engines/explore/stepper.c src/engines/explore/stepper.h \
  src/engines/explore/store.c src/engines/explore/store.h \
  src/engines/explore/successor.h \
  src/engines/explore/tabled.c src/engines/explore/tabled.h \
  src/engines/explore/traces.c src/engines/explore/traces.h \
  src/engines/explore/symmetry/clues.c src/engines/explore/symmetry/clues.h \
  src/engines/explore/symmetry/guess.c src/engines/explore/symmetry/guess.h \
  src/engines/explore/symmetry/invariance.c src/engines/explore/symmetry/invariance.h \
  src/engines/explore/symmetry/lift.c src/engines/explore/symmetry/lift.h \
  src/engines/explore/symmetry/roles.c src/engines/explore/symmetry/roles.h \
  src/engines/explore/symmetry/sorter.c src/engines/explore/symmetry/sorter.h \
  src/engines/explore/symmetry/symmetry.c src/engines/explore/symmetry/symmetry.h \
  src/engines/explore/symmetry/tracer.c src/engines/explore/symmetry/tracer.h

check_PROGRAMS += tests/run-search
tests_run_search_SOURCES = tests/search/designs.c tests/search/designs.h tests/search/main.c
