/* The step system: what a design means, and all that an engine sees of it.
 *
 * A state gives a value to each variable and messages to each queue. In a
 * state, every action whose guard is true is a step. Its body runs atomically,
 * and the step is then one of:
 *   failed     it met a STMT_FAIL, even if a queue was full before that;
 *   held back  else, if it sent to a full queue;
 *   taken      else. Only this has a successor, emits letters or reaches marks.
 *
 * A timed system also has clocks, which all advance at one rate, from 0, in dense time. Steps
 * take no time. Between two steps any time may pass for which both of these hold:
 *   the guard of the action `wait` is true;
 *   no timer that runs has its clock pass its limit.
 * An action with a timer is a step only once that timer's clock has reached its `delay`. No
 * expression reads a clock, so none compares two. Only zones know of clocks: every other engine
 * gets the system from system_in_ticks(), which is not timed.
 *
 * Names are the user's text: make them safe before printing them as code. */
#ifndef HUGOC_STATEMACHINES_SYSTEM_SYSTEM_H
#define HUGOC_STATEMACHINES_SYSTEM_SYSTEM_H

#include "statemachines/system/stmt.h"

/* Every value ever held lies in the range, and a range of one value is a
 * constant, which needs no storage. */
typedef struct {
  gint32 min, max;
} Range;

#define RANGE_INT32 ((Range){G_MININT32, G_MAXINT32})

typedef struct {
  const char *name; /* within its process */
  guint process;    /* NO_PROCESS for a static attribute or a variable of an observer */
  Range range;
  gint32 initial;
  bool is_temporary;      /* no part of the state: it is 0 when a step begins */
  StringList value_names; /* optional: of 0, 1, ... */
} Variable;

/* The fields of a queued message. Each range holds 0, which fills unused places. */
enum {
  FIELD_SIGNAL,   /* the signal's index plus 1 */
  FIELD_LETTER,   /* what receiving it shows the observer, or 0 */
  FIELD_CALLER,   /* of a call: a number that tells the receiver whom to release */
  FIELD_ARGUMENT, /* the first of any number */
};

/* An object, or a link that holds messages. Its queue holds the deferred messages, then the input
 * messages. */
typedef struct {
  const char *name;
  guint capacity;     /* 0 if it has no queue */
  LIST(Range) fields; /* at least FIELD_ARGUMENT */
  bool defers;        /* some action does */
  bool is_fixed;      /* its capacity is not the queue size, and must not be changed */
} Process;

/* What the guards of one process say anyway, but is costly to see in them: while a
 * PRECEDENCE_FIRST action is enabled, no PRECEDENCE_LAST action is. */
typedef enum { PRECEDENCE_NONE, PRECEDENCE_FIRST, PRECEDENCE_LAST } Precedence;

typedef struct {
  const char *name; /* within its process */
  /* A step restarts the clock by setting this variable to 1, and whoever keeps the time clears it.
   * Nothing reads it. */
  guint variable;
} Clock;

#define NO_LIMIT G_MAXINT32

/* A timer begins to run only at the start, or in a step that restarts its clock. So a clock on
 * which no timer runs has no bearing on the future. Times are in the ticks of the model. */
typedef struct {
  guint clock;
  const Expr *runs;
  gint32 limit;         /* or NO_LIMIT */
  bool is_limit_strict; /* the clock may not even reach it */
} Timer;

typedef struct Origin Origin; /* statemachines/lower/origin.h */

typedef struct {
  guint process;    /* NO_PROCESS only where time passes, or an ended run repeats */
  const char *name; /* for comments: "Idle -> Busy on go" */
  Place place;
  const Origin *origin;
  const Expr *guard; /* reads no temporary; constant 0 once it is known never to hold */
  const Stmt *body;
  Precedence precedence;
  /* Optional. Where `eager` is true, so is the guard, the step is taken, and it
   * commutes with all that can happen before it. So after any step (and at the
   * start) an engine may take up to EAGER_LIMIT such steps without storing the
   * states between, provided it tries every action in the state that it then
   * stores. What it emits is then not shown to the observer, but it may reach marks. */
  const Expr *eager;
  /* Of a timed system */
  guint timer; /* 1 + its index, or 0. The guard is true only while the timer runs. */
  gint32 delay;
  bool is_delay_strict; /* the clock must have passed it */
  bool is_lazy;         /* time may pass while its guard is true; else it does not */
} Action;

#define EAGER_LIMIT(system) (32 + 8 * (system)->processes.len)

/* Mark 0 is reached by discarding a message; the others are for coverage. */
enum { MARK_DISCARD, MARK_FIRST_COVERAGE };

typedef struct {
  Arena *arena;
  ExprPool *pool;
  LIST(Variable) variables;
  LIST(Process) processes; /* process i is object i of the model; others may follow */
  LIST(Action) actions;    /* reductions keep the numbering of actions and variables */
  StringList signal_names;
  StringList mark_names;
  guint max_letters; /* no step emits more */

  bool is_timed;
  LIST(Clock) clocks;
  LIST(Timer) timers;
  guint wait; /* an action of NO_PROCESS that does nothing, and stands for time that passes */

  /* With longer queues it would have other actions too, since more objects could be created. */
  bool grows_with_queues;
  bool allows_symmetry; /* an engine may store one state for all that are symmetric to it */
} System;

/* An empty system that lives in `arena`. */
System *system_new(Arena *arena);
/* A copy to reduce, in the same arena and pool. */
System *system_copy(const System *system);
/* A copy that lives in `arena`, and can be changed while other threads fork `system` too. */
System *system_fork(Arena *arena, const System *system);
/* A fork in which no queue that can grow holds more than `size`; NULL if none did. Its runs are
 * runs of `system`, but for the steps that are held back. */
System *system_with_short_queues(Arena *arena, const System *system, guint size);
guint system_add_variable(System *system, Variable variable);

/* By timer: the longest delay of its actions. It lives in `arena`. */
const gint32 *system_longest_delays(Arena *arena, const System *system);

static inline bool range_is_constant(Range range) { return range.min == range.max; }

#endif
