/* Each message becomes a mark, and a search for coverage tells which are reached. */
#include "src/explain/search/unsent.h"

#include "statemachines/system/rewrite.h"

typedef struct {
  bool has_sender;         /* some step sends its signal */
  bool has_machine_sender; /* some step of a state machine does */
  guint mark;              /* 0 unless some step sends it between its two objects */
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
  sending->has_machine_sender |= uml_running_machine(model->objects.items[event->sender]) != NULL;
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
  if (!sending.has_machine_sender && uml_running_machine(object_of(model, message->sender)))
    return arena_printf(arena, "only the environment sends %s; %s never sends it to %s", what,
                        sender, receiver);
  if (sending.mark == 0)
    return arena_printf(arena, "%s is sent, but never by %s to %s", what, sender, receiver);
  return arena_printf(arena, "in no run does %s send %s to %s%s", sender, what, receiver,
                      message->patterns.len > 0 ? " with these arguments" : "");
}

const char **find_unsent(Arena *arena, const Probe *probe, MessageList messages) {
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
  const Query query = query_for(scratch, &(Query){.system = system}, (Goal){.kind = GOAL_COVERAGE});
  const Answer answer =
      search_within(scratch, &query, probe->budget, probe_state_limit(probe, true) / 4);
  for (guint i = 0; i < messages.len; i++) {
    const Sending sending = marker.sendings[i];
    if (sending.mark == 0 || (answer.finding == FINDING_ABSENT && !answer.reached[sending.mark]))
      reasons[i] = why_unsent(arena, probe->model, messages.items[i], sending);
  }
  return reasons;
}
