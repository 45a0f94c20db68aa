libhugoc_a_SOURCES += \
  src/engines/symbolic/symbolic.h \
  src/engines/symbolic/aiger/aiger.c src/engines/symbolic/aiger/aiger.h \
  src/engines/symbolic/aiger/pdr.c \
  src/engines/symbolic/bits/aig.c src/engines/symbolic/bits/aig.h \
  src/engines/symbolic/bits/bits.c src/engines/symbolic/bits/bits.h \
  src/engines/symbolic/bits/blast.c src/engines/symbolic/bits/blast.h \
  src/engines/symbolic/encoding/cells.c src/engines/symbolic/encoding/cells.h \
  src/engines/symbolic/encoding/circuit.c src/engines/symbolic/encoding/circuit.h \
  src/engines/symbolic/encoding/encode.c src/engines/symbolic/encoding/encode.h \
  src/engines/symbolic/encoding/execute.c src/engines/symbolic/encoding/execute.h \
  src/engines/symbolic/encoding/observer_step.c src/engines/symbolic/encoding/observer_step.h \
  src/engines/symbolic/encoding/queue.c src/engines/symbolic/encoding/queue.h \
  src/engines/symbolic/encoding/step.c src/engines/symbolic/encoding/step.h \
  src/engines/symbolic/encoding/symbolic_state.c src/engines/symbolic/encoding/symbolic_state.h \
  src/engines/symbolic/encoding/target_status.c src/engines/symbolic/encoding/target_status.h \
  src/engines/symbolic/encoding/term.c src/engines/symbolic/encoding/term.h \
  src/engines/symbolic/encoding/width.c src/engines/symbolic/encoding/width.h \
  src/engines/symbolic/sat/bmc.c \
  src/engines/symbolic/sat/enumeration.c src/engines/symbolic/sat/enumeration.h \
  src/engines/symbolic/sat/induction.c src/engines/symbolic/sat/induction.h \
  src/engines/symbolic/sat/solver.c src/engines/symbolic/sat/solver.h \
  src/engines/symbolic/sat/unroll.c src/engines/symbolic/sat/unroll.h \
  src/engines/symbolic/smv/names.c src/engines/symbolic/smv/names.h \
  src/engines/symbolic/smv/nusmv.c \
  src/engines/symbolic/smv/smv.c src/engines/symbolic/smv/smv.h \
  src/engines/symbolic/smv/terms.c src/engines/symbolic/smv/terms.h \
  src/engines/symbolic/smv/types.c src/engines/symbolic/smv/types.h

check_PROGRAMS += tests/run-symbolic
tests_run_symbolic_SOURCES = \
  tests/symbolic/agreement.c \
  tests/symbolic/arithmetic.c \
  tests/symbolic/encoding.c \
  tests/symbolic/main.c \
  tests/symbolic/programs.c \
  tests/symbolic/random.c \
  tests/symbolic/suite.h
