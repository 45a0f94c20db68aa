libhugoc_a_SOURCES += \
  statemachines/run.c statemachines/run.h \
  statemachines/lower/behaviors.c statemachines/lower/behaviors.h \
  statemachines/lower/builder.c statemachines/lower/builder.h \
  statemachines/lower/cache.c statemachines/lower/cache.h \
  statemachines/lower/chart.c statemachines/lower/chart.h \
  statemachines/lower/compound.c statemachines/lower/compound.h \
  statemachines/lower/design.c statemachines/lower/design.h \
  statemachines/lower/ending.c \
  statemachines/lower/entries.c statemachines/lower/entries.h \
  statemachines/lower/exits.c statemachines/lower/exits.h \
  statemachines/lower/firing.c statemachines/lower/firing.h \
  statemachines/lower/guards.c statemachines/lower/guards.h \
  statemachines/lower/hierarchy.c statemachines/lower/hierarchy.h \
  statemachines/lower/instrument.c \
  statemachines/lower/layout.c statemachines/lower/layout.h \
  statemachines/lower/life.c statemachines/lower/life.h \
  statemachines/lower/messages.c statemachines/lower/messages.h \
  statemachines/lower/network.c statemachines/lower/network.h \
  statemachines/lower/origin.c statemachines/lower/origin.h \
  statemachines/lower/parameters.c statemachines/lower/parameters.h \
  statemachines/lower/predicates.c \
  statemachines/lower/referents.c statemachines/lower/referents.h \
  statemachines/lower/scopes.c statemachines/lower/scopes.h \
  statemachines/lower/signature.c statemachines/lower/signature.h \
  statemachines/lower/steps.c statemachines/lower/steps.h \
  statemachines/lower/survey.c statemachines/lower/survey.h \
  statemachines/lower/timers.c statemachines/lower/timers.h \
  statemachines/lower/values.c statemachines/lower/values.h \
  statemachines/reduce/components.c \
  statemachines/reduce/domain.c statemachines/reduce/domain.h \
  statemachines/reduce/eager.c \
  statemachines/reduce/ranges.c \
  statemachines/reduce/reduce.h \
  statemachines/reduce/silence.c statemachines/reduce/silence.h \
  statemachines/reduce/slicing.c \
  statemachines/system/condition_index.c statemachines/system/condition_index.h \
  statemachines/system/expr.c statemachines/system/expr.h \
  statemachines/system/interpreter.c statemachines/system/interpreter.h \
  statemachines/system/prediction.c statemachines/system/prediction.h \
  statemachines/system/rewrite.c statemachines/system/rewrite.h \
  statemachines/system/stmt.c statemachines/system/stmt.h \
  statemachines/system/system.c statemachines/system/system.h \
  statemachines/system/ticks.c statemachines/system/ticks.h

# Tests
check_PROGRAMS += tests/run-statemachines
tests_run_statemachines_SOURCES = \
  tests/statemachines/check.c \
  tests/statemachines/domain.c \
  tests/statemachines/laws.c \
  tests/statemachines/main.c \
  tests/statemachines/paper.c \
  tests/statemachines/pssm.c \
  tests/statemachines/sketch.c \
  tests/statemachines/sketch.h \
  tests/statemachines/suites.h
