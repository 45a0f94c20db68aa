/* Finds where a run violates a property: the step at which its premise held, and that at which
 * it broke. */
#ifndef HUGOC_REPORT_PAGE_BLAME_H
#define HUGOC_REPORT_PAGE_BLAME_H

#include "statemachines/run.h"

typedef struct {
  const char *kind;           /* "premise" or "broken" */
  guint step;                 /* counted from 1; 0 is the start */
  const char *label, *reason; /* "the premise holds"; "a is in Busy", which may be empty */
} Landmark;
typedef LIST(Landmark) LandmarkList;

/* `run` must violate the invariant or LTL property. The premise comes first, if there is one.
 * The list is empty if the run alone does not tell where. */
LandmarkList blame_run(Arena *arena, const UmlProperty *property, const Run *run);

#endif
