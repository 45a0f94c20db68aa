/* The built-in search finds on local tables, with any number of jobs, exactly what it finds on the
 * interpreter. With symmetry it finds the same goals, by runs that replay. */
#include "src/check/problem.h"
#include "src/engines/explore/explore.h"
#include "src/engines/explore/search.h"
#include "tests/search/designs.h"
#include "tests/support/support.h"

enum { MOST_STATES = 3000, MOST_VIEWS = 100000, QUEUE_SIZE = 3 };

typedef struct {
  guint queries, scouted, smaller, narrowed, runs, loops;
} Tally;

static Answer *search_in(Arena *arena, const Space *space, guint jobs, SearchEnd *end) {
  const EngineOptions options = {.jobs = jobs, .max_states = MOST_STATES};
  Answer *answers = ARENA_ARRAY(arena, Answer, space->query->goals.len);
  Inquiry inquiry = inquiry_begin(arena, space->query, &options, answers);
  *end = search_space(&inquiry, space, (SearchPlan){0});
  while (*end == SEARCH_NOT_SYMMETRIC && symmetry_narrow(space->symmetry, &options.budget))
    *end = search_space(&inquiry, space, (SearchPlan){0});
  return answers;
}

static void expect_same_marks(const Query *query, const Answer *answer, const Answer *truth) {
  for (guint i = MARK_FIRST_COVERAGE; i < query->system->mark_names.len; i++)
    g_assert_cmpint(answer->reached[i], ==, truth->reached[i]);
}

static void compare_tables(Arena *arena, const Query *query, const Answer *truths, guint jobs) {
  SearchEnd end;
  const Space space = {query, .tables = tables_new(arena, query->system, query->observer)};
  const Answer *answers = search_in(arena, &space, jobs, &end);
  for (guint i = 0; end != SEARCH_TABLES_DO_NOT_PAY && i < query->goals.len; i++) {
    const Witness run = answers[i].witness;
    const Witness true_run = truths[i].witness;
    g_assert_cmpint(answers[i].finding, ==, truths[i].finding);
    g_assert_cmpint(answers[i].held_back, ==, truths[i].held_back);
    g_assert_cmpuint(answers[i].states, ==, truths[i].states);
    g_assert_cmpuint(run.loop, ==, true_run.loop);
    g_assert_cmpmem(run.actions.items, run.actions.len * sizeof(guint), true_run.actions.items,
                    true_run.actions.len * sizeof(guint));
    expect_same_marks(query, &answers[i], &truths[i]);
  }
}

static void expect_replay(const Problem *problem, guint goal, const Witness *run) {
  const Query single = query_for(problem->arena, &problem->whole, problem->whole.goals.items[goal]);
  Answer answer = {0};
  explore_along(problem->arena, &single, run, &(EngineOptions){.jobs = 1}, &answer);
  g_assert_cmpint(answer.finding, ==, FINDING_FOUND);
}

/* `truths` are those of the unreduced system. */
static void compare_symmetry(const Problem *problem, const Query *query, const Answer *truths,
                             guint jobs, Tally *tally) {
  Tables *tables = tables_new(problem->arena, query->system, query->observer);
  Symmetry *symmetry =
      symmetry_find(problem->arena, query, tables_locals(tables), MOST_VIEWS, &(Budget){0});
  if (!symmetry)
    return;
  const IndexSet *orbits = symmetry_orbits(symmetry).items;
  SearchEnd end;
  const Answer *answers =
      search_in(problem->arena, &(Space){query, NULL, tables, symmetry}, jobs, &end);
  tally->narrowed += symmetry_orbits(symmetry).items != orbits;
  const bool is_unreduced = query == &problem->whole;
  for (guint i = 0; end == SEARCH_OVER && i < query->goals.len; i++) {
    const Answer *answer = &answers[i];
    const bool is_coverage = query->goals.items[i].kind == GOAL_COVERAGE;
    const bool is_sure = answer->finding != FINDING_UNKNOWN && truths[i].finding != FINDING_UNKNOWN;
    if (is_sure && (is_unreduced || truths[i].held_back == FINDING_ABSENT ||
                    truths[i].finding == FINDING_FOUND))
      g_assert_cmpint(answer->finding, ==, truths[i].finding);
    if (is_sure && is_coverage && is_unreduced)
      expect_same_marks(query, answer, &truths[i]);
    tally->smaller +=
        is_unreduced && answer->finding == FINDING_ABSENT && 2 * answer->states < truths[i].states;
    if (answer->finding != FINDING_FOUND || is_coverage)
      continue;
    expect_replay(problem, i, &answer->witness);
    if (is_sure && is_unreduced && !query->observer)
      g_assert_cmpuint(answer->witness.actions.len, ==, truths[i].witness.actions.len);
    tally->runs++;
    tally->loops += answer->witness.loop != NO_LOOP;
  }
}

static void compare_problem(const Problem *problem, guint jobs, Tally *tally) {
  SearchEnd end;
  const Answer *whole = search_in(problem->arena, &(Space){.query = &problem->whole}, 1, &end);
  const Answer *reduced = search_in(problem->arena, &(Space){.query = &problem->query}, jobs, &end);
  compare_tables(problem->arena, &problem->whole, whole, jobs);
  compare_tables(problem->arena, &problem->query, reduced, 1);
  compare_symmetry(problem, &problem->whole, whole, jobs, tally);
  compare_symmetry(problem, &problem->query, whole, jobs, tally);
  tally->queries++;
  tally->scouted += whole[0].states > MOST_STATES / 2;
}

static void compare_design(guint32 seed, Tally *tally) {
  g_autofree char *text = random_hub_design(seed);
  g_autoptr(TestModel) model = test_valid_model(text);
  g_autoptr(Arena) arena = arena_new();
  const CheckOptions options = {.kinds = 1U << CHECK_PROPERTY | 1U << CHECK_DEADLOCK |
                                         1U << CHECK_ASSERT | 1U << CHECK_ERROR |
                                         1U << CHECK_DISCARD | (guint)(seed % 2) << CHECK_COVERAGE,
                                .is_fair = seed % 4 == 0,
                                .reduces = true,
                                .queue_size = QUEUE_SIZE,
                                .engine = ENGINE_EXPLORE};
  const Plan *plan = plan_checks(arena, model->model, &options, model->diagnostics, NULL);
  FOR_EACH (Task task, plan->tasks) {
    compare_problem(problem_new(arena, plan, task.checks, QUEUE_SIZE, model->diagnostics),
                    1 + seed % 3, tally);
  }
}

static void test_random_designs(void) {
  Tally tally = {0};
  for (guint32 seed = 0; seed < (test_is_thorough() ? 300U : 30U); seed++)
    compare_design(seed, &tally);
  g_test_message("%u queries, %u scouted, %u smaller, %u narrowed, %u runs, %u loops",
                 tally.queries, tally.scouted, tally.smaller, tally.narrowed, tally.runs,
                 tally.loops);
  g_assert_true(tally.scouted && tally.smaller && tally.narrowed && tally.runs && tally.loops);
}

/* Each of eight lamps is dark, dim or bright: 3^8 configurations, and 45 up to symmetry. */
static void expect_lamps(const char *invariant, const char *option, gint64 states) {
  g_autoptr(GString) text = g_string_new("@startuml Lamp\n[*] --> On\n"
                                         "On : after(1 s) / level = (level + 1) % 3\n@enduml\n"
                                         "@startuml\nclass Lamp {\n level : int = 0\n}\n@enduml\n"
                                         "@startuml objects\n");
  g_autoptr(GString) sum = g_string_new(invariant);
  for (guint i = 0; i < 8; i++) {
    g_string_append_printf(text, "object l%u <<Lamp>>\n", i);
    g_string_append_printf(sum, " + l%u.level", i);
  }
  g_string_append(text, "@enduml\n");
  g_autoptr(TestOutcome) outcome = test_run(&(Invocation){
      .arguments = STRINGS("--explore", "--json", option, "--invariant", sum->str, "-"),
      .input = text->str});
  expect_status(outcome, 0);
  JsonObject *result = json_array_get_object_element(outcome_results(outcome), 0);
  expect_states(outcome, json_object_get_string_member(result, "name"), states);
}

static void test_counts(void) {
  expect_lamps("20 > 0", "--max-states=1000", 45);
  /* The named lamp has 3 levels, and the other seven 36 ways. */
  expect_lamps("20 > l3.level", "--max-states=1000", 3 * 36);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/search/random", test_random_designs);
  g_test_add_func("/search/counts", test_counts);
  return g_test_run();
}
