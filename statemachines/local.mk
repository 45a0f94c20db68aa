libhugoc_a_SOURCES += \
  statemachines/action_index.c statemachines/action_index.h \
  statemachines/design.h \
  statemachines/expr.c statemachines/expr.h \
  statemachines/interpreter.c statemachines/interpreter.h \
  statemachines/origin.c statemachines/origin.h \
  statemachines/rewrite.c statemachines/rewrite.h \
  statemachines/run.h \
  statemachines/stmt.c statemachines/stmt.h \
  statemachines/system.c statemachines/system.h
