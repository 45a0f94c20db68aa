/* What a piece of work may spend. It is safe to share among threads. */
#ifndef HUGOC_BASE_BUDGET_H
#define HUGOC_BASE_BUDGET_H

#include <gio/gio.h>
#include <stdbool.h>

typedef struct {
  const char *engine;
  guint64 states, depth, memory_mb; /* 0 where not known */
} Progress;

/* May be called from any thread, a few times a second. */
typedef void ProgressFunction(const Progress *progress, void *data);

/* A second deadline, which stands only for the sake of other work. Set it up with zeroes and
 * `end`, and clear `lock` afterwards. */
typedef struct {
  GMutex lock;
  gint64 end; /* 0 for none */
} Lease;

/* Takes the deadline away, unless it has passed: a budget that is exhausted stays so. */
void lease_lift(Lease *lease);

/* Pauses work without ending it: while a turnstile is closed, whoever asks a budget that has it
 * waits. Set it up with zeroes, which is open. Open it before waiting for that work, and clear it
 * after.
 */
typedef struct {
  GMutex lock;
  GCond opened;
  gint is_closed;
} Turnstile;

void turnstile_set(Turnstile *turnstile, bool is_open);
void turnstile_clear(Turnstile *turnstile);

typedef struct {
  GCancellable *cancellable;  /* may be NULL */
  gint64 deadline;            /* as g_get_monotonic_time(); 0 for none */
  guint64 memory_mb;          /* for this work and each of its children; 0 for no limit */
  ProgressFunction *progress; /* may be NULL */
  void *progress_data;
  Lease *lease;         /* may be NULL */
  Turnstile *turnstile; /* may be NULL */
} Budget;

/* Why the work must stop now ("the time limit was reached"), or NULL. It waits while the work is
 * paused, so hold no lock that other work needs. */
const char *budget_exhausted(const Budget *budget);
bool budget_is_paused(const Budget *budget);
void budget_report(const Budget *budget, Progress progress);
/* The same budget, ending in `seconds` at the latest. */
Budget budget_within(const Budget *budget, double seconds);
/* When the time is up, as things stand; 0 for never. */
gint64 budget_end(const Budget *budget);
/* For turning what has been found into a result. It lasts a moment longer than `budget`. */
Budget budget_with_overtime(const Budget *budget);

/* Watches a budget for a loop whose rounds may take nanoseconds or milliseconds. It serves one
 * thread. Set it up with zeroes and `budget`. */
typedef struct {
  const Budget *budget; /* NULL for none */
  const char *stopped;  /* why the work must stop; it is never taken back */
  guint stride, rounds_left;
  gint64 last_look;
} Pacer;

/* Sets `stopped` if the budget is exhausted, and decides when to look again. */
void pacer_look(Pacer *pacer);

/* Call it once a round. It looks in the first, and in every one while they are slow. */
static inline bool pacer_must_stop(Pacer *pacer) {
  if (pacer->rounds_left-- == 0)
    pacer_look(pacer);
  return pacer->stopped != NULL;
}

#endif
