/* An observer: a nondeterministic automaton that reads the letters which the
 * step system emits. Scenarios and LTL properties both become one.
 *
 * Its counters and phase bits are variables of the system (of NO_PROCESS), and
 * so is its current state. Only its moves write them, and only they and goals
 * read them.
 *
 * It is the interaction automaton of Knapp and Wuttke, Definition 1, except that a
 * move reads one letter or none, counters are bounded, and a state may give up.
 *
 * The product. At the start the observer makes any number of silent moves.
 * Then, for each step that the system takes: for each emitted letter in turn it
 * makes one move on that letter, followed by any number of silent moves; a step
 * with no letter is followed by any number of silent moves. All these guards
 * read the state after the step. Where no move fits a letter, that path of the
 * product has no successor.
 *
 * The product accepts when the observer is in an accepting state, and on an
 * infinite run in which moves enter recurrent states infinitely often.
 *
 * Every observer keeps these promises to the engines:
 *  - no sequence of silent moves is infinite;
 *  - accepting states and those that give up stay put on every letter, so it is
 *    enough to look for them between steps;
 *  - no cycle of the product enters a recurrent state without reading a letter.
 *
 * With a timed system, an infinite run counts only if time passes every bound in it, and the
 * observer may have stopwatches. observer_in_ticks() makes one that needs neither rule. */
#ifndef HUGOC_OBSERVERS_AUTOMATON_AUTOMATON_H
#define HUGOC_OBSERVERS_AUTOMATON_AUTOMATON_H

#include "statemachines/system/system.h"
#include "uml/model.h"

typedef struct Alphabet Alphabet; /* observers/terms/alphabet.h */
typedef struct Drawn Drawn;       /* observers/automaton/drawn.h */

typedef struct {
  const char *name;
  bool is_accepting, is_recurrent;
  bool gives_up; /* a stated bound was hit: if this is reachable, not accepting proves nothing */
} ObserverState;

typedef struct {
  guint from, to;
  IndexList letters; /* any one of these, ascending; none for a silent move */
  const Expr *guard;
  const Stmt *body; /* sequences, ifs and assignments; it does not set the state */
  const char *name; /* for comments and drawings */
  Place place;
  /* For explanations only */
  const Drawn *drawn; /* the event or condition that it matches; may be NULL */
  const Expr *is_due; /* may be NULL: the guard, but for conditions and the values of variables */
} ObserverMove;

typedef enum { READING_WITHIN, READING_EARLY, READING_LATE } WatchReading;

enum { MAX_STOPWATCHES = 30 };

/* A clock of the observer, by way of three of its variables. */
typedef struct {
  guint restarts; /* as for a Clock. A move that sets `runs` sets this too. */
  guint runs;
  /* Only guards read it, and no move sets it: how the clock stands to `interval` as the move is
   * made. It is READING_WITHIN unless the stopwatch runs. */
  guint reading;
  UmlInterval interval;
  bool is_deadline; /* else a guard that reads it is false unless it is READING_WITHIN */
} Stopwatch;
typedef LIST(Stopwatch) StopwatchList;

typedef struct {
  const char *name;
  guint state_variable; /* starts at 0, the initial state */
  LIST(ObserverState) states;
  LIST(ObserverMove) moves;
  StringList letter_names;  /* "atm!verifyPIN to bank"; letter 0 is never emitted */
  const Alphabet *alphabet; /* of a scenario, for explanations only; else NULL */
  IndexList digits; /* the letters that only spell an argument of the next event, ascending */
  StopwatchList stopwatches;
  /* Each step emits the same one letter, and it makes no difference how often that is read while
   * the conditions stay the same. So it is for LTL, which has no next-step operator here. */
  bool ignores_stutter;
  bool needs_dense_time; /* it may accept a run, but none whose steps are all at whole ticks */
} Observer;

static inline bool observer_recurs(const Observer *observer) {
  for (guint i = 0; i < observer->states.len; i++) {
    if (observer->states.items[i].is_recurrent)
      return true;
  }
  return false;
}

#endif
