#include "src/explain/search/restrict.h"

#include "statemachines/system/rewrite.h"

static const Expr *is_first_input(const System *system, const UmlObject *receiver,
                                  const UmlSignal *signal) {
  ExprPool *pool = system->pool;
  return system_fold_expr(system, expr_is(pool, expr_head(pool, receiver->index, FIELD_SIGNAL),
                                          (gint32)signal->index + 1));
}

const Expr *discard_is_enabled(const System *system, const UmlObject *receiver,
                               const UmlSignal *signal) {
  const Expr *any = expr_constant(system->pool, 0);
  FOR_EACH (const Action action, system->actions) {
    if (action.process == receiver->index && action.origin->kind == STEP_DISCARD)
      any = expr_or(system->pool, any, action.guard);
  }
  return expr_and(system->pool, any, is_first_input(system, receiver, signal));
}

void forbid_discard(System *system, const RunMessage *message) {
  ExprPool *pool = system->pool;
  const guint receiver = message->receiver->index;
  const Expr *is_other = expr_not(pool, is_first_input(system, message->receiver, message->signal));
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    if (action->process == receiver && action->origin->kind == STEP_DISCARD) {
      action->guard = expr_and(pool, action->guard, is_other);
      action->eager = NULL;
    }
  }
}

typedef struct {
  bool *is_relevant; /* by process */
  bool sends_to_one;
} Senders;

static void note_send(const Stmt *stmt, void *data) {
  Senders *senders = data;
  senders->sends_to_one |= stmt->kind == STMT_SEND && senders->is_relevant[stmt->index];
}

void stop_bystanders(System *system, bool *is_relevant, const Budget *budget) {
  /* Time would stop with them. */
  if (system->is_timed)
    return;
  for (bool has_grown = true; has_grown && !budget_exhausted(budget);) {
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
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    if (action->process != NO_PROCESS && !is_relevant[action->process]) {
      action->guard = expr_constant(system->pool, 0);
      action->eager = NULL;
    }
  }
}
