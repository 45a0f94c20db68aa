#include "src/check/check.h"

#include "base/lock.h"
#include "src/check/scheduler.h"
#include "src/check/task.h"

/* Checks that share a search first get one of so many parts of their share together. If that is
 * not enough they try alone, since the reductions may then leave far less: in one of so many parts
 * for them all. */
enum { TOGETHER_PARTS = 16, ALONE_PARTS = 8 };
/* Less than this is mostly spent on preparing a search. */
static const double MOMENT_SECONDS = 0.4;

/* A task has its own memory and diagnostics, so that tasks share nothing that changes. */
typedef struct {
  CheckList open; /* those that more time may still decide */
  Lease lease;
  bool yields; /* the lease is for the sake of other jobs */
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
  GMutex lock; /* for what follows, and for `yields` */
  Scheduler *scheduler;
  guint failures;
} WorkerPool;

/* 0 if there is no limit. */
static double seconds_left(const WorkerPool *pool) {
  const gint64 deadline = pool->options.budget.deadline;
  return deadline == 0 ? 0 : (double)MAX(deadline - g_get_monotonic_time(), 1) / G_USEC_PER_SEC;
}

/* A brief turn is stretched to a moment, if that is at most a third of the share. */
static double at_least_a_moment(double seconds, double share) {
  return MAX(seconds, MIN(MOMENT_SECONDS, share / 3));
}

/* Explanations may take half of the job's share, if other checks are waiting. */
static void explain(WorkerPool *pool, const Job *job, CheckList checks, bool has_open_checks) {
  for (guint i = 0; i < checks.len; i++) {
    lock_acquire(&pool->lock);
    const bool is_awaited = has_open_checks || scheduler_is_crowded(pool->scheduler);
    const double seconds = seconds_left(pool) * scheduler_share(pool->scheduler) / 2;
    lock_release(&pool->lock);
    Budget budget = pool->options.budget;
    if (is_awaited && seconds > 0)
      budget = budget_within(&budget, seconds / (has_open_checks ? job->open.len + 1 : checks.len));
    pool->explain(job->arena, pool->plan, checks.items[i], &budget, pool->raised, job->diagnostics);
  }
}

/* With 0 `seconds` there is no lease. */
static void set_lease(WorkerPool *pool, Job *job, double seconds, bool yields) {
  lock_acquire(&pool->lock);
  const bool stands = seconds > 0 && (!yields || scheduler_is_crowded(pool->scheduler));
  job->yields = yields;
  job->lease.end = stands ? g_get_monotonic_time() + (gint64)(seconds * G_USEC_PER_SEC) : 0;
  lock_release(&pool->lock);
}

/* Tries some of the job's open checks under its lease. Those that this cuts off stay open. */
static void attempt(WorkerPool *pool, Job *job, CheckList checks) {
  EngineOptions options = pool->options;
  options.budget.lease = &job->lease;
  job->has_failed = job->has_failed || !task_run(job->arena, pool->plan, &(Task){.checks = checks},
                                                 &options, job->diagnostics, &job->error);
  if (job->has_failed)
    return;
  const bool is_cut_off =
      budget_exhausted(&options.budget) && !budget_exhausted(&pool->options.budget);
  CheckList open = {0};
  CheckList done = {0};
  guint tried = 0;
  FOR_EACH (Check check, job->open) {
    const bool was_tried = tried < checks.len && check.result == checks.items[tried].result;
    tried += was_tried;
    CheckList *list =
        !was_tried || (is_cut_off && check.result->verdict == VERDICT_UNKNOWN) ? &open : &done;
    LIST_PUSH(job->arena, *list, check);
  }
  job->open = open;
  explain(pool, job, done, open.len > 0);
}

static void attempt_apart(WorkerPool *pool, Job *job, double share) {
  set_lease(pool, job, at_least_a_moment(share / TOGETHER_PARTS, share), false);
  attempt(pool, job, job->open);
  const CheckList open = job->open;
  const double each = share / MAX(open.len, 1);
  /* The last that is open is alone in any later turn. */
  for (guint i = 0; i < open.len && job->open.len > 1; i++) {
    set_lease(pool, job, at_least_a_moment(each / ALONE_PARTS, each), false);
    attempt(pool, job, (CheckList){&open.items[i], 1, 1});
  }
}

static void take_turn(WorkerPool *pool, Job *job, TimeSlice slice) {
  const CheckOptions *options = pool->plan->options;
  const double left = seconds_left(pool);
  const bool gains_alone = options->reduces || engine_is_symbolic(options->engine);
  if (slice.is_first && left > 0 && job->open.len > 1 && gains_alone) {
    attempt_apart(pool, job, left * slice.share);
  } else {
    set_lease(pool, job,
              slice.portion < 1 ? at_least_a_moment(left * slice.portion, left * slice.share) : 0,
              true);
    attempt(pool, job, job->open);
  }
}

/* An error in one observer leaves the other checks their turns. */
static bool ends_all(const WorkerPool *pool, const Job *job) {
  if (!job->has_failed || job->error)
    return job->has_failed;
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  return !check_needs_observer(job->open.items[0]) ||
         !design_cache_get(pool->plan->designs, arena, &(DesignOptions){.queue_size = 1}, unheard);
}

static gpointer work(gpointer data) {
  WorkerPool *pool = data;
  TimeSlice slice;
  lock_acquire(&pool->lock);
  while (pool->failures == 0 && scheduler_next(pool->scheduler, &slice)) {
    Job *job = &pool->jobs[slice.job];
    lock_release(&pool->lock);
    take_turn(pool, job, slice);
    const bool is_fatal = ends_all(pool, job);
    lock_acquire(&pool->lock);
    pool->failures += is_fatal;
    scheduler_return(pool->scheduler, slice.job, job->has_failed || job->open.len == 0);
    /* Once nobody waits, no search need start again. */
    for (guint i = 0; !scheduler_is_crowded(pool->scheduler) && i < pool->plan->tasks.len; i++) {
      if (pool->jobs[i].yields)
        lease_lift(&pool->jobs[i].lease);
    }
  }
  lock_release(&pool->lock);
  return NULL;
}

static void run_jobs(WorkerPool *pool) {
  const CheckOptions *options = pool->plan->options;
  const bool takes_turns = !options->is_memory_shared || options->engine_options.swarm > 0;
  const guint workers =
      takes_turns ? 1 : CLAMP(pool->plan->tasks.len, 1, options->engine_options.jobs);
  pool->options.jobs = MAX(options->engine_options.jobs / workers, 1);
  pool->options.budget.memory_mb /= workers;
  g_autoptr(Arena) arena = arena_new();
  pool->scheduler = scheduler_new(arena, pool->plan->tasks.len, workers);
  g_autoptr(GPtrArray) threads = g_ptr_array_new();
  for (guint i = 1; i < workers; i++)
    g_ptr_array_add(threads, g_thread_new("worker", work, pool));
  work(pool);
  for (guint i = 0; i < threads->len; i++)
    g_thread_join(threads->pdata[i]);
}

/* Lowering the design can make an assumption, too late for --strict to prevent the search. */
static void refuse_assumptions(Arena *arena, ResultList results) {
  FOR_EACH (Result *result, results) {
    if (result->assumptions.len > 0)
      leave_unchecked(result, arena_printf(arena, "--strict refuses an assumption: %s",
                                           result->assumptions.items[0]->message));
  }
}

bool check_all(Arena *arena, const Plan *plan, ExplainFunction *explain_check,
               Diagnostics *diagnostics, GError **error) {
  WorkerPool pool = {.plan = plan,
                     .options = plan->options->engine_options,
                     .explain = explain_check,
                     .raised = diagnostics->all,
                     .jobs = ARENA_ARRAY(arena, Job, plan->tasks.len)};
  for (guint i = 0; i < plan->tasks.len; i++)
    pool.jobs[i] = (Job){.open = plan->tasks.items[i].checks,
                         .arena = arena_adopt(arena, arena_new(), (GDestroyNotify)arena_free),
                         .diagnostics = arena_adopt(arena, diagnostics_new(false),
                                                    (GDestroyNotify)diagnostics_free)};
  run_jobs(&pool);
  g_mutex_clear(&pool.lock);
  for (guint i = 0; i < plan->tasks.len; i++) {
    Job *job = &pool.jobs[i];
    g_mutex_clear(&job->lease.lock);
    diagnostics_raise(diagnostics, &job->diagnostics->all);
    for (guint j = 0; job->has_failed && j < job->open.len; j++)
      leave_unchecked(job->open.items[j].result, reason_of_error(arena, job->diagnostics->all));
    if (job->error && error && !*error)
      g_propagate_error(error, g_steal_pointer(&job->error));
    g_clear_error(&job->error);
  }
  if (diagnostics->strict)
    refuse_assumptions(arena, plan->results);
  return pool.failures == 0;
}
