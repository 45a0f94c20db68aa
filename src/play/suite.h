/* --tests: a few runs that together enter every reachable state and fire every reachable
 * transition. */
#ifndef HUGOC_PLAY_SUITE_H
#define HUGOC_PLAY_SUITE_H

#include "src/check/plan.h"

typedef LIST(Coverable) CoverableList;

typedef struct {
  const UmlModel *model;
  LIST(const Run *) tests;
  guint transitions;       /* of the design */
  CoverableList uncovered; /* by the tests */
  const char *cut_short;   /* why some of those may be reachable; NULL if none is */
} Suite;

/* It lives in `arena`. NULL after an error, which is in `error` or among the diagnostics. */
Suite *make_suite(Arena *arena, const UmlModel *model, const CheckOptions *options,
                  Diagnostics *diagnostics, GError **error);

#endif
