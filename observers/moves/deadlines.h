/* Durations in the operand of an `assert`. All its traces are followed at once and share each
 * stopwatch, so where they would start or stop one at different events, the observer gives up. */
#ifndef HUGOC_OBSERVERS_MOVES_DEADLINES_H
#define HUGOC_OBSERVERS_MOVES_DEADLINES_H

#include "observers/registers/register_automaton.h"

/* A letter, and which of the durations that it may end are not kept as it comes. */
typedef struct {
  guint letter;
  IndexSet missed;
  IndexSet unequal; /* the ids of the moves' `compares` that are false; for subsets.c */
  const Expr *guard;
} TimedLetter;
typedef LIST(TimedLetter) TimedLetterList;

typedef struct Deadlines Deadlines;

/* For an automaton without registers. Unless `counts`, there are taken to be no durations. */
Deadlines *deadlines_new(const RegisterAutomaton *automaton, const IndexList *outgoing,
                         bool counts);

/* In the order of `letters`. The guards of each letter exclude each other, and leave nothing. */
TimedLetterList deadlines_split_letters(const Deadlines *deadlines, IndexSet letters);
/* Of a move that has the letter. */
bool deadlines_allow(const Deadlines *deadlines, const TimedLetter *letter, const Move *move);

/* What the letter does to the stopwatches where the automaton is in any of `states`, as a number;
 * 0 for nothing, and NO_INDEX if its traces disagree. */
guint deadlines_effect(Deadlines *deadlines, IndexSet states, const TimedLetter *letter);
/* That effect. It runs `give_up` where a duration begins again before it has ended. */
const Stmt *deadlines_statement(const Deadlines *deadlines, guint effect, const Stmt *give_up);
/* Some such statement may. */
bool deadlines_may_give_up(const Deadlines *deadlines);

/* That it is too late for an event which every trace from `states` needs. */
const Expr *deadlines_have_passed(const Deadlines *deadlines, IndexSet states);

#endif
