libhugoc_a_SOURCES += \
  src/engines/symbolic/aig.c \
  src/engines/symbolic/aig.h \
  src/engines/symbolic/aiger.c \
  src/engines/symbolic/aiger.h \
  src/engines/symbolic/bits.c \
  src/engines/symbolic/bits.h \
  src/engines/symbolic/blast.c \
  src/engines/symbolic/blast.h \
  src/engines/symbolic/bmc.c \
  src/engines/symbolic/cells.c \
  src/engines/symbolic/cells.h \
  src/engines/symbolic/census.c \
  src/engines/symbolic/census.h \
  src/engines/symbolic/circuit.c \
  src/engines/symbolic/circuit.h \
  src/engines/symbolic/encode.c \
  src/engines/symbolic/execute.c \
  src/engines/symbolic/execute.h \
  src/engines/symbolic/induction.c \
  src/engines/symbolic/induction.h \
  src/engines/symbolic/ledger.c \
  src/engines/symbolic/ledger.h \
  src/engines/symbolic/nusmv.c \
  src/engines/symbolic/pdr.c \
  src/engines/symbolic/queue.c \
  src/engines/symbolic/queue.h \
  src/engines/symbolic/smv.c \
  src/engines/symbolic/smv.h \
  src/engines/symbolic/smv_names.c \
  src/engines/symbolic/smv_names.h \
  src/engines/symbolic/smv_terms.c \
  src/engines/symbolic/smv_terms.h \
  src/engines/symbolic/smv_types.c \
  src/engines/symbolic/smv_types.h \
  src/engines/symbolic/solver.c \
  src/engines/symbolic/solver.h \
  src/engines/symbolic/step.c \
  src/engines/symbolic/step.h \
  src/engines/symbolic/sheet.c \
  src/engines/symbolic/sheet.h \
  src/engines/symbolic/symbolic.h \
  src/engines/symbolic/term.c \
  src/engines/symbolic/term.h \
  src/engines/symbolic/unroll.c \
  src/engines/symbolic/unroll.h \
  src/engines/symbolic/watch.c \
  src/engines/symbolic/watch.h \
  src/engines/symbolic/width.c \
  src/engines/symbolic/width.h

check_PROGRAMS += tests/run-symbolic
tests_run_symbolic_SOURCES = \
  tests/symbolic/agreement.c \
  tests/symbolic/arithmetic.c \
  tests/symbolic/encoding.c \
  tests/symbolic/main.c \
  tests/symbolic/programs.c \
  tests/symbolic/random.c \
  tests/symbolic/suite.h
