#include "base/budget.h"

#include "base/lock.h"

enum { OVERTIME = G_USEC_PER_SEC * 2 / 5, LOOK_INTERVAL = 1000, LONGEST_STRIDE = 32 };

void lease_lift(Lease *lease) {
  lock_acquire(&lease->lock);
  if (g_get_monotonic_time() < lease->end)
    lease->end = 0;
  lock_release(&lease->lock);
}

gint64 budget_end(const Budget *budget) {
  if (!budget->lease)
    return budget->deadline;
  lock_acquire(&budget->lease->lock);
  const gint64 end = budget->lease->end;
  lock_release(&budget->lease->lock);
  return end != 0 && (budget->deadline == 0 || end < budget->deadline) ? end : budget->deadline;
}

void turnstile_set(Turnstile *turnstile, bool is_open) {
  lock_acquire(&turnstile->lock);
  g_atomic_int_set(&turnstile->is_closed, !is_open);
  if (is_open)
    g_cond_broadcast(&turnstile->opened);
  lock_release(&turnstile->lock);
}

void turnstile_clear(Turnstile *turnstile) {
  g_cond_clear(&turnstile->opened);
  g_mutex_clear(&turnstile->lock);
}

bool budget_is_paused(const Budget *budget) {
  return budget->turnstile && g_atomic_int_get(&budget->turnstile->is_closed);
}

const char *budget_exhausted(const Budget *budget) {
  if (budget_is_paused(budget)) {
    lock_acquire(&budget->turnstile->lock);
    while (budget_is_paused(budget))
      lock_wait(&budget->turnstile->opened, &budget->turnstile->lock);
    lock_release(&budget->turnstile->lock);
  }
  if (g_cancellable_is_cancelled(budget->cancellable))
    return "the search was interrupted";
  /* The clock is read first, so that a lease which is seen to be over cannot be lifted. */
  const gint64 now = g_get_monotonic_time();
  const gint64 end = budget_end(budget);
  return end != 0 && now >= end ? "the time limit was reached" : NULL;
}

void budget_report(const Budget *budget, Progress progress) {
  if (budget->progress)
    budget->progress(&progress, budget->progress_data);
}

Budget budget_within(const Budget *budget, double seconds) {
  Budget shorter = *budget;
  const gint64 deadline = g_get_monotonic_time() + (gint64)(seconds * G_USEC_PER_SEC);
  if (shorter.deadline == 0 || deadline < shorter.deadline)
    shorter.deadline = deadline;
  return shorter;
}

Budget budget_with_overtime(const Budget *budget) {
  Budget longer = *budget;
  longer.lease = NULL;
  longer.turnstile = NULL;
  if (longer.deadline != 0)
    longer.deadline += OVERTIME;
  if (!g_cancellable_is_cancelled(budget->cancellable))
    return longer;
  longer.cancellable = NULL;
  return budget_within(&longer, (double)OVERTIME / G_USEC_PER_SEC);
}

void pacer_look(Pacer *pacer) {
  if (!pacer->stopped && pacer->budget)
    pacer->stopped = budget_exhausted(pacer->budget);
  const gint64 now = g_get_monotonic_time();
  pacer->stride = now - pacer->last_look < LOOK_INTERVAL
                      ? MIN(2 * pacer->stride + 1, (guint)LONGEST_STRIDE)
                      : 0;
  pacer->rounds_left = pacer->stride;
  pacer->last_look = now;
}
