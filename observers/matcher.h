/* The states and moves that match one term of a scenario. */
#ifndef HUGOC_OBSERVERS_MATCHER_H
#define HUGOC_OBSERVERS_MATCHER_H

#include "observers/node.h"

/* What the matchers of one observer share. */
typedef struct {
  Draft draft;
  Alphabet *alphabet;
  guint accepted, given_up; /* states */
  const StepLetters *steps; /* NULL unless there is an `assert`, or a condition under `not` */
  Fairness fairness;        /* only with an `assert` */
} Assembly;

/* Where a matcher starts: the observer enters `state`, and runs `body`, which may be NULL. */
typedef struct {
  guint state;
  const Stmt *body;
} Entry;

/* Accepts the traces of `term`. */
Entry match_traces(Assembly *assembly, const Term *term);
/* `term` ends in a watch. Accepts the runs that match the rest, and then violate the watch. */
Entry match_violations(Assembly *assembly, const Term *term);

#endif
