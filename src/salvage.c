/* Some errors arise only as an observer is built, and then the checks stop. Those that are
 * left are made one by one, which tells whose error it was. */
#include "src/salvage.h"

#include "src/check/check.h"
#include "src/explain/explain.h"

static Task what_is_left(Arena *arena, Task task) {
  Task left = {0};
  FOR_EACH (Check check, task.checks) {
    if (check.result->verdict == VERDICT_UNKNOWN && !check.result->reason)
      LIST_PUSH(arena, left.checks, check);
  }
  return left;
}

static bool design_is_sound(const Plan *plan) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  const DesignOptions options = {.queue_size = MAX(plan->options->queue_size, 1)};
  return design_lower(arena, plan->model, &options, unheard) != NULL;
}

static void check_alone(Arena *arena, const Plan *plan, Task task, Diagnostics *diagnostics,
                        GError **error) {
  Plan single = *plan;
  single.tasks.items = &task;
  single.tasks.len = 1;
  /* Its own, since an error that has been reported is not added again. */
  Diagnostics *own = arena_adopt(arena, diagnostics_new(false), (GDestroyNotify)diagnostics_free);
  FOR_EACH (Diagnostic *earlier, diagnostics->all)
    LIST_PUSH(own->arena, own->all, earlier);
  const guint known = own->all.len;
  check_all(arena, &single, explain_check, own, error);
  const DiagnosticList raised = {.items = own->all.items + known, .len = own->all.len - known};
  diagnostics_raise(diagnostics, &raised);
  const Task left = what_is_left(arena, task);
  FOR_EACH (Check check, left.checks)
    leave_unchecked(check.result, reason_of_error(arena, raised));
}

/* Lowering the design can make an assumption, too late for --strict to prevent the search. */
static void refuse_assumptions(Arena *arena, ResultList results) {
  FOR_EACH (Result *result, results) {
    if (result->assumptions.len > 0)
      leave_unchecked(result, arena_printf(arena, "--strict refuses an assumption: %s",
                                           result->assumptions.items[0]->message));
  }
}

bool check_all_that_can_be(Arena *arena, const Plan *plan, Diagnostics *diagnostics,
                           GError **error) {
  if (plan->tasks.len > 0)
    check_all(arena, plan, explain_check, diagnostics, error);
  bool is_sound = false;
  FOR_EACH (Task task, plan->tasks) {
    const Task left = what_is_left(arena, task);
    if (*error || left.checks.len == 0)
      continue;
    is_sound = is_sound || design_is_sound(plan);
    if (!is_sound)
      return false;
    check_alone(arena, plan, left, diagnostics, error);
  }
  if (diagnostics->strict)
    refuse_assumptions(arena, plan->results);
  return !*error;
}
