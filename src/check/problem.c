#include "src/check/problem.h"

#include "src/check/dispatch.h"
#include "statemachines/lower/layout.h"
#include "statemachines/reduce/reduce.h"
#include "statemachines/system/rewrite.h"

enum { BRIEF_WORK = 30000, SMALL_QUEUE = 8, SIZE_FOR_UNBOUNDED = 2 };

static Goal goal_of(Design *design, Check check) {
  Goal goal = {.name = check.result->name, .kind = GOAL_ACCEPT};
  if (check_needs_observer(check))
    return goal;
  switch (check.result->kind) {
  case CHECK_ASSERT:
  case CHECK_ERROR:
    goal.kind = GOAL_FAILURE;
    goal.failure = check.result->kind == CHECK_ASSERT ? FAILURE_ASSERT : FAILURE_ERROR;
    break;
  case CHECK_DISCARD: goal.kind = GOAL_DISCARD; break;
  case CHECK_OVERFLOW: goal.kind = GOAL_HELD_BACK; break;
  case CHECK_COVERAGE: goal.kind = GOAL_COVERAGE; break;
  case CHECK_TIMELOCK:
    goal.kind = GOAL_STATE;
    goal.condition = expr_constant(design->system->pool, 0);
    goal.stops_time = true;
    break;
  default:
    goal.kind = GOAL_STATE;
    goal.condition = check.property ? design_condition(design, check.property->formula.expr)
                                    : design_deadlock(design);
    if (check.property && check.property->kind == UML_PROPERTY_INVARIANT)
      goal.condition = expr_not(design->system->pool, goal.condition);
  }
  return goal;
}

typedef struct {
  Arena *arena;
  ExprList *list;
} Collector;

static void collect_value(const Stmt *stmt, void *data) {
  const Collector *collector = data;
  if (stmt->value)
    LIST_PUSH(collector->arena, *collector->list, stmt->value);
}

static void note_deadlock(const Problem *problem, Interest *interest) {
  interest->deadlock = design_deadlock(problem->design);
  for (guint i = 0; i < problem->design->objects.len; i++)
    LIST_PUSH(problem->arena, interest->stuck, design_is_stuck(problem->design, i));
}

static Interest interest_of(const Problem *problem, CheckList checks) {
  Arena *arena = problem->arena;
  Interest interest = {.own_variables = problem->design->variable_count};
  for (guint i = 0; i < checks.len; i++) {
    const Goal *goal = &problem->whole.goals.items[i];
    if (goal->condition && !check_is_about_deadlock(checks.items[i]))
      LIST_PUSH(arena, interest.watched, goal->condition);
    else if (goal->condition && !interest.deadlock)
      note_deadlock(problem, &interest);
    interest.keeps_discards |= goal->kind == GOAL_DISCARD;
    interest.keeps_coverage |= goal->kind == GOAL_COVERAGE;
  }
  interest.ignores_stutter = problem->whole.observer && problem->whole.observer->ignores_stutter;
  Collector collector = {arena, &interest.watched};
  g_auto(Visitor) visitor = {.stmt = collect_value, .data = &collector};
  for (guint i = 0; problem->whole.observer && i < problem->whole.observer->moves.len; i++) {
    const ObserverMove *move = &problem->whole.observer->moves.items[i];
    if (move->guard)
      LIST_PUSH(arena, interest.watched, move->guard);
    visit_stmt(&visitor, move->body);
  }
  return interest;
}

static void reduce_states(System *system, const Problem *problem, const Interest *interest) {
  bool is_all_watched = !interest->deadlock;
  bool asks_overflow = false;
  FOR_EACH (Goal goal, problem->whole.goals) {
    is_all_watched &= goal.kind == GOAL_ACCEPT || goal.kind == GOAL_STATE;
    asks_overflow |= goal.kind == GOAL_HELD_BACK;
  }
  system->allows_symmetry = !system->is_timed;
  if (is_all_watched)
    reduce_to_watched_objects(system, interest);
  reduce_by_slicing(system, interest);
  /* The symbolic engines ignore eager steps, but the brief searches beside them do not. */
  if (!asks_overflow)
    reduce_interleavings(system, interest);
  const Engine engine = problem->options->engine;
  if (!engine_is_symbolic(engine) && engine != ENGINE_SATURATE && !problem->whole.observer &&
      interest->watched.len == 0)
    reduce_to_one_group_at_a_time(system, interest);
}

static bool must_stop(void *pacer) { return pacer_must_stop(pacer); }

static void reduce(Problem *problem, CheckList checks) {
  const CheckOptions *options = problem->options;
  Pacer pacer = {.budget = &options->engine_options.budget};
  Interest interest = interest_of(problem, checks);
  interest.must_stop = must_stop;
  interest.data = &pacer;
  System *system = system_copy(problem->design->system);
  if (options->reduces || engine_is_symbolic(options->engine))
    reduce_ranges(system, &interest);
  if (options->reduces)
    reduce_states(system, problem, &interest);
  problem->query = (Query){system, problem->whole.observer, {0}};
  FOR_EACH (Goal goal, problem->whole.goals) {
    goal.condition = system_fold_expr(system, goal.condition);
    LIST_PUSH(problem->arena, problem->query.goals, goal);
  }
}

static const UmlClass *class_of(const Design *design, guint process) {
  return design->objects.items[process]->object->type.referent;
}

void queue_sizes_set(Arena *arena, QueueSizes *sizes, const Design *design, guint process,
                     guint size) {
  QueueSizes changed = {.common = sizes->common};
  const ClassSize set = {class_of(design, process), size};
  LIST_PUSH(arena, changed.longer, set);
  FOR_EACH (ClassSize other, sizes->longer) {
    if (other.class != set.class)
      LIST_PUSH(arena, changed.longer, other);
  }
  *sizes = changed;
}

guint queue_sizes_largest(QueueSizes sizes) {
  guint largest = sizes.common;
  FOR_EACH (ClassSize own, sizes.longer) {
    largest = MAX(largest, own.size);
  }
  return largest;
}

/* Processes that are no objects keep what the lowering gave them. */
static void shorten_queues(Design *design, QueueSizes sizes) {
  for (guint i = 0; i < design->objects.len && sizes.longer.len > 0; i++) {
    guint size = sizes.common;
    FOR_EACH (ClassSize own, sizes.longer) {
      size = own.class == class_of(design, i) ? own.size : size;
    }
    Process *process = &design->system->processes.items[i];
    process->capacity = MIN(process->capacity, size);
  }
}

Problem *problem_new(Arena *arena, const Plan *plan, CheckList checks, guint queue_size,
                     Diagnostics *diagnostics) {
  return problem_with_sizes(arena, plan, checks, (QueueSizes){.common = queue_size}, diagnostics);
}

Problem *problem_with_sizes(Arena *arena, const Plan *plan, CheckList checks, QueueSizes sizes,
                            Diagnostics *diagnostics) {
  const CheckOptions *options = plan->options;
  const Check first = checks.items[0];
  const DesignOptions design_options = {.queue_size = queue_sizes_largest(sizes),
                                        .scenario = first.result->scenario,
                                        .queues_grow = options->queue_size == 0,
                                        .is_timed = first.result->is_timed};
  Design *design = design_cache_get(plan->designs, arena, &design_options, diagnostics);
  if (!design)
    return NULL;
  shorten_queues(design, sizes);
  Problem *problem = ARENA_NEW(arena, Problem);
  *problem = (Problem){.arena = arena,
                       .options = options,
                       .sizes = sizes,
                       .design = design,
                       .whole.system = design->system};
  if (check_needs_observer(first)) {
    problem->whole.observer =
        first.property
            ? observe_property(design, first.property, options->is_fair, diagnostics)
            : observe_scenario(design, first.result->scenario, &first.matching, diagnostics);
    if (!problem->whole.observer)
      return NULL;
  }
  FOR_EACH (Check check, checks) {
    const Goal goal = goal_of(design, check);
    LIST_PUSH(arena, problem->whole.goals, goal);
  }
  reduce(problem, checks);
  return problem;
}

Query query_for(Arena *arena, const Query *query, Goal goal) {
  Query single = {query->system, query->observer, {0}};
  LIST_PUSH(arena, single.goals, goal);
  return single;
}

Query query_without_eager_steps(const Query *query) {
  System *system = system_copy(query->system);
  for (guint i = 0; i < system->actions.len; i++)
    system->actions.items[i].eager = NULL;
  return (Query){system, query->observer, query->goals};
}

bool problem_may_drift(const Problem *problem, Goal *goal) {
  const Observer *observer = problem->query.observer;
  ExprPool *pool = problem->query.system->pool;
  ExprList any = {0};
  for (guint i = 0; observer && i < observer->states.len; i++) {
    if (observer->states.items[i].gives_up)
      LIST_PUSH(problem->arena, any, expr_holds(pool, observer->state_variable, (gint32)i));
  }
  *goal = (Goal){.kind = GOAL_STATE, .name = "drift", .condition = expr_any(pool, any)};
  return any.len > 0;
}

Answer search_within(Arena *arena, const Query *query, const Budget *budget, guint64 max_states) {
  EngineOptions options = {.budget = *budget, .jobs = 1, .max_states = max_states};
  options.budget.progress = NULL;
  Answer answer = {.engine = "explore", .reason = budget_exhausted(budget)};
  if (!answer.reason)
    search_built_in(arena, query, &options, &answer, NULL);
  return answer;
}

guint64 brief_state_limit(const System *system, guint effort) {
  const guint work_per_state = system->processes.len +
                               system->processes.len * system->processes.len / 8 +
                               system->actions.len / 64;
  return (guint64)BRIEF_WORK * effort / MAX(work_per_state, 1) + 1;
}

Answer search_briefly(const Problem *problem, const Query *query, guint effort) {
  return search_within(problem->arena, query, &problem->options->engine_options.budget,
                       brief_state_limit(query->system, effort));
}

/* Whether a brief search meets a step that is held back. Where the built-in search is to make the
 * checks, this one makes them on its way, and for a small design it is the only one. */
static Finding try_size(Problem *problem) {
  const CheckOptions *options = problem->options;
  const bool makes_checks =
      (options->engine == ENGINE_AUTOMATIC || options->engine == ENGINE_EXPLORE) &&
      options->engine_options.max_states == 0 &&
      !(problem->query.system->is_timed && prefers_ticks());
  Query query = {problem->query.system, problem->query.observer, {0}};
  for (guint i = 0; makes_checks && i < problem->query.goals.len; i++)
    LIST_PUSH(problem->arena, query.goals, problem->query.goals.items[i]);
  LIST_PUSH(problem->arena, query.goals, HELD_BACK_GOAL);
  EngineOptions brief = {.budget = options->engine_options.budget,
                         .jobs = 1,
                         .max_states = brief_state_limit(query.system, 1),
                         .ends_when_held_back = true};
  brief.budget.progress = NULL;
  if (budget_exhausted(&brief.budget))
    return FINDING_UNKNOWN;
  Answer *answers = ARENA_ARRAY(problem->arena, Answer, query.goals.len);
  search_built_in(problem->arena, &query, &brief, answers, NULL);
  const Finding held_back = answers[query.goals.len - 1].finding;
  bool has_answers = makes_checks && (held_back == FINDING_ABSENT || options->reduces);
  for (guint i = 0; i + 1 < query.goals.len; i++)
    has_answers &= answers[i].finding != FINDING_UNKNOWN;
  problem->answers = has_answers ? answers : NULL;
  return held_back;
}

Problem *problem_new_sized(Arena *arena, const Plan *plan, CheckList checks,
                           Diagnostics *diagnostics) {
  if (plan->options->queue_size != 0)
    return problem_new(arena, plan, checks, plan->options->queue_size, diagnostics);
  /* A place that stays empty costs an explicit search nothing, and saves it an attempt. */
  const guint first = engine_is_symbolic(plan->options->engine) ? 1 : 2;
  for (guint size = first; size <= MAX_GROWN_QUEUE; size += size < SMALL_QUEUE ? 1 : size) {
    g_autoptr(Arena) attempt = arena_new();
    Problem *problem = problem_new(attempt, plan, checks, size, diagnostics);
    if (!problem)
      return NULL;
    const Finding held_back = try_size(problem);
    if (held_back == FINDING_UNKNOWN && size > SMALL_QUEUE &&
        !budget_exhausted(&plan->options->engine_options.budget))
      break;
    problem->is_size_enough = held_back == FINDING_ABSENT;
    if (held_back != FINDING_FOUND) {
      arena_adopt(arena, g_steal_pointer(&attempt), (GDestroyNotify)arena_free);
      return problem;
    }
  }
  return problem_new(arena, plan, checks, SIZE_FOR_UNBOUNDED, diagnostics);
}
