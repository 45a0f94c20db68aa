/* What a piece of work may spend. It is safe to share among threads. */
#ifndef HUGOC_SUPPORT_BUDGET_H
#define HUGOC_SUPPORT_BUDGET_H

#include <gio/gio.h>

typedef struct {
  const char *engine;
  guint64 states, depth, memory_mb; /* 0 where not known */
} Progress;

/* May be called from any thread, a few times a second. */
typedef void ProgressFunction(const Progress *progress, void *data);

typedef struct {
  GCancellable *cancellable;  /* may be NULL */
  gint64 deadline;            /* as g_get_monotonic_time(); 0 for none */
  guint64 memory_mb;          /* for this work and each of its children; 0 for no limit */
  ProgressFunction *progress; /* may be NULL */
  void *progress_data;
} Budget;

/* Why the work must stop now ("the time limit was reached"), or NULL. */
const char *budget_exhausted(const Budget *budget);
void budget_report(const Budget *budget, Progress progress);
/* The same budget, ending in `seconds` at the latest. */
Budget budget_within(const Budget *budget, double seconds);

#endif
