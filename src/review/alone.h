/* Makes the checks of a review that need no binding, for a review or for --check. */
#ifndef HUGOC_REVIEW_ALONE_H
#define HUGOC_REVIEW_ALONE_H

#include "src/review/space.h"

#include "src/check/result.h"

/* Sets of checks have a bit for each CheckKind. */
#define MACHINE_CHECKS                                                                             \
  (1U << CHECK_COVERAGE | 1U << CHECK_FINISH | 1U << CHECK_LIVELOCK | 1U << CHECK_OVERLAP |        \
   1U << CHECK_SLIP)
#define SEQUENCE_CHECKS (1U << CHECK_RACE | 1U << CHECK_CHOICE | 1U << CHECK_DESTROYED)

/* A result without a verdict for each check in the set. */
ResultList results_for(Arena *arena, guint kinds, Place place);
/* Each adds to those of the results that are about its kind of diagram. */
void check_machines(Arena *arena, const Space *space, ResultList results);
void check_sequence(Arena *arena, const UmlInteraction *interaction, ResultList results);

/* For --check: the results of these checks on a resolved model as a whole. */
ResultList check_model(Arena *arena, const UmlModel *model, guint kinds, const SpaceLimits *limits,
                       Diagnostics *diagnostics);

#endif
