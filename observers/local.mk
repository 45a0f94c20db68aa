libhugoc_a_SOURCES += \
  observers/alphabet.c \
  observers/alphabet.h \
  observers/assembly.h \
  observers/automaton.h \
  observers/dot.c \
  observers/draft.c \
  observers/draft.h \
  observers/draft_export.c \
  observers/draft_simplify.c \
  observers/draft_unfold.c \
  observers/drawn.h \
  observers/follower.c \
  observers/follower.h \
  observers/index_set.c \
  observers/index_set.h \
  observers/matcher.c \
  observers/matcher.h \
  observers/node.c \
  observers/node.h \
  observers/node_choice.c \
  observers/node_counted_loop.c \
  observers/node_loop.c \
  observers/node_sequence.c \
  observers/node_subsets.c \
  observers/node_window_loop.c \
  observers/obligation.c \
  observers/obligation.h \
  observers/observe.h \
  observers/property.c \
  observers/questions.c \
  observers/questions.h \
  observers/recurrence.c \
  observers/recurrence.h \
  observers/rounds.c \
  observers/rounds.h \
  observers/safra.c \
  observers/safra.h \
  observers/scenario.c \
  observers/steps.c \
  observers/steps.h \
  observers/subsets.c \
  observers/subsets.h \
  observers/term.c \
  observers/term.h \
  observers/translate.c \
  observers/valuation.c \
  observers/valuation.h \
  observers/workbench.c \
  observers/workbench.h

check_PROGRAMS += tests/observers/run
tests_observers_run_SOURCES = \
  tests/observers/driver.c \
  tests/observers/driver.h \
  tests/observers/endless.c \
  tests/observers/hibou.c \
  tests/observers/ltl.c \
  tests/observers/main.c \
  tests/observers/maker.c \
  tests/observers/maker.h \
  tests/observers/plain.c \
  tests/observers/plain.h \
  tests/observers/random.c \
  tests/observers/sizes.c \
  tests/observers/suites.h
