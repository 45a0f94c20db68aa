#include "src/check/check.h"

#include "src/check/task.h"

/* A task has its own memory and diagnostics, so that tasks share nothing that changes. */
typedef struct {
  const Task *task;
  Arena *arena;
  Diagnostics *diagnostics;
  GError *error;
  bool has_failed;
} Job;

typedef struct {
  const Plan *plan;
  EngineOptions options;
  ExplainFunction *explain;
  DiagnosticList raised;
  Job *jobs;
  gint next, failures;
} Workshop;

static void explain(const Workshop *workshop, const Job *job) {
  FOR_EACH (Check check, job->task->checks) {
    workshop->explain(job->arena, workshop->plan, check, &workshop->options.budget,
                      workshop->raised, job->diagnostics);
  }
}

static gpointer work(gpointer data) {
  Workshop *workshop = data;
  const Plan *plan = workshop->plan;
  while (g_atomic_int_get(&workshop->failures) == 0) {
    const guint index = (guint)g_atomic_int_add(&workshop->next, 1);
    if (index >= plan->tasks.len)
      break;
    Job *job = &workshop->jobs[index];
    job->has_failed =
        !task_run(job->arena, plan, job->task, &workshop->options, job->diagnostics, &job->error);
    if (job->has_failed)
      g_atomic_int_inc(&workshop->failures);
    else
      explain(workshop, job);
  }
  return NULL;
}

static void run_jobs(Workshop *workshop) {
  const CheckOptions *options = workshop->plan->options;
  const bool takes_turns = !options->is_memory_shared || options->engine_options.swarm > 0;
  const guint workers =
      takes_turns ? 1 : CLAMP(workshop->plan->tasks.len, 1, options->engine_options.jobs);
  workshop->options.jobs = MAX(options->engine_options.jobs / workers, 1);
  workshop->options.budget.memory_mb /= workers;
  g_autoptr(GPtrArray) threads = g_ptr_array_new();
  for (guint i = 1; i < workers; i++)
    g_ptr_array_add(threads, g_thread_new("worker", work, workshop));
  work(workshop);
  for (guint i = 0; i < threads->len; i++)
    g_thread_join(threads->pdata[i]);
}

bool check_all(Arena *arena, const Plan *plan, ExplainFunction *explain_check,
               Diagnostics *diagnostics, GError **error) {
  Workshop workshop = {.plan = plan,
                       .options = plan->options->engine_options,
                       .explain = explain_check,
                       .raised = diagnostics->all,
                       .jobs = ARENA_ARRAY(arena, Job, plan->tasks.len)};
  for (guint i = 0; i < plan->tasks.len; i++)
    workshop.jobs[i] = (Job){.task = &plan->tasks.items[i],
                             .arena = arena_adopt(arena, arena_new(), (GDestroyNotify)arena_free),
                             .diagnostics = arena_adopt(arena, diagnostics_new(false),
                                                        (GDestroyNotify)diagnostics_free)};
  run_jobs(&workshop);
  for (guint i = 0; i < plan->tasks.len; i++) {
    Job *job = &workshop.jobs[i];
    diagnostics_raise(diagnostics, &job->diagnostics->all);
    if (job->error && error && !*error)
      g_propagate_error(error, g_steal_pointer(&job->error));
    g_clear_error(&job->error);
  }
  return workshop.failures == 0 && diagnostics->errors == 0;
}
