libhugoc_a_SOURCES += \
  statemachines/condition_index.c statemachines/condition_index.h \
  statemachines/design.c statemachines/design.h \
  statemachines/expr.c statemachines/expr.h \
  statemachines/instrument.c \
  statemachines/interpreter.c statemachines/interpreter.h \
  statemachines/lower/behaviors.c statemachines/lower/behaviors.h \
  statemachines/lower/builder.c statemachines/lower/builder.h \
  statemachines/lower/chart.c statemachines/lower/chart.h \
  statemachines/lower/compound.c statemachines/lower/compound.h \
  statemachines/lower/entries.c statemachines/lower/entries.h \
  statemachines/lower/exits.c statemachines/lower/exits.h \
  statemachines/lower/firing.c statemachines/lower/firing.h \
  statemachines/lower/guards.c statemachines/lower/guards.h \
  statemachines/lower/hierarchy.c statemachines/lower/hierarchy.h \
  statemachines/lower/layout.c statemachines/lower/layout.h \
  statemachines/lower/messages.c statemachines/lower/messages.h \
  statemachines/lower/parameters.c statemachines/lower/parameters.h \
  statemachines/lower/predicates.c \
  statemachines/lower/scopes.c statemachines/lower/scopes.h \
  statemachines/lower/steps.c statemachines/lower/steps.h \
  statemachines/lower/survey.c statemachines/lower/survey.h \
  statemachines/lower/values.c statemachines/lower/values.h \
  statemachines/origin.c statemachines/origin.h \
  statemachines/prediction.c statemachines/prediction.h \
  statemachines/reduce.h \
  statemachines/reduce/components.c \
  statemachines/reduce/domain.c statemachines/reduce/domain.h \
  statemachines/reduce/eager.c \
  statemachines/reduce/ranges.c \
  statemachines/reduce/slicing.c \
  statemachines/rewrite.c statemachines/rewrite.h \
  statemachines/run.c statemachines/run.h \
  statemachines/signature.c \
  statemachines/signature.h \
  statemachines/stmt.c statemachines/stmt.h \
  statemachines/system.c statemachines/system.h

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
