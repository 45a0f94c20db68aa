/* The check `coverage` says what there is to reach. A test goes on to the nearest thing that is
 * still wanted, for as long as one is near. What lies too deep for that is left to the engines. */
#include "src/play/suite.h"

#include "src/check/dispatch.h"
#include "src/check/problem.h"
#include "src/check/task.h"
#include "src/play/core/design.h"
#include "src/play/core/seek.h"
#include "statemachines/system/rewrite.h"

enum { NEARBY_STATES = 20000, LONG_TEST = 200, STEPS_TO_SETTLE = 32 };

typedef struct {
  IndexList actions;
  IndexSet marks;
} Draft;

typedef struct {
  Arena *arena;
  const Plan *plan;
  const Budget *budget;
  Diagnostics *diagnostics;
  Player *player;
  bool *is_wanted; /* by mark */
  guint wanted;
  guint *coverers; /* by mark: how many drafts reach it */
  LIST(Draft) drafts;
} SuiteMaker;

static bool is_same_coverable(Coverable a, Coverable b) {
  return a.class == b.class && a.state == b.state && a.transition == b.transition;
}

static void want_reachable(SuiteMaker *maker, const Result *coverage) {
  const Design *design = maker->player->design;
  guint next = 0; /* `uncovered` is in the design's order */
  for (guint i = 0; i < design->coverables.len; i++) {
    const bool is_unreachable =
        coverage->verdict == VERDICT_VIOLATED && next < coverage->uncovered.len &&
        is_same_coverable(coverage->uncovered.items[next], design->coverables.items[i]);
    next += is_unreachable;
    maker->is_wanted[MARK_FIRST_COVERAGE + i] = !is_unreachable;
    maker->wanted += !is_unreachable;
  }
}

/* ---- One test ---- */

static bool reaches_wanted(const Player *player, void *data) {
  const SuiteMaker *maker = data;
  FOR_EACH (guint mark, interpreter_effects(player->interpreter)->marks) {
    if (maker->is_wanted[mark])
      return true;
  }
  return false;
}

/* Adds to the draft what the player has done beyond it, from the state `from` on. */
static void record(SuiteMaker *maker, Draft *draft, Words from) {
  Player *player = maker->player;
  const guint known = draft->actions.len;
  for (guint i = known; i < player->run.len; i++)
    LIST_PUSH(maker->arena, draft->actions, player->run.items[i]);
  player_return(player, from, known);
  for (guint i = known; i < draft->actions.len; i++) {
    player_take(player, draft->actions.items[i]);
    FOR_EACH (guint mark, interpreter_effects(player->interpreter)->marks) {
      LIST_PUSH(maker->arena, draft->marks, mark);
      maker->wanted -= maker->is_wanted[mark];
      maker->is_wanted[mark] = false;
    }
  }
}

/* It needs no message and no timeout. */
static bool comes_by_itself(const Origin *origin) {
  return origin->kind == STEP_FIRE ? !origin->trigger && !origin->is_optional
                                   : origin->kind == STEP_CONTINUE || origin->kind == STEP_EXIT;
}

/* A program finishes what an input has started, so a test does too, unless that goes on and on. */
static void settle(Player *player) {
  g_autoptr(Arena) scratch = arena_new();
  Words start = {0};
  player_save(player, scratch, &start);
  const guint length = player->run.len;
  for (guint steps = 0; steps < STEPS_TO_SETTLE; steps++) {
    const IndexList enabled = player_enabled(player);
    bool has_moved = false;
    for (guint i = 0; i < enabled.len && !has_moved; i++) {
      has_moved = comes_by_itself(player->system->actions.items[enabled.items[i]].origin) &&
                  player_take(player, enabled.items[i]) == OUTCOME_TAKEN;
    }
    if (!has_moved)
      return;
  }
  player_return(player, start, length);
}

typedef struct {
  const SuiteMaker *maker;
  ExprPool *pool;
} Remarker;

/* Engines give a run to one mark only, that of a discard. So the wanted marks become that one. */
static const Stmt *mark_as_discard(const Stmt *stmt, void *data) {
  const Remarker *remarker = data;
  if (stmt->kind != STMT_MARK)
    return stmt;
  return remarker->maker->is_wanted[stmt->index]
             ? stmt_new(remarker->pool, (Stmt){.kind = STMT_MARK, .index = MARK_DISCARD})
             : stmt_nothing(remarker->pool);
}

/* Has an engine find a run from the start to something that is wanted. */
static bool ask_engine(SuiteMaker *maker, Check coverage, Answer *answer, GError **error) {
  const CheckOptions *options = maker->plan->options;
  g_autoptr(Arena) scratch = arena_new();
  const Problem *problem = problem_new(scratch, maker->plan, (CheckList){&coverage, 1, 1},
                                       coverage.result->queue_size, maker->diagnostics);
  if (!problem)
    return false;
  System *system = system_copy(problem->query.system);
  Remarker remarker = {maker, system->pool};
  g_auto(Rewriter) rewriter = {.pool = system->pool, .stmt = mark_as_discard, .data = &remarker};
  rewrite_actions(&rewriter, system);
  const Query query =
      query_for(scratch, &(Query){.system = system}, (Goal){.kind = GOAL_DISCARD, .name = "tests"});
  /* Only the built-in search says when each step is taken. */
  return (system->is_timed ? search_built_in : engine_function(options->engine))(
      maker->arena, &query, &options->engine_options, answer, error);
}

static bool follow_witness(Player *player, const Witness *witness) {
  for (guint i = 0; i < witness->actions.len; i++) {
    const guint action = witness->actions.items[i];
    if (player_is_tick(player, action))
      continue;
    if (witness->times)
      player_wait_until(player, witness->times[i], witness->parts);
    if (!player_can_try(player, action) || player_take(player, action) != OUTCOME_TAKEN)
      return false;
  }
  return true;
}

/* False after an error. It adds no draft if it finds nothing that is wanted. */
static bool add_draft(SuiteMaker *maker, Check coverage, GError **error) {
  g_autoptr(Arena) scratch = arena_new();
  Player *player = maker->player;
  Draft draft = {0};
  Words from = {0};
  player_restart(player);
  player_save(player, scratch, &from);
  Finding finding = seek(player, reaches_wanted, maker, NEARBY_STATES, maker->budget);
  if (finding == FINDING_UNKNOWN && !budget_exhausted(maker->budget)) {
    Answer answer = {0};
    if (!ask_engine(maker, coverage, &answer, error))
      return false;
    if (answer.finding == FINDING_FOUND && follow_witness(player, &answer.witness))
      finding = FINDING_FOUND;
  }
  if (finding != FINDING_FOUND)
    return true;
  do {
    record(maker, &draft, from);
    player_save(player, scratch, &from);
  } while (maker->wanted > 0 && player_count_steps(player) < LONG_TEST &&
           seek(player, reaches_wanted, maker, NEARBY_STATES, maker->budget) == FINDING_FOUND);
  settle(player);
  record(maker, &draft, from);
  draft.marks = set_from(draft.marks);
  FOR_EACH (guint mark, draft.marks)
    maker->coverers[mark]++;
  LIST_PUSH(maker->arena, maker->drafts, draft);
  return true;
}

/* ---- The suite ---- */

static bool is_redundant(const SuiteMaker *maker, const Draft *draft) {
  FOR_EACH (guint mark, draft->marks) {
    if (mark != MARK_DISCARD && maker->coverers[mark] == 1)
      return false;
  }
  return true;
}

static Suite *finish(SuiteMaker *maker, const Result *coverage) {
  const Design *design = maker->player->design;
  Suite *suite = ARENA_NEW(maker->arena, Suite);
  suite->model = design->model;
  FOR_EACH (const Draft draft, maker->drafts) {
    if (!is_redundant(maker, &draft)) {
      player_follow(maker->player, draft.actions);
      const Run *test = player_replay(maker->arena, maker->player, NO_ACTION);
      LIST_PUSH(maker->arena, suite->tests, test);
      continue;
    }
    FOR_EACH (guint mark, draft.marks)
      maker->coverers[mark]--;
  }
  for (guint i = 0; i < design->coverables.len; i++) {
    suite->transitions += !design->coverables.items[i].state;
    if (maker->coverers[MARK_FIRST_COVERAGE + i] == 0)
      LIST_PUSH(maker->arena, suite->uncovered, design->coverables.items[i]);
  }
  if (maker->wanted > 0)
    suite->cut_short = coverage->reason ? coverage->reason : budget_exhausted(maker->budget);
  if (maker->wanted > 0 && !suite->cut_short)
    suite->cut_short = "the search was cut short";
  return suite;
}

Suite *make_suite(Arena *arena, const UmlModel *model, const CheckOptions *options,
                  Diagnostics *diagnostics, GError **error) {
  Result result = {.kind = CHECK_COVERAGE,
                   .name = check_kind_name(CHECK_COVERAGE),
                   .is_timed = check_is_timed(model, options, NULL)};
  Check coverage = {.result = &result};
  const Plan plan = {.model = model, .designs = design_cache_new(arena, model), .options = options};
  /* Half of the time is kept for finding the runs. */
  EngineOptions first_half = options->engine_options;
  const gint64 left = first_half.budget.deadline - g_get_monotonic_time();
  if (first_half.budget.deadline != 0)
    first_half.budget.deadline -= MAX(left, 0) / 2;
  if (!task_run(arena, &plan, &(Task){.checks = {&coverage, 1, 1}}, &first_half, diagnostics,
                error))
    return NULL;
  Design *design = design_to_play(arena, &plan, NULL, diagnostics);
  if (!design)
    return NULL;
  const guint marks = MARK_FIRST_COVERAGE + design->coverables.len;
  SuiteMaker maker = {.arena = arena,
                      .plan = &plan,
                      .budget = &options->engine_options.budget,
                      .diagnostics = diagnostics,
                      .player = player_new(arena, design),
                      .is_wanted = ARENA_ARRAY(arena, bool, marks),
                      .coverers = ARENA_ARRAY(arena, guint, marks)};
  want_reachable(&maker, &result);
  for (guint before = G_MAXUINT; maker.wanted > 0 && maker.wanted < before;) {
    before = maker.wanted;
    if (!add_draft(&maker, coverage, error))
      return NULL;
  }
  return finish(&maker, &result);
}
