/* Time limits: who gets which share, and that no work goes on once a budget is exhausted. */
#include "src/check/check.h"
#include "src/check/problem.h"
#include "src/check/scheduler.h"
#include "src/engines/explore/traces.h"
#include "src/engines/spin/spin.h"
#include "src/engines/symbolic/sat/solver.h"
#include "src/engines/symbolic/symbolic.h"
#include "tests/support/support.h"

static const char mill[] = "@startuml\nclass Mill {\n  a : int = 0\n}\n@enduml\n"
                           "@startuml objects\nobject \"m : Mill\" as m\n@enduml\n"
                           "@startuml Mill\n[*] --> Run\n"
                           "Run --> Run : after(1) [a < 9] / a++\n"
                           "Run --> Jam : after(2)\n@enduml\n"
                           "@startuml first\nhnote over m : {m.a == 9}\n@enduml\n"
                           "@startuml second\nhnote over m : {m.in(Jam)}\n@enduml\n";

#define EXHAUSTED ((Budget){.deadline = 1})
#define TIME_IS_UP "the time limit was reached"

/* ---- Shares ---- */

static void expect_shift(Scheduler *scheduler, guint job, double portion) {
  TimeSlice slice;
  g_assert_true(scheduler_next(scheduler, &slice));
  g_assert_cmpuint(slice.job, ==, job);
  g_assert_cmpfloat_with_epsilon(slice.portion, portion, 1e-9);
}

static void test_hard_job_gets_the_rest(void) {
  g_autoptr(Arena) arena = arena_new();
  Scheduler *scheduler = scheduler_new(arena, 2, 1);
  expect_shift(scheduler, 0, 1.0 / 24);
  scheduler_return(scheduler, 0, false);
  expect_shift(scheduler, 1, 1.0 / 24);
  scheduler_return(scheduler, 1, true);
  expect_shift(scheduler, 0, 1);
  scheduler_return(scheduler, 0, true);
  g_assert_false(scheduler_next(scheduler, &(TimeSlice){0}));
}

static void test_hard_jobs_share(void) {
  g_autoptr(Arena) arena = arena_new();
  Scheduler *scheduler = scheduler_new(arena, 3, 1);
  for (guint job = 0; job < 3; job++) {
    expect_shift(scheduler, job, 1.0 / 36);
    scheduler_return(scheduler, job, false);
  }
  for (guint job = 0; job < 3; job++) {
    expect_shift(scheduler, job, 1.0 / (3 - job));
    scheduler_return(scheduler, job, job == 2);
  }
  expect_shift(scheduler, 0, 1);
}

static void test_enough_workers(void) {
  g_autoptr(Arena) arena = arena_new();
  Scheduler *scheduler = scheduler_new(arena, 3, 2);
  expect_shift(scheduler, 0, 1.0 / 24);
  expect_shift(scheduler, 1, 1.0 / 24);
  g_assert_true(scheduler_is_crowded(scheduler));
  scheduler_return(scheduler, 1, true);
  g_assert_false(scheduler_is_crowded(scheduler));
  expect_shift(scheduler, 2, 1);
}

static void test_lease(void) {
  Lease running = {.end = G_MAXINT64};
  lease_lift(&running);
  g_assert_cmpint(budget_end(&(Budget){.lease = &running}), ==, 0);
  Lease over = {.end = 1};
  lease_lift(&over);
  const Budget budget = {.lease = &over};
  g_assert_cmpstr(budget_exhausted(&budget), ==, TIME_IS_UP);
  const Budget overtime = budget_with_overtime(&budget);
  g_assert_null(budget_exhausted(&overtime));
  g_mutex_clear(&running.lock);
  g_mutex_clear(&over.lock);
}

/* ---- Checks ---- */

typedef struct {
  TestModel *model;
  Arena *arena;
  CheckOptions options;
  Plan *plan;
} Bench;

static void bench_clear(Bench *bench) {
  arena_free(bench->arena);
  test_model_free(bench->model);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Bench, bench_clear)

static void plan_mill(Bench *bench, Budget budget) {
  *bench = (Bench){.model = test_valid_model(mill),
                   .arena = arena_new(),
                   .options = {.reduces = true,
                               .queue_size = 1,
                               .engine = ENGINE_EXPLORE,
                               .engine_options = {.budget = budget, .jobs = 1}}};
  bench->plan = plan_checks(bench->arena, bench->model->model, &bench->options,
                            bench->model->diagnostics, NULL);
}

static const Problem *first_problem(const Bench *bench) {
  return problem_new(bench->arena, bench->plan, bench->plan->tasks.items[0].checks, 1,
                     bench->model->diagnostics);
}

static void note_share(Arena *arena, const Plan *plan, Check check, const Budget *budget,
                       G_GNUC_UNUSED DiagnosticList raised,
                       G_GNUC_UNUSED Diagnostics *diagnostics) {
  const bool has_all = budget_end(budget) == plan->options->engine_options.budget.deadline;
  LIST_PUSH(arena, check.result->hints, has_all ? "all" : "a share");
}

static void test_explanations_get_a_share(void) {
  g_auto(Bench) bench;
  plan_mill(&bench, budget_within(&(Budget){0}, 1e6));
  g_assert_true(check_all(bench.arena, bench.plan, note_share, bench.model->diagnostics, NULL));
  for (guint i = 0; i < 2; i++) {
    const Result *result = bench.plan->results.items[i];
    g_assert_cmpint(result->verdict, ==, VERDICT_SATISFIABLE);
    g_assert_cmpuint(result->hints.len, ==, 1);
    g_assert_cmpstr(result->hints.items[0], ==, i == 0 ? "a share" : "all");
  }
}

static void test_no_check_begins(void) {
  g_auto(Bench) bench;
  plan_mill(&bench, EXHAUSTED);
  g_assert_true(check_all(bench.arena, bench.plan, note_share, bench.model->diagnostics, NULL));
  FOR_EACH (const Result *result, bench.plan->results) {
    g_assert_cmpint(result->verdict, ==, VERDICT_UNKNOWN);
    g_assert_cmpstr(result->reason, ==, TIME_IS_UP);
    g_assert_cmpuint(result->states, ==, 0);
  }
}

static Range range_of_counter(Budget budget) {
  g_auto(Bench) bench;
  plan_mill(&bench, budget);
  const System *system = first_problem(&bench)->query.system;
  FOR_EACH (Variable variable, system->variables) {
    if (g_str_equal(variable.name, "a"))
      return variable.range;
  }
  g_assert_not_reached();
}

static void test_reductions_stop(void) {
  g_assert_cmpint(range_of_counter((Budget){0}).max, ==, 9);
  g_assert_cmpint(range_of_counter(EXHAUSTED).max, ==, G_MAXINT32);
}

static void test_engines_stop(void) {
  g_auto(Bench) bench;
  plan_mill(&bench, (Budget){0});
  const Query *query = &first_problem(&bench)->query;
  for (Engine engine = ENGINE_AUTOMATIC; engine <= ENGINE_PDR; engine++) {
    if ((engine == ENGINE_SPIN && !spin_is_installed()) ||
        (engine == ENGINE_PDR && !pdr_is_installed()))
      continue;
    Answer answer = {0};
    const EngineOptions options = {.budget = EXHAUSTED, .jobs = 1};
    g_assert_true(engine_function(engine)(bench.arena, query, &options, &answer, NULL));
    g_assert_cmpint(answer.finding, ==, FINDING_UNKNOWN);
    g_assert_cmpstr(answer.reason, ==, TIME_IS_UP);
    g_assert_cmpuint(answer.states, <=, 1);
    g_assert_false(answer.has_bound); /* nothing was encoded */
  }
  const TraceSet set = explore_traces(bench.arena, query->system, false, &EXHAUSTED);
  g_assert_cmpstr(set.cut_short, ==, TIME_IS_UP);
  g_assert_cmpuint(set.states, ==, 1);
}

/* The clauses that it has dropped would make this one unsatisfiable. */
static void test_solver_stops(void) {
  g_autoptr(Arena) arena = arena_new();
  Effort effort = {.budget = &EXHAUSTED};
  Solver *solver = solver_new(arena, &effort);
  for (guint i = 0; i < 2000; i++)
    solver_assert(solver, solver_variable(solver));
  g_assert_true(solver_has_given_up(solver));
  solver_assert(solver, SAT_FALSE);
  g_assert_cmpint(solver_solve(solver, 0), ==, SOLVER_STOPPED);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/shares/hard-job-gets-the-rest", test_hard_job_gets_the_rest);
  g_test_add_func("/shares/hard-jobs-share", test_hard_jobs_share);
  g_test_add_func("/shares/enough-workers", test_enough_workers);
  g_test_add_func("/shares/lease", test_lease);
  g_test_add_func("/shares/explanations", test_explanations_get_a_share);
  g_test_add_func("/exhausted/checks", test_no_check_begins);
  g_test_add_func("/exhausted/reductions", test_reductions_stop);
  g_test_add_func("/exhausted/engines", test_engines_stop);
  g_test_add_func("/exhausted/solver", test_solver_stops);
  return g_test_run();
}
