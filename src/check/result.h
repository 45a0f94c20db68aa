/* The outcome of one check, complete: reports only print it. */
#ifndef HUGOC_CHECK_RESULT_H
#define HUGOC_CHECK_RESULT_H

#include "src/check/finding.h"

typedef enum {
  CHECK_SCENARIO,
  CHECK_PROPERTY,
  CHECK_DEADLOCK,
  CHECK_ASSERT,
  CHECK_ERROR,
  CHECK_DISCARD,
  CHECK_OVERFLOW,
  CHECK_COVERAGE,
  CHECK_TIMELOCK,
  /* These are made by src/review/, and have findings. */
  CHECK_FINISH,
  CHECK_LIVELOCK,
  CHECK_OVERLAP,
  CHECK_SLIP,
  CHECK_RACE,
  CHECK_CHOICE,
  CHECK_DESTROYED,
} CheckKind;

typedef enum {
  VERDICT_UNKNOWN,
  VERDICT_SATISFIABLE,
  VERDICT_UNSATISFIABLE,
  VERDICT_HOLDS,
  VERDICT_VIOLATED,
} Verdict;

/* A message, termination or condition, as drawn or as the design can do it. */
typedef struct {
  const char *kind;                   /* "send", "receive", "terminate" or "condition" */
  const UmlObject *sender, *receiver; /* NULL where there is none */
  const UmlSignal *signal;
  const char *text; /* "bank sends abort to atm" */
  Place place;      /* where it is drawn, if it is */
} Occurrence;

/* Why a scenario is unsatisfiable. */
typedef struct {
  guint matched;      /* the events of the scenario that the best run shows */
  const Run *run;     /* that run */
  const char *after;  /* the last of them, "bank receives verifyPIN from atm"; may be NULL */
  Occurrence blocked; /* the first thing that cannot happen next */
  LIST(Occurrence) instead;
  StringList causes; /* sentences, where the cause is plain */
  bool is_partial;   /* the search for the best run was cut short */
  bool is_only_time; /* that run shows all that is drawn, but does not keep the durations */
} WhyNot;

/* What the design can make of a duration constraint, in the runs that match its scenario but for
 * the durations. */
typedef struct {
  const UmlDuration *duration;
  const char *from, *to;                  /* "the sending of start" */
  gint32 least, greatest;                 /* in the model's ticks */
  bool excludes_least, excludes_greatest; /* it comes as near as one likes, but not there */
  bool is_open;                           /* it can be longer still, and no greatest was found */
  const char *text;                       /* all of that, as a sentence */
} Measurement;

/* Steps that can be repeated, and leave more in a queue each time. */
typedef struct {
  const Run *run; /* from its `loop` on, one round; unlike other loops it does not close */
  const UmlObject *receiver;
  guint gain; /* messages in each round */
} FeedingCycle;

/* An object in a deadlock. */
typedef struct {
  const RunObject *object;
  const char *text; /* "p0 waits in WaitSecond for granted" */
  StringList awaits;
} Waiter;

typedef enum {
  /* Of a scenario */
  DOUBT_FROM_START,
  DOUBT_UNDRAWN_MESSAGE,
  DOUBT_NEVER_RECEIVED,
  DOUBT_FAILING_STEP,
  DOUBT_EARLY_MESSAGE,
  DOUBT_EMPTY_TRACE,
  DOUBT_DEAD_OPERAND,
  DOUBT_DISCARDED,
  DOUBT_NEVER_SENT,
  DOUBT_REPEATED_WILDCARD,
  /* Of a property, or of the check `assert` */
  DOUBT_FALSE_PREMISE,
  DOUBT_STATE_NEVER_ENTERED,
  /* Of any check */
  DOUBT_UNREACHED,
  DOUBT_LOOK_ALIKE,
  DOUBT_NOT_UNDERSTOOD,
  DOUBT_SEND_NOT_TAKEN,
  /* Of time */
  DOUBT_RULED_OUT,
  DOUBT_TIMELOCK,
  DOUBT_NEVER_MEASURED,
} DoubtKind;

/* A reason why a verdict may not mean what its reader thinks. */
typedef struct {
  DoubtKind kind;
  Place place;
  const char *message; /* what is amiss; then, after a semicolon, what to draw instead */
  const Run *run;      /* that shows it; may be NULL */
} Doubt;

typedef struct {
  CheckKind kind;
  const char *name;
  Place place;
  const UmlInteraction *scenario; /* for CHECK_SCENARIO */
  bool is_forbidden;
  bool is_timed; /* durations count */

  Verdict verdict;
  bool passed;        /* false if unknown */
  const char *reason; /* why it is unknown */
  bool is_unchecked;  /* it is unknown because there was nothing to compare, or it has an error */
  LIST(Doubt) doubts;
  LIST(const Diagnostic *) assumptions; /* those that can change the verdict */
  const char *engine;
  guint queue_size;
  bool is_bounded; /* a step was held back, so the verdict is about this queue size */
  /* Where it is unknown: the verdict over the runs in which no queue is longer than `size_so_far`,
   * and what makes one longer. Either may be missing. */
  Verdict verdict_so_far;
  guint size_so_far;
  bool limits_objects; /* that size also bounds the objects that `new` has made of each class */
  const FeedingCycle *cycle;
  guint64 states;
  const char *configurations; /* as in an Answer; reports then show it for `states` */
  guint bound;
  bool has_bound;
  double seconds;

  const Run *run;        /* may be NULL */
  const WhyNot *why_not; /* may be NULL */
  const char *breach;    /* how the run violates a `neg` or `assert`; may be NULL */
  Place breach_place;
  StringList hints; /* of a failure: what else than the design may be at fault */
  LIST(Waiter) waiters;
  LIST(Measurement) measurements;
  LIST(Coverable) uncovered;
  FindingList findings;
} Result;

typedef LIST(Result *) ResultList;

/* As JSON spells them. */
const char *check_kind_name(CheckKind kind);
const char *verdict_name(Verdict verdict);
const char *doubt_kind_name(DoubtKind kind);

/* Unless the result has one with that place and message. */
void result_add_doubt(Arena *arena, Result *result, Doubt doubt);

#endif
