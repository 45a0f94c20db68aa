#include "src/explain/search/evidence.h"

#include "src/check/witness.h"
#include "statemachines/system/rewrite.h"

/* How often a search that met a full queue is made again, with queues twice as long. */
enum { MOST_DOUBLINGS = 2 };

typedef struct {
  const Inquiry *inquiry;
  Probe probe;
  ScenarioOptions options;
  const RunMessage *undiscarded; /* may be NULL */
  bool is_for_failure, queues_grow;
} Search;

static const System *without_discard(const System *system, const RunMessage *message) {
  System *kept = system_copy(system);
  ExprPool *pool = kept->pool;
  const guint receiver = message->receiver->index;
  const Expr *is_other = expr_not(pool, expr_is(pool, expr_head(pool, receiver, FIELD_SIGNAL),
                                                (gint32)message->signal->index + 1));
  for (guint i = 0; i < kept->actions.len; i++) {
    Action *action = &kept->actions.items[i];
    if (action->process == receiver && action->origin->kind == STEP_DISCARD) {
      action->guard = expr_and(pool, action->guard, system_fold_expr(kept, is_other));
      action->eager = NULL;
    }
  }
  return kept;
}

static guint count_failure(const Stmt *stmt, void *data) {
  (void)data;
  return stmt->kind == STMT_FAIL;
}

static bool may_fail(const System *system) {
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  FOR_EACH (const Action action, system->actions) {
    if (stmt_heaviest_path(action.body, count_failure, NULL, false, known) > 0)
      return true;
  }
  return false;
}

typedef struct {
  bool *is_relevant; /* by process */
  bool sends_to_one;
} Senders;

static void note_send(const Stmt *stmt, void *data) {
  Senders *senders = data;
  senders->sends_to_one |= stmt->kind == STMT_SEND && senders->is_relevant[stmt->index];
}

/* Stops the objects from which no chain of messages leads to a lifeline. */
static const System *without_bystanders(const System *system, const Probe *probe) {
  System *kept = system_copy(system);
  g_autofree bool *is_relevant = g_new(bool, system->processes.len);
  for (guint i = 0; i < system->processes.len; i++)
    is_relevant[i] = uml_has_lifeline(probe->scenario, probe->model->objects.items[i]);
  for (bool has_grown = true; has_grown && !budget_exhausted(probe->budget);) {
    has_grown = false;
    FOR_EACH (const Action action, system->actions) {
      if (action.process == NO_PROCESS || is_relevant[action.process])
        continue;
      Senders senders = {is_relevant, false};
      g_auto(Visitor) visitor = {.stmt = note_send, .data = &senders};
      visit_stmt(&visitor, action.body);
      has_grown |= is_relevant[action.process] = senders.sends_to_one;
    }
  }
  for (guint i = 0; i < kept->actions.len; i++) {
    Action *action = &kept->actions.items[i];
    if (action->process != NO_PROCESS && !is_relevant[action->process]) {
      action->guard = expr_constant(kept->pool, 0);
      action->eager = NULL;
    }
  }
  return kept;
}

/* A check that stored many states leaves room for as many more. */
static Answer search_for(const Search *search, const Problem *problem, Goal goal) {
  Query query = query_for(problem->arena, &problem->query, goal);
  if (search->undiscarded)
    query.system = without_discard(query.system, search->undiscarded);
  if (search->is_for_failure)
    query.system = without_bystanders(query.system, &search->probe);
  const bool reduces = problem->options->reduces;
  const guint64 limit = MAX(probe_state_limit(&search->probe, reduces),
                            reduces ? search->inquiry->check.result->states : 0);
  return search_within(problem->arena, &query, search->probe.budget, limit);
}

static Answer search_for_failure(const Search *search, const Problem *problem) {
  if (!may_fail(problem->query.system))
    return (Answer){.finding = FINDING_ABSENT, .held_back = FINDING_ABSENT};
  const Answer answer =
      search_for(search, problem, (Goal){.kind = GOAL_FAILURE, .failure = FAILURE_ASSERT});
  return answer.finding == FINDING_FOUND
             ? answer
             : search_for(search, problem, (Goal){.kind = GOAL_FAILURE, .failure = FAILURE_ERROR});
}

static Answer search_for_acceptance(const Search *search, const Problem *problem) {
  Answer answer = search_for(search, problem, problem->query.goals.items[0]);
  Goal drift;
  if (answer.finding == FINDING_ABSENT && problem_may_drift(problem, &drift) &&
      search_for(search, problem, drift).finding != FINDING_ABSENT)
    answer.finding = FINDING_UNKNOWN;
  return answer;
}

/* NULL for a run that ends, or idles, only where a full queue stops it. */
static const Run *replay(const Search *search, const Problem *problem, Witness witness) {
  if (!search->is_for_failure && !witness_confirm(problem, 0, &witness))
    return NULL;
  if (!search->queues_grow && scenario_is_about_all_runs(search->probe.scenario) &&
      witness_is_whole_run(problem, &witness) && witness_passes_full_queue(problem, &witness))
    return NULL;
  return run_replay(problem->arena, problem->design, &witness);
}

static Evidence seek(Search search) {
  search.probe = search.inquiry->probe;
  search.probe.is_thorough = false;
  search.queues_grow = search.inquiry->options->queue_size == 0;
  search.options.is_brief = true;
  bool reduces = false;
  for (guint doublings = 0;
       doublings <= MOST_DOUBLINGS && !budget_exhausted(search.probe.budget);) {
    g_autoptr(Arena) arena = arena_new();
    const Problem *problem =
        probe_pose(arena, &search.probe, &search.options, NULL, reduces, search.queues_grow);
    if (!problem)
      break;
    const Answer answer = search.is_for_failure ? search_for_failure(&search, problem)
                                                : search_for_acceptance(&search, problem);
    const Run *run =
        answer.finding == FINDING_FOUND ? replay(&search, problem, answer.witness) : NULL;
    if (!reduces && answer.finding == FINDING_UNKNOWN) {
      reduces = true;
    } else if (run) {
      arena_adopt(search.inquiry->arena, g_steal_pointer(&arena), (GDestroyNotify)arena_free);
      return (Evidence){FINDING_FOUND, run};
    } else if (answer.finding != FINDING_ABSENT || problem->design->sampled) {
      break;
    } else if (answer.held_back == FINDING_ABSENT || !search.queues_grow) {
      return (Evidence){.finding = FINDING_ABSENT};
    } else {
      search.probe.queue_size *= 2;
      doublings++;
    }
  }
  return (Evidence){0};
}

Evidence seek_accepted(const Inquiry *inquiry, ScenarioOptions options) {
  return seek((Search){.inquiry = inquiry, .options = options});
}

Evidence seek_without_discard(const Inquiry *inquiry, ScenarioOptions options,
                              const RunMessage *message) {
  return seek((Search){.inquiry = inquiry, .options = options, .undiscarded = message});
}

Evidence seek_failure(const Inquiry *inquiry, ScenarioOptions options) {
  return seek((Search){.inquiry = inquiry, .options = options, .is_for_failure = true});
}
