libhugoc_a_SOURCES += \
  observers/observe.h \
  observers/property.c \
  observers/scenario.c \
  observers/assemble/assembly.h \
  observers/assemble/export.c \
  observers/assemble/matcher.c observers/assemble/matcher.h \
  observers/assemble/obligation.c observers/assemble/obligation.h \
  observers/automaton/automaton.h \
  observers/automaton/dot.c observers/automaton/dot.h \
  observers/automaton/drawn.h \
  observers/automaton/follower.c observers/automaton/follower.h \
  observers/moves/choice.c \
  observers/moves/complement.c \
  observers/moves/counted_loop.c \
  observers/moves/loop.c \
  observers/moves/node.c observers/moves/node.h \
  observers/moves/rounds.c observers/moves/rounds.h \
  observers/moves/safra.c observers/moves/safra.h \
  observers/moves/sequence.c \
  observers/moves/subsets.c observers/moves/subsets.h \
  observers/moves/window_loop.c \
  observers/registers/context.c observers/registers/context.h \
  observers/registers/recurrence.c observers/registers/recurrence.h \
  observers/registers/register_automaton.c observers/registers/register_automaton.h \
  observers/registers/simplify.c \
  observers/registers/steps.c observers/registers/steps.h \
  observers/registers/unfold.c \
  observers/registers/valuation.c observers/registers/valuation.h \
  observers/terms/alphabet.c observers/terms/alphabet.h \
  observers/terms/fragments.c \
  observers/terms/options.h \
  observers/terms/questions.c observers/terms/questions.h \
  observers/terms/term.c observers/terms/term.h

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
