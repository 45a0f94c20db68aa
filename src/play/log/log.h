/* --log: can the design have produced this log? */
#ifndef HUGOC_PLAY_LOG_LOG_H
#define HUGOC_PLAY_LOG_LOG_H

#include "src/check/plan.h"
#include "src/play/log/mismatch.h"

typedef struct {
  const UmlModel *model;
  Place place;              /* the log, and the line of the mismatch if there is one */
  Verdict verdict;          /* satisfiable, unsatisfiable or unknown */
  const char *reason;       /* why it is unknown */
  const Mismatch *mismatch; /* may be NULL */
  guint64 matched;          /* sends */
  double seconds;
} LogResult;

/* It lives in `arena`. NULL after an error, which is in `error` or among the diagnostics. */
LogResult *check_log(Arena *arena, const UmlModel *model, const CheckOptions *options,
                     const char *path, Diagnostics *diagnostics, GError **error);

#endif
