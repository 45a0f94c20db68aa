#include "src/support/budget.h"

const char *budget_exhausted(const Budget *budget) {
  if (g_cancellable_is_cancelled(budget->cancellable))
    return "the search was interrupted";
  if (budget->deadline != 0 && g_get_monotonic_time() >= budget->deadline)
    return "the time limit was reached";
  return NULL;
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
