#include "src/check/probe.h"

#include "src/engines/explore/explore.h"
#include "statemachines/rewrite.h"

/* Reducing a design costs more than searching a small one, so that is tried first. */
enum { UNREDUCED_WORK = 12000, REDUCED_WORK = 150000 };

/* A state of a design with many objects is larger, and has more successors. */
static guint state_limit(const Probe *probe, bool reduces) {
  const guint objects = probe->model->objects.len;
  const guint work = reduces ? REDUCED_WORK * (probe->is_thorough ? 4 : 1) : UNREDUCED_WORK;
  return 1 + work / (objects + objects * objects / 8);
}

/* With a NULL `property` it is about the scenario. NULL if it is past the limits. */
static const Problem *pose(Arena *arena, const Probe *probe, const ScenarioOptions *scenario,
                           const UmlProperty *property, bool reduces) {
  CheckOptions *options = ARENA_NEW(arena, CheckOptions);
  *options = (CheckOptions){.scenario = *scenario,
                            .reduces = reduces,
                            .queue_size = probe->queue_size,
                            .engine = ENGINE_EXPLORE};
  options->scenario.phases = false;
  Result result = {
      .kind = property ? CHECK_PROPERTY : CHECK_SCENARIO, .name = "", .scenario = probe->scenario};
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  return problem_new(arena, &(Plan){.model = probe->model, .options = options},
                     (CheckList){.items = &(Check){&result, property}, .len = 1}, probe->queue_size,
                     unheard);
}

static Answer search(Arena *arena, const Probe *probe, const Query *query, guint limit) {
  EngineOptions options = {.budget = *probe->budget, .jobs = 1, .max_states = limit};
  options.budget.progress = NULL;
  Answer answer = {0};
  explore_solve(arena, query, &options, &answer, NULL);
  return answer;
}

static bool may_give_up(const Probe *probe, const Problem *problem, guint limit) {
  const Observer *observer = problem->query.observer;
  for (guint state = 0; observer && state < observer->states.len; state++) {
    if (!observer->states.items[state].gives_up)
      continue;
    const Expr *is_there =
        expr_holds(problem->query.system->pool, observer->state_variable, (gint32)state);
    const Query query = query_for(problem->arena, &problem->query,
                                  (Goal){.kind = GOAL_STATE, .condition = is_there});
    return search(problem->arena, probe, &query, limit).finding != FINDING_ABSENT;
  }
  return false;
}

static Finding decide(const Probe *probe, const ScenarioOptions *options,
                      const UmlProperty *property) {
  Finding finding = FINDING_UNKNOWN;
  for (guint reduces = 0; reduces < 2 && finding == FINDING_UNKNOWN; reduces++) {
    g_autoptr(Arena) arena = arena_new();
    const Problem *problem = pose(arena, probe, options, property, reduces);
    if (!problem)
      break;
    finding = search(arena, probe, &problem->query, state_limit(probe, reduces)).finding;
    if (finding == FINDING_ABSENT && may_give_up(probe, problem, state_limit(probe, reduces)))
      finding = FINDING_UNKNOWN;
  }
  return finding;
}

Finding probe_scenario(const Probe *probe, const ScenarioOptions *options) {
  return decide(probe, options, NULL);
}

Finding probe_condition(const Probe *probe, const ActionExpr *condition) {
  const UmlProperty reachable = {.formula.expr = condition, .kind = UML_PROPERTY_REACHABLE};
  return decide(probe, &(ScenarioOptions){0}, &reachable);
}

static bool is_same_point(const Frontier *a, const Frontier *b) {
  return a->matched == b->matched && a->blocked && b->blocked &&
         a->blocked->place.line == b->blocked->place.line &&
         g_str_equal(a->blocked->name, b->blocked->name);
}

bool probe_frontier(Arena *arena, const Probe *probe, const ScenarioOptions *options,
                    Frontier *frontier, const Problem **problem) {
  for (guint reduces = 0; reduces < 2; reduces++) {
    const Frontier first = *frontier;
    *problem = pose(arena, probe, options, NULL, reduces);
    if (!*problem)
      return false;
    *frontier = find_frontier(arena, (*problem)->query.system, (*problem)->query.observer,
                              state_limit(probe, reduces), probe->budget);
    /* Eager steps clutter a run with objects that have no part in it. */
    if (reduces && is_same_point(&first, frontier))
      frontier->witness = first.witness;
    if (!frontier->is_partial)
      break;
  }
  return true;
}

/* ---- Messages that are never sent: each becomes a mark to cover ---- */

typedef struct {
  bool has_sender; /* some step sends its signal */
  guint mark;      /* 0 unless some step sends it between its two objects */
} Sending;

typedef struct {
  const UmlModel *model;
  System *system;
  MessageList messages;
  Sending *sendings;
} Marker;

static const UmlObject *object_of(const UmlModel *model, const UmlLifeline *lifeline) {
  return lifeline ? lifeline->object : model->environment;
}

static const Stmt *mark_if_sent(Marker *marker, const Event *event, guint number) {
  const UmlModel *model = marker->model;
  const UmlMessage *message = marker->messages.items[number];
  Sending *sending = &marker->sendings[number];
  ExprPool *pool = marker->system->pool;
  if (event->is_reply != message->is_reply ||
      !uml_signal_is_a(model->signals.items[event->signal], message->signature.signal))
    return NULL;
  sending->has_sender = true;
  if (event->sender != object_of(model, message->sender)->index ||
      event->receiver != object_of(model, message->receiver)->index)
    return NULL;
  if (sending->mark == 0) {
    sending->mark = marker->system->mark_names.len;
    LIST_PUSH(marker->system->arena, marker->system->mark_names, "sent");
  }
  const Expr *matches = expr_constant(pool, 1);
  for (guint i = 0; i < MIN(message->patterns.len, event->arguments.len); i++) {
    const UmlPattern pattern = message->patterns.items[i];
    if (!pattern.is_any)
      matches = expr_and(pool, matches, expr_is(pool, event->arguments.items[i], pattern.value));
  }
  return stmt_if(pool, matches, stmt_new(pool, (Stmt){.kind = STMT_MARK, .index = sending->mark}),
                 NULL);
}

static const Stmt *mark_sends(const Stmt *stmt, void *data) {
  Marker *marker = data;
  if (stmt->kind == STMT_MARK)
    return stmt_nothing(marker->system->pool);
  const Event *event = stmt->event;
  for (guint i = 0; event && event->kind == EVENT_SEND && i < marker->messages.len; i++)
    stmt = stmt_then(marker->system->pool, mark_if_sent(marker, event, i), stmt);
  return stmt;
}

static const char *why_unsent(Arena *arena, const UmlModel *model, const UmlMessage *message,
                              Sending sending) {
  const char *what = arena_printf(arena, "%s%s", message->is_reply ? "a reply of " : "",
                                  message->signature.signal->name);
  const char *sender = object_of(model, message->sender)->name;
  const char *receiver = object_of(model, message->receiver)->name;
  if (!sending.has_sender)
    return arena_printf(arena, "nothing sends %s", what);
  if (sending.mark == 0)
    return arena_printf(arena, "%s is sent, but never by %s to %s", what, sender, receiver);
  return arena_printf(arena, "in no run does %s send %s to %s%s", sender, what, receiver,
                      message->patterns.len > 0 ? " with these arguments" : "");
}

const char **probe_unsent(Arena *arena, const Probe *probe, MessageList messages) {
  const char **reasons = ARENA_ARRAY(arena, const char *, messages.len);
  g_autoptr(Arena) scratch = arena_new();
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  const DesignOptions options = {.queue_size = probe->queue_size, .scenario = probe->scenario};
  Design *design = messages.len > 0 ? design_lower(scratch, probe->model, &options, unheard) : NULL;
  if (!design)
    return reasons;
  System *system = design->system;
  system->mark_names.len = MARK_FIRST_COVERAGE;
  Marker marker = {probe->model, system, messages, ARENA_ARRAY(scratch, Sending, messages.len)};
  g_auto(Rewriter) rewriter = {.pool = system->pool, .stmt = mark_sends, .data = &marker};
  rewrite_actions(&rewriter, system);
  const Query query = query_for(scratch, &(Query){.system = system}, (Goal){.kind = GOAL_COVERAGE});
  const Answer answer = search(scratch, probe, &query, state_limit(probe, true) / 4);
  for (guint i = 0; i < messages.len; i++) {
    const Sending sending = marker.sendings[i];
    if (sending.mark == 0 || (answer.finding == FINDING_ABSENT && !answer.reached[sending.mark]))
      reasons[i] = why_unsent(arena, probe->model, messages.items[i], sending);
  }
  return reasons;
}
