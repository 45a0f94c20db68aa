/* The outcome of one check, complete: reports only print it. */
#ifndef HUGOC_CHECK_RESULT_H
#define HUGOC_CHECK_RESULT_H

#include "statemachines/run.h"

typedef enum {
  CHECK_SCENARIO,
  CHECK_PROPERTY,
  CHECK_DEADLOCK,
  CHECK_ASSERT,
  CHECK_ERROR,
  CHECK_DISCARD,
  CHECK_OVERFLOW,
  CHECK_COVERAGE,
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
} WhyNot;

/* An object in a deadlock. */
typedef struct {
  const RunObject *object;
  const char *text; /* "p0 waits in WaitSecond for granted" */
  StringList awaits;
} Waiter;

typedef struct {
  CheckKind kind;
  const char *name;
  Place place;
  const UmlInteraction *scenario; /* for CHECK_SCENARIO */
  bool is_forbidden;

  Verdict verdict;
  bool passed;        /* false if unknown */
  const char *reason; /* why it is unknown */
  bool rests_on_assumptions;
  const char *engine;
  guint queue_size;
  bool is_bounded; /* a step was held back, so the verdict is about this queue size */
  guint64 states;
  guint bound;
  bool has_bound;
  double seconds;

  const Run *run;        /* may be NULL */
  const WhyNot *why_not; /* may be NULL */
  const char *breach;    /* how the run violates a `neg` or `assert`; may be NULL */
  Place breach_place;
  LIST(Waiter) waiters;
  LIST(Coverable) uncovered;
} Result;

typedef LIST(Result *) ResultList;

/* As JSON spells them. */
const char *check_kind_name(CheckKind kind);
const char *verdict_name(Verdict verdict);

#endif
