/* design_instrument(): makes the system tell an observer what it does. */
#include "statemachines/lower/design.h"
#include "statemachines/system/rewrite.h"

typedef struct {
  const Design *design;
  System *system;
  LetterFunction *letter_of;
  void *data;
  Prelude prelude;
} Instrumenter;

static const Stmt *emit(const Instrumenter *instrumenter, const Expr *letter) {
  if (expr_is_constant(letter, 0))
    return NULL;
  return stmt_new(instrumenter->system->pool, (Stmt){.kind = STMT_EMIT, .value = letter});
}

static const Expr *letter_for(const Instrumenter *instrumenter, Event event, EventKind kind) {
  event.kind = kind;
  return instrumenter->letter_of(instrumenter->system->pool, &event, instrumenter->data);
}

static const Stmt *show(const Instrumenter *instrumenter, const Expr *letter, guint object,
                        ExprList arguments) {
  const Prelude prelude = instrumenter->prelude;
  const Stmt *before = prelude.of ? prelude.of(letter, object, arguments, prelude.data) : NULL;
  const Stmt *own = emit(instrumenter, letter);
  return before ? stmt_then(instrumenter->system->pool, before, own) : own;
}

static const Stmt *show_event(const Instrumenter *instrumenter, Event event, EventKind kind) {
  return show(instrumenter, letter_for(instrumenter, event, kind),
              kind == EVENT_RECEIVE ? event.receiver : event.sender, event.arguments);
}

/* The receive of the first input message. */
static const Stmt *show_head(const Instrumenter *instrumenter, guint process) {
  const System *system = instrumenter->system;
  const guint fields = system->processes.items[process].fields.len;
  ExprList arguments = {0};
  for (guint i = FIELD_ARGUMENT; instrumenter->prelude.of && i < fields; i++)
    LIST_PUSH(system->arena, arguments, expr_head(system->pool, process, i));
  return show(instrumenter, expr_head(system->pool, process, FIELD_LETTER), process, arguments);
}

static gint32 largest_letter(const Expr *letter) {
  if (letter->kind == EXPR_CONSTANT)
    return letter->value;
  if (letter->kind == EXPR_NAMED)
    return largest_letter(letter->operands[0]);
  if (expr_is_operator(letter, OP_CONDITIONAL)) {
    const gint32 then = largest_letter(letter->operands[1]);
    const gint32 otherwise = largest_letter(letter->operands[2]);
    return MAX(then, otherwise);
  }
  return G_MAXUINT16;
}

/* A message carries the letter of its receive event, so no queue needs its sender. */
static const Stmt *instrument_send(const Instrumenter *instrumenter, const Stmt *send) {
  System *system = instrumenter->system;
  const MessageLeg leg = send->event->leg;
  if (leg == LEG_NO_ROOM)
    return send;
  if (leg == LEG_DEPARTS)
    return stmt_then(system->pool, show_event(instrumenter, *send->event, EVENT_SEND), send);
  const Expr *on_receipt = letter_for(instrumenter, *send->event, EVENT_RECEIVE);
  Stmt tagged = *send;
  tagged.fields = (ExprList){0};
  for (guint i = 0; i < send->fields.len; i++)
    LIST_PUSH(system->arena, tagged.fields, i == FIELD_LETTER ? on_receipt : send->fields.items[i]);
  Range *letters = &system->processes.items[send->index].fields.items[FIELD_LETTER];
  letters->max = MAX(letters->max, largest_letter(on_receipt));
  if (leg != LEG_DIRECT)
    return stmt_new(system->pool, tagged);
  return stmt_then(system->pool, show_event(instrumenter, *send->event, EVENT_SEND),
                   stmt_new(system->pool, tagged));
}

/* A scenario sees create messages, or delete messages, only if it draws one. The receiver's end of
 * a delete message is its termination. */
static const Stmt *instrument_instant(const Instrumenter *instrumenter, const Stmt *stmt) {
  ExprPool *pool = instrumenter->system->pool;
  const UmlModel *model = instrumenter->design->model;
  const UmlInteraction *scenario = instrumenter->design->options.scenario;
  const UmlSignal *signal = model->signals.items[stmt->event->signal];
  const guint *births = instrumenter->prelude.births;
  const Stmt *birth =
      births && signal == model->creation
          ? emit(instrumenter, expr_constant(pool, (gint32)births[stmt->event->receiver]))
          : NULL;
  bool is_drawn = false;
  for (guint i = 0; scenario && i < scenario->messages.len; i++)
    is_drawn |= scenario->messages.items[i]->signature.signal == signal;
  if (!is_drawn)
    return birth ? stmt_then(pool, birth, stmt) : stmt;
  const Stmt *sent = show_event(instrumenter, *stmt->event, EVENT_SEND);
  if (signal == model->creation)
    stmt = stmt_then(pool, show_event(instrumenter, *stmt->event, EVENT_RECEIVE), stmt);
  return stmt_then(pool, birth, stmt_then(pool, sent, stmt));
}

static const Stmt *instrument_stmt(const Stmt *stmt, void *data) {
  const Instrumenter *instrumenter = data;
  ExprPool *pool = instrumenter->system->pool;
  if (stmt->kind == STMT_SEND)
    return instrument_send(instrumenter, stmt);
  if (stmt->kind == STMT_EVENT && stmt->event->leg == LEG_INSTANT)
    return instrument_instant(instrumenter, stmt);
  if (stmt->kind == STMT_EVENT && stmt->event->leg != LEG_ARRIVES)
    return stmt_then(pool, show_event(instrumenter, *stmt->event, stmt->event->kind), stmt);
  if (stmt->kind == STMT_DEFER || (stmt->kind == STMT_TAKE && !stmt->is_silent))
    return stmt_then(pool, show_head(instrumenter, stmt->index), stmt);
  return stmt;
}

static guint count_letter(const Stmt *stmt, void *data) {
  (void)data;
  return stmt->kind == STMT_EMIT;
}

void design_instrument(Design *design, LetterFunction *letter_of, void *data, Prelude prelude) {
  System *system = design->system;
  Instrumenter instrumenter = {design, system, letter_of, data, prelude};
  g_auto(Rewriter)
      rewriter = {.pool = system->pool, .stmt = instrument_stmt, .data = &instrumenter};
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    if (action->origin->kind == STEP_WAIT)
      continue;
    const Event step = {.sender = action->origin->is_no_turn ? NOBODYS_TURN : action->process,
                        .receiver = action->process};
    action->body = stmt_then(system->pool, rewrite_stmt(&rewriter, action->body),
                             emit(&instrumenter, letter_for(&instrumenter, step, EVENT_STEP)));
  }
  system_fold_constants(system);
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  FOR_EACH (Action action, system->actions) {
    const guint letters = stmt_heaviest_path(action.body, count_letter, NULL, false, known);
    system->max_letters = MAX(system->max_letters, letters);
  }
}
