/* Each forces its engine or reduction on a design that would be too small for it, and counts
 * whether it took effect. Only this file of the random test knows the engines from within. */
#include "tests/random/examiner/contenders.h"

#include "src/check/dispatch.h"
#include "src/check/growth.h"
#include "src/engines/explore/explore.h"
#include "src/engines/explore/search.h"
#include "src/engines/walk/walk.h"

#include <time.h>

enum { MOST_STATES = 8000, MOST_VIEWS = 4000, WALKED_STEPS = 1500, BOUND = 12, MOST_SIZES = 4 };
/* The search starts no thread for fewer. */
enum { THREADED_STATES = 512 };
static const double BRIEF_SECONDS = 0.2, PDR_SECONDS = 1, SPIN_SECONDS = 3, PATIENT_SECONDS = 20;

static EngineOptions options_within(double seconds) {
  return (EngineOptions){.budget = budget_within(&(Budget){.memory_mb = 2000}, seconds), .jobs = 1};
}

static void note(const Attempt *attempt, const char *what, bool happened) {
  tally_add(attempt->tally, attempt->name, what, happened);
}

static Answer *new_answers(const Attempt *attempt) {
  return ARENA_ARRAY(attempt->question.arena, Answer, attempt->question.checks.len);
}

static guint64 states_in(const Attempt *attempt, const Answer *answers) {
  guint64 states = 0;
  for (guint i = 0; i < attempt->question.checks.len; i++)
    states = MAX(states, answers[i].states);
  return states;
}

static bool has_proof(const Attempt *attempt) {
  bool has = false;
  for (guint i = 0; i < attempt->question.checks.len; i++)
    has |= attempt->answers[i].finding == FINDING_ABSENT;
  return has;
}

static bool solve(Attempt *attempt, Engine engine, const Query *query, EngineOptions options) {
  attempt->answers = new_answers(attempt);
  return search_with(engine, attempt->question.arena, query, &options, attempt->answers, NULL);
}

/* The reductions and the growth of queues depend on the options. */
static const Plan *plan_for(const Question *question, Engine engine, guint queue_size) {
  CheckOptions *options = ARENA_NEW(question->arena, CheckOptions);
  *options = *question->problem->options;
  options->engine = engine;
  options->queue_size = queue_size;
  Plan *plan = ARENA_NEW(question->arena, Plan);
  *plan = *question->plan;
  plan->options = options;
  return plan;
}

static const Query *pose_again(Attempt *attempt, const Plan *plan, QueueSizes sizes) {
  Question *question = &attempt->question;
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  question->problem = problem_with_sizes(question->arena, plan, question->checks, sizes, unheard);
  g_assert(question->problem);
  return &question->problem->query;
}

static bool solve_as_named(Attempt *attempt, Engine engine, EngineOptions options) {
  const QueueSizes sizes = attempt->question.problem->sizes;
  const Plan *plan = plan_for(&attempt->question, engine, sizes.common);
  return solve(attempt, engine, pose_again(attempt, plan, sizes), options);
}

/* ---- The built-in search ---- */

Answer *ask_reference(Arena *arena, const Query *whole) {
  const EngineOptions options = {.jobs = 1, .max_states = MOST_STATES, .is_exhaustive = true};
  Answer *answers = ARENA_ARRAY(arena, Answer, whole->goals.len);
  if (whole->system->is_timed) {
    search_with(ENGINE_EXPLORE, arena, whole, &options, answers, NULL);
    return answers;
  }
  Inquiry inquiry = inquiry_begin(arena, whole, &options, answers);
  search_space(&inquiry, &(Space){.query = whole}, (SearchPlan){0});
  return answers;
}

static gint64 nanoseconds_on(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return (gint64)time.tv_sec * 1000000000 + time.tv_nsec;
}

/* The CPU time of all threads but this one, to within the time between two readings. */
static gint64 time_of_other_threads(bool errs_upwards) {
  const gint64 before = nanoseconds_on(CLOCK_THREAD_CPUTIME_ID);
  const gint64 all = nanoseconds_on(CLOCK_PROCESS_CPUTIME_ID);
  return all - (errs_upwards ? before : nanoseconds_on(CLOCK_THREAD_CPUTIME_ID));
}

static bool search_on_tables(Attempt *attempt, const Query *query, guint jobs, bool is_exhaustive) {
  Arena *arena = attempt->question.arena;
  const EngineOptions options = {
      .jobs = jobs, .max_states = MOST_STATES, .is_exhaustive = is_exhaustive};
  attempt->answers = new_answers(attempt);
  Inquiry inquiry = inquiry_begin(arena, query, &options, attempt->answers);
  const Space space = {query, .tables = tables_new(arena, query->system, query->observer)};
  const gint64 before = time_of_other_threads(true);
  const bool is_over = search_space(&inquiry, &space, (SearchPlan){0}) == SEARCH_OVER;
  note(attempt, "a second thread ran", time_of_other_threads(false) > before);
  note(attempt, is_over ? "searches that ended on the tables" : "the tables did not pay", true);
  return is_over;
}

static bool by_tables(Attempt *attempt) {
  return search_on_tables(attempt, &attempt->question.problem->whole, 1, true);
}

static bool by_threads(Attempt *attempt) {
  return attempt->question.states > THREADED_STATES &&
         search_on_tables(attempt, &attempt->question.problem->whole, 2, true);
}

static bool by_reduced_tables(Attempt *attempt) {
  return search_on_tables(attempt, &attempt->question.problem->query, 2, false);
}

static bool by_reductions(Attempt *attempt) {
  const Query *query = &attempt->question.problem->query;
  if (!query->system->is_timed)
    count_eager_steps(attempt);
  return solve(attempt, ENGINE_EXPLORE, query, options_within(PATIENT_SECONDS));
}

static bool by_ticks(Attempt *attempt) {
  const Query *query = &attempt->question.problem->query;
  if (!query->system->is_timed)
    return false;
  const Query ticked = query_in_ticks(query);
  EngineOptions options = options_within(PATIENT_SECONDS);
  options.max_states = MOST_STATES;
  attempt->answers = new_answers(attempt);
  return explore_solve(attempt->question.arena, &ticked, &options, attempt->answers, NULL);
}

/* ---- Symmetry ---- */

static bool search_symmetric(Attempt *attempt, const Query *query) {
  Arena *arena = attempt->question.arena;
  const EngineOptions options = {.jobs = 2, .max_states = MOST_STATES};
  Tables *tables = tables_new(arena, query->system, query->observer);
  Symmetry *symmetry =
      symmetry_find(arena, query, tables_locals(tables), MOST_VIEWS, &options.budget);
  if (!symmetry)
    return false;
  attempt->answers = new_answers(attempt);
  Inquiry inquiry = inquiry_begin(arena, query, &options, attempt->answers);
  const Space space = {query, .tables = tables, .symmetry = symmetry};
  bool is_narrowed = false;
  while (search_space(&inquiry, &space, (SearchPlan){0}) != SEARCH_OVER) {
    is_narrowed = true;
    if (!symmetry_narrow(symmetry, &options.budget)) {
      note(attempt, "a guess was refuted, and nothing was left", true);
      return false;
    }
  }
  note(attempt, "a group was proved", true);
  note(attempt, "a group was proved after a guess was refuted", is_narrowed);
  note(attempt, "a group was proved with an observer", query->observer != NULL);
  note(attempt, "a group was proved for a property that names a member",
       g_str_has_prefix(query->goals.items[0].name, "named"));
  return true;
}

static bool by_symmetry(Attempt *attempt) {
  return search_symmetric(attempt, &attempt->question.problem->query);
}

static bool by_symmetry_alone(Attempt *attempt) {
  if (!search_symmetric(attempt, &attempt->question.problem->whole))
    return false;
  note(attempt, "proofs with fewer states",
       has_proof(attempt) && states_in(attempt, attempt->answers) < attempt->question.states);
  return true;
}

/* As a user would meet it: with two thirds of the states that a proof takes, the search must turn
 * to symmetry by itself. */
static bool by_symmetry_at_limit(Attempt *attempt) {
  const Query *query = &attempt->question.problem->query;
  EngineOptions options = options_within(PATIENT_SECONDS);
  solve(attempt, ENGINE_EXPLORE, query, options);
  options.max_states = states_in(attempt, attempt->answers) * 2 / 3;
  if (!has_proof(attempt) || options.max_states == 0)
    return false;
  solve(attempt, ENGINE_EXPLORE, query, options);
  note(attempt, "proofs within two thirds of the states", has_proof(attempt));
  return true;
}

/* ---- Queue sizes ---- */

static bool by_mixed_sizes(Attempt *attempt) {
  Question *question = &attempt->question;
  const Design *design = question->problem->design;
  const guint size = question->problem->sizes.common;
  if (size == 1 || design->options.scenario)
    return false;
  QueueSizes sizes = {.common = size - 1};
  queue_sizes_set(question->arena, &sizes, design,
                  question->seed / 2 % 2 ? design->objects.len - 1 : 0, size);
  const Query *query = pose_again(attempt, plan_for(question, ENGINE_EXPLORE, size), sizes);
  question->truths = ask_reference(question->arena, &question->problem->whole);
  return question->seed % 2 ? search_on_tables(attempt, query, 1, false)
                            : solve(attempt, ENGINE_SATURATE, query, options_within(BRIEF_SECONDS));
}

static bool has_differing_queues(const Problem *problem) {
  guint least = G_MAXUINT;
  guint most = 0;
  for (guint i = 0; i < problem->design->objects.len; i++) {
    const guint capacity = problem->whole.system->processes.items[i].capacity;
    least = capacity > 0 ? MIN(least, capacity) : least;
    most = MAX(most, capacity);
  }
  return problem->sizes.longer.len > 0 && least < most;
}

/* A small design gets one size from a brief search. Here the queues grow from 1, as they would for
 * a large one. */
static bool by_growth(Attempt *attempt) {
  const Question *question = &attempt->question;
  if (question->problem->query.goals.items[0].kind == GOAL_HELD_BACK)
    return false;
  Growth growth = {question->arena, plan_for(question, ENGINE_EXPLORE, 0), .sizes.common = 1};
  EngineOptions options = options_within(PATIENT_SECONDS);
  options.max_states = MOST_STATES;
  options.ends_when_held_back = true;
  options.grace_end = g_get_monotonic_time();
  for (guint round = 0; round < MOST_SIZES; round++) {
    solve(attempt, ENGINE_EXPLORE, pose_again(attempt, growth.plan, growth.sizes), options);
    const Shortfall shortfall = {question->problem, question->checks,
                                 .filling = attempt->answers->filling,
                                 .is_abandoned = attempt->answers->is_abandoned};
    if (attempt->answers->held_back != FINDING_FOUND || !growth_choose(&growth, &shortfall) ||
        growth.is_gradual)
      break;
  }
  attempt->is_for_any_size = true;
  note(attempt, "proofs with queues of different sizes",
       has_proof(attempt) && has_differing_queues(question->problem));
  return true;
}

/* ---- The other engines ---- */

static bool by_saturation(Attempt *attempt) {
  return solve_as_named(attempt, ENGINE_SATURATE, options_within(BRIEF_SECONDS));
}

static bool by_saturation_alone(Attempt *attempt) {
  EngineOptions options = options_within(BRIEF_SECONDS);
  options.is_exhaustive = true;
  return !attempt->question.problem->whole.observer &&
         solve(attempt, ENGINE_SATURATE, &attempt->question.problem->whole, options);
}

static bool by_walks(Attempt *attempt) {
  EngineOptions options = options_within(PATIENT_SECONDS);
  options.max_states = WALKED_STEPS;
  attempt->answers = new_answers(attempt);
  return walk_solve(attempt->question.arena, &attempt->question.problem->query, &options,
                    attempt->answers, NULL);
}

/* The built-in search would answer alone, so it may store only one state. */
static bool by_race(Attempt *attempt) {
  EngineOptions options = options_within(BRIEF_SECONDS);
  options.max_states = 1;
  options.unsearched_size = attempt->question.seed % 2;
  solve(attempt, ENGINE_AUTOMATIC, &attempt->question.problem->query, options);
  for (guint i = 0; i < attempt->question.checks.len; i++) {
    const Answer *answer = &attempt->answers[i];
    g_autofree char *what = g_strconcat("won by ", answer->engine, NULL);
    note(attempt, what, answer->finding != FINDING_UNKNOWN);
  }
  return true;
}

static bool by_bmc(Attempt *attempt) {
  EngineOptions options = options_within(BRIEF_SECONDS);
  options.steps = (StepSemantics)(attempt->question.seed % (STEPS_INTERLEAVING + 1));
  options.has_steps = options.has_bound = true;
  options.bound = BOUND;
  return solve_as_named(attempt, ENGINE_BMC, options);
}

static bool by_pdr(Attempt *attempt) {
  return solve_as_named(attempt, ENGINE_PDR, options_within(PDR_SECONDS));
}

static bool by_spin(Attempt *attempt) {
  return solve_as_named(attempt, ENGINE_SPIN, options_within(SPIN_SECONDS));
}

const Contender *contender_named(const char *name) {
  static const Contender contenders[] = {
      {"tables", by_tables, TAKES_WHOLE | FINDS_SHORTEST | STORES_ALL},
      {"threads", by_threads, TAKES_WHOLE | FINDS_SHORTEST | STORES_ALL},
      {"saturate-unreduced", by_saturation_alone, TAKES_WHOLE},
      {"reduced", by_reductions, TAKES_TIME},
      {"reduced-tables", by_reduced_tables, 0},
      {"ticks", by_ticks, TAKES_TIME | MAY_GIVE_UP},
      {"symmetry", by_symmetry, SPARED_IF_WIDE},
      {"symmetry-unreduced", by_symmetry_alone, FINDS_SHORTEST},
      {"symmetry-at-limit", by_symmetry_at_limit, MAY_GIVE_UP},
      {"mixed-sizes", by_mixed_sizes, TAKES_ONE},
      {"growth", by_growth, SPARED_IF_WIDE | MAY_GIVE_UP},
      {"saturate", by_saturation, SPARED_IF_WIDE | TAKES_TIME},
      {"walk", by_walks, MAY_GIVE_UP},
      {"race", by_race, TAKES_ONE | MAY_GIVE_UP},
      {"bmc", by_bmc, TAKES_ONE | TAKES_TIME | MAY_GIVE_UP},
      {"pdr", by_pdr, TAKES_ONE | TAKES_TIME | MAY_GIVE_UP},
      {"spin", by_spin, TAKES_ONE | TAKES_TIME},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(contenders); i++) {
    if (g_str_equal(contenders[i].name, name))
      return &contenders[i];
  }
  return NULL;
}
