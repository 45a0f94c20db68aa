/* A fault that a check found at one place of a diagram. */
#ifndef HUGOC_CHECK_FINDING_H
#define HUGOC_CHECK_FINDING_H

#include "statemachines/run.h"

typedef struct {
  Place place;
  const char *text; /* "on pay: New -> Paid" */
} FindingStep;
typedef LIST(FindingStep) FindingStepList;

typedef struct {
  Place place;
  const char *message;
  const char *hint;      /* how to mend it; may be NULL */
  FindingStepList steps; /* the short run that shows it; may be empty */
  const Run *run;        /* the same in full, where machines make it; else NULL */
  const char *accepted;  /* the comment that accepts it; then it fails no check. Else NULL */
} ReviewFinding;
typedef LIST(ReviewFinding) FindingList;

#endif
