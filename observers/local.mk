libhugoc_a_SOURCES += \
  observers/observe.h \
  observers/property.c \
  observers/scenario.c \
  observers/assemble/assembly.h \
  observers/assemble/digits.c observers/assemble/digits.h \
  observers/assemble/early.c observers/assemble/early.h \
  observers/assemble/export.c observers/assemble/export.h \
  observers/assemble/matcher.c observers/assemble/matcher.h \
  observers/assemble/obligation.c observers/assemble/obligation.h \
  observers/assemble/traces.c observers/assemble/traces.h \
  observers/assemble/violations.c observers/assemble/violations.h \
  observers/automaton/automaton.h \
  observers/automaton/dot.c observers/automaton/dot.h \
  observers/automaton/drawn.h \
  observers/automaton/follower.c observers/automaton/follower.h \
  observers/automaton/ticks.c observers/automaton/ticks.h \
  observers/moves/builder.c observers/moves/builder.h \
  observers/moves/choice.c observers/moves/choice.h \
  observers/moves/complement.c observers/moves/complement.h \
  observers/moves/counted_loop.c observers/moves/counted_loop.h \
  observers/moves/critical.c observers/moves/critical.h \
  observers/moves/deadlines.c observers/moves/deadlines.h \
  observers/moves/explicit.c observers/moves/explicit.h \
  observers/moves/key_mask.c observers/moves/key_mask.h \
  observers/moves/loop.c observers/moves/loop.h \
  observers/moves/node.c observers/moves/node.h \
  observers/moves/rounds.c observers/moves/rounds.h \
  observers/moves/safra.c observers/moves/safra.h \
  observers/moves/scope.c observers/moves/scope.h \
  observers/moves/sequence.c observers/moves/sequence.h \
  observers/moves/simple.c observers/moves/simple.h \
  observers/moves/strict_loop.c observers/moves/strict_loop.h \
  observers/moves/subsets.c observers/moves/subsets.h \
  observers/moves/window_loop.c observers/moves/window_loop.h \
  observers/registers/context.c observers/registers/context.h \
  observers/registers/durations.c observers/registers/durations.h \
  observers/registers/recurrence.c observers/registers/recurrence.h \
  observers/registers/register_automaton.c observers/registers/register_automaton.h \
  observers/registers/simplify.c observers/registers/simplify.h \
  observers/registers/steps.c observers/registers/steps.h \
  observers/registers/unfold.c observers/registers/unfold.h \
  observers/registers/valuation.c observers/registers/valuation.h \
  observers/registers/values.c observers/registers/values.h \
  observers/terms/alphabet.c observers/terms/alphabet.h \
  observers/terms/approach.c observers/terms/approach.h \
  observers/terms/fragments.c observers/terms/fragments.h \
  observers/terms/options.h \
  observers/terms/questions.c observers/terms/questions.h \
  observers/terms/term.c observers/terms/term.h \
  observers/terms/unreceived.c observers/terms/unreceived.h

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
