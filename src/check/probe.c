#include "src/check/probe.h"

#include "src/engines/explore/explore.h"
#include "statemachines/rewrite.h"

enum { STATE_LIMIT = 50000 };

Design *probe_design(Arena *arena, const Probe *probe) {
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  const DesignOptions options = {.queue_size = probe->queue_size, .scenario = probe->scenario};
  return design_lower(arena, probe->model, &options, unheard);
}

Observer *probe_observer(Design *design, const Probe *probe, const ScenarioOptions *options) {
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  ScenarioOptions folded = *options;
  folded.phases = false;
  return design ? observe_scenario(design, probe->scenario, &folded, unheard) : NULL;
}

static Answer search(const Probe *probe, const Design *design, const Observer *observer,
                     Goal goal) {
  const Query query = {design->system, observer, {.items = &goal, .len = 1}};
  const EngineOptions options = {.budget = *probe->budget, .jobs = 1, .max_states = STATE_LIMIT};
  Answer answer = {0};
  explore_solve(design->system->arena, &query, &options, &answer, NULL);
  return answer;
}

Finding probe_scenario(const Probe *probe, const ScenarioOptions *options) {
  g_autoptr(Arena) arena = arena_new();
  Design *design = probe_design(arena, probe);
  const Observer *observer = probe_observer(design, probe, options);
  if (!observer)
    return FINDING_UNKNOWN;
  const Finding finding = search(probe, design, observer, (Goal){.kind = GOAL_ACCEPT}).finding;
  for (guint state = 0; state < observer->states.len; state++) {
    if (observer->states.items[state].gives_up && finding == FINDING_ABSENT) {
      const Goal gives_up = {
          .kind = GOAL_STATE,
          .condition = expr_holds(design->system->pool, observer->state_variable, (gint32)state)};
      if (search(probe, design, observer, gives_up).finding != FINDING_ABSENT)
        return FINDING_UNKNOWN;
    }
  }
  return finding;
}

Finding probe_condition(const Probe *probe, const ActionExpr *condition) {
  g_autoptr(Arena) arena = arena_new();
  Design *design = probe_design(arena, probe);
  if (!design)
    return FINDING_UNKNOWN;
  const Goal goal = {.kind = GOAL_STATE, .condition = design_condition(design, condition)};
  return search(probe, design, NULL, goal).finding;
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
  Design *design = messages.len > 0 ? probe_design(scratch, probe) : NULL;
  if (!design)
    return reasons;
  System *system = design->system;
  system->mark_names.len = MARK_FIRST_COVERAGE;
  Marker marker = {probe->model, system, messages, ARENA_ARRAY(scratch, Sending, messages.len)};
  g_auto(Rewriter) rewriter = {.pool = system->pool, .stmt = mark_sends, .data = &marker};
  rewrite_actions(&rewriter, system);
  const Answer answer = search(probe, design, NULL, (Goal){.kind = GOAL_COVERAGE});
  for (guint i = 0; i < messages.len; i++) {
    const Sending sending = marker.sendings[i];
    if (sending.mark == 0 || (answer.finding == FINDING_ABSENT && !answer.reached[sending.mark]))
      reasons[i] = why_unsent(arena, probe->model, messages.items[i], sending);
  }
  return reasons;
}
