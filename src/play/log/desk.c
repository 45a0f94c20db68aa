#include "src/play/log/desk.h"

#include "statemachines/lower/layout.h"
#include "statemachines/system/rewrite.h"

#include <string.h>

/* ---- Queues ---- */

static guint head_variable(const Desk *desk, guint process, guint field) {
  return desk->first_head + process * desk->field_count + field;
}

static void show_head(const Desk *desk, guint process) {
  const DeskQueue *queue = &desk->queues[process];
  gint32 *head = desk->state + head_variable(desk, process, 0);
  for (guint i = 0; i < desk->field_count; i++)
    head[i] = queue->deferred < queue->length
                  ? queue->fields.items[queue->deferred * desk->field_count + i]
                  : 0;
}

static void enqueue(Desk *desk, guint process, const gint32 *fields) {
  words_append(desk->arena, &desk->queues[process].fields, fields, desk->field_count);
  desk->queues[process].length++;
  show_head(desk, process);
}

void desk_deliver(Desk *desk, const gint32 *post) {
  const guint process = (guint)post[POST_RECEIVER];
  if (desk->system->processes.items[process].capacity > 0 &&
      !(desk->mail && mail_post(desk->mail, (guint)post[POST_SENDER], process, post + POST_FIELDS)))
    enqueue(desk, process, post + POST_FIELDS);
}

void desk_empty_queue(Desk *desk, guint process) {
  DeskQueue *queue = &desk->queues[process];
  queue->fields.len = queue->length = queue->deferred = 0;
  show_head(desk, process);
  if (desk->mail)
    mail_empty(desk->mail, process);
}

void desk_drop_first_post(Desk *desk) { words_remove(&desk->posts, 0, desk->post_width); }

void desk_deliver_hidden(Desk *desk) {
  while (desk->posts.len > 0 && !desk->wiring->is_shown[post_signal(desk->posts.items)]) {
    desk_deliver(desk, desk->posts.items);
    desk_drop_first_post(desk);
  }
}

/* ---- What the interpreter tells ---- */

static void collect_post(Desk *desk, const Stmt *send, const gint32 *state) {
  const Event *event = send->event;
  LIST_PUSH(desk->arena, desk->posts, (gint32)event->sender);
  LIST_PUSH(desk->arena, desk->posts, (gint32)event->receiver);
  for (guint i = 0; i < desk->field_count; i++) {
    const Expr *field = i < send->fields.len ? send->fields.items[i] : NULL;
    if (i >= FIELD_ARGUMENT && i - FIELD_ARGUMENT < event->arguments.len)
      field = event->arguments.items[i - FIELD_ARGUMENT];
    const gint32 value = i == FIELD_SIGNAL ? (gint32)event->signal + 1
                         : field           ? interpreter_evaluate(desk->interpreter, field, state)
                                           : 0;
    LIST_PUSH(desk->arena, desk->posts, value);
  }
}

static void hear_event(Desk *desk, const Stmt *stmt, const gint32 *state) {
  const Event *event = stmt->event;
  const Design *design = desk->design;
  if (event->kind == EVENT_TERMINATE)
    desk->was_private &= !desk->wiring->is_watched[event->sender];
  else if (event->kind != EVENT_SEND || event->is_reply)
    return;
  else if (event->leg == LEG_NO_ROOM)
    desk->lacked_room =
        design->annexes.items[stmt->index - design->objects.len].object->type.referent;
  else if (event->leg == LEG_INSTANT)
    desk->was_private = false;
  else
    collect_post(desk, stmt, state);
}

static void hear(const Stmt *stmt, const gint32 *state, void *data) {
  Desk *desk = data;
  if (stmt->event) {
    hear_event(desk, stmt, state);
    return;
  }
  DeskQueue *queue = &desk->queues[stmt->index];
  if (stmt->value->value == STMT_TAKE) {
    words_remove(&queue->fields, queue->deferred * desk->field_count, desk->field_count);
    queue->length--;
  } else {
    queue->deferred = stmt->value->value == STMT_DEFER ? queue->deferred + 1 : 0;
  }
  show_head(desk, stmt->index);
  /* The interpreter must forget what it knew of the old head. */
  interpreter_evaluate(desk->interpreter, stmt->value, state);
}

/* ---- Set-up ---- */

static const Expr *read_head_from_variable(const Expr *expr, void *data) {
  const Desk *desk = data;
  g_assert(expr->kind != EXPR_LENGTH);
  return expr->kind == EXPR_HEAD
             ? expr_variable(desk->system->pool,
                             head_variable(desk, expr->index, (guint)expr->value))
             : expr;
}

/* An operation on a queue becomes a statement that is only told. */
static const Stmt *leave_queues_alone(const Stmt *stmt, void *data) {
  ExprPool *pool = ((const Desk *)data)->system->pool;
  Stmt told = *stmt;
  switch (stmt->kind) {
  case STMT_SEND: told.kind = STMT_EVENT; return stmt_new(pool, told);
  case STMT_TAKE:
  case STMT_DEFER:
  case STMT_FLUSH:
    told.kind = STMT_TRACE;
    told.value = expr_constant(pool, (gint32)stmt->kind);
    return stmt_new(pool, told);
  case STMT_TRACE:
  case STMT_MARK: return stmt_nothing(pool);
  default: return stmt;
  }
}

static void index_guards(Desk *desk) {
  const System *system = desk->system;
  g_autoptr(Arena) scratch = arena_new();
  GHashTable **slots = ARENA_ARRAY(scratch, GHashTable *, system->processes.len);
  for (guint i = 0; i < system->actions.len; i++) {
    const guint owner = desk->wiring->owners[i];
    slots[owner] = slots[owner] ? slots[owner] : arena_table(scratch);
    condition_index_add(desk->arena, &desk->guards[owner], slots[owner], i,
                        system->actions.items[i].guard);
  }
}

static void find_references(Desk *desk) {
  const Design *design = desk->design;
  desk->reference_parameters = ARENA_ARRAY(desk->arena, IndexList, design->objects.len);
  FOR_EACH (guint parameter, design->reference_parameters)
    LIST_PUSH(desk->arena,
              desk->reference_parameters[desk->system->variables.items[parameter].process],
              parameter);
  FOR_EACH (const UmlSignal *operation, design->model->signals)
    desk->returns_references |= operation->result.kind == UML_TYPE_REFERENCE;
}

Desk *desk_new(Arena *arena, const UmlModel *model, Design *design, const Wiring *wiring) {
  System *system = design->system;
  const guint processes = design->objects.len;
  Mail *mail = mail_new(arena, model, design, wiring);
  Desk *desk = ARENA_NEW(arena, Desk);
  *desk = (Desk){.arena = arena,
                 .design = design,
                 .mail = mail,
                 .system = system,
                 .wiring = wiring,
                 .field_count = system->processes.items[0].fields.len,
                 .first_head = system->variables.len,
                 .guards = ARENA_ARRAY(arena, ConditionIndex, processes),
                 .queues = ARENA_ARRAY(arena, DeskQueue, processes)};
  desk->post_width = POST_FIELDS + desk->field_count;
  for (guint i = 0; i < processes * desk->field_count; i++)
    system_add_variable(system,
                        (Variable){.name = "head", .process = NO_PROCESS, .range = RANGE_INT32});
  g_auto(Rewriter)
      rewriter = {system->pool, read_head_from_variable, leave_queues_alone, desk, NULL};
  rewrite_actions(&rewriter, system);
  for (guint i = 0; system->is_timed && i < processes; i++)
    LIST_PUSH(arena, desk->urgency, rewrite_expr(&rewriter, design->objects.items[i]->is_urgent));
  index_guards(desk);
  find_references(desk);
  desk->interpreter = arena_adopt(arena, interpreter_new(system), (GDestroyNotify)interpreter_free);
  interpreter_listen(desk->interpreter, hear, desk);
  desk->state = ARENA_ARRAY(arena, gint32, interpreter_width(desk->interpreter));
  interpreter_start(desk->interpreter, desk->state);
  if (system->is_timed)
    desk->clocks = clocks_new(arena, system, desk->interpreter, desk->state, model->tick.length,
                              mail ? mail->longest_delay : 0);
  if (mail) {
    mail->state = desk->state;
    mail->clocks = desk->clocks;
  }
  return desk;
}

/* ---- Saved states: the posts, for each process its variables and its queue, the clocks, the
 * mailboxes, the number of their words, and the tag ---- */

Words desk_save(Desk *desk, IndexList processes, gint32 tag) {
  Arena *arena = desk->arena;
  Words *saved = &desk->saved;
  saved->len = desk->saved_mail.len = 0;
  LIST_PUSH(arena, *saved, (gint32)desk->posts.len);
  words_append(arena, saved, desk->posts.items, desk->posts.len);
  FOR_EACH (guint process, processes) {
    const DeskQueue *queue = &desk->queues[process];
    FOR_EACH (guint variable, desk->wiring->variables[process])
      LIST_PUSH(arena, *saved, desk->state[variable]);
    words_append(arena, saved, (gint32[]){(gint32)queue->length, (gint32)queue->deferred}, 2);
    words_append(arena, saved, queue->fields.items, queue->fields.len);
  }
  if (desk->clocks)
    clocks_begin_saving(desk->clocks, processes, saved);
  if (desk->mail)
    mail_save(desk->mail, processes, &desk->saved_mail);
  if (desk->clocks)
    clocks_finish_saving(desk->clocks, saved);
  words_append(arena, saved, desk->saved_mail.items, desk->saved_mail.len);
  words_append(arena, saved, (gint32[]){(gint32)desk->saved_mail.len, tag}, 2);
  return *saved;
}

static const gint32 *load_words(const Desk *desk, Words *words, const gint32 *from, guint count) {
  words->len = 0;
  words_append(desk->arena, words, from, count);
  return from + count;
}

static void load(Desk *desk, IndexList processes, Words state, bool is_beside) {
  const gint32 *next = load_words(desk, &desk->posts, state.items + 1, (guint)state.items[0]);
  FOR_EACH (guint process, processes) {
    DeskQueue *queue = &desk->queues[process];
    FOR_EACH (guint variable, desk->wiring->variables[process])
      desk->state[variable] = *next++;
    queue->length = (guint)*next++;
    queue->deferred = (guint)*next++;
    next = load_words(desk, &queue->fields, next, queue->length * desk->field_count);
    show_head(desk, process);
  }
  guint shift = 0;
  if (desk->clocks)
    next = is_beside ? clocks_load_beside(desk->clocks, processes, next, &shift)
                     : clocks_load(desk->clocks, processes, next);
  if (desk->mail)
    mail_load(desk->mail, processes, next, shift);
}

void desk_load(Desk *desk, IndexList processes, Words state) {
  load(desk, processes, state, false);
}

void desk_load_beside(Desk *desk, IndexList processes, Words state) {
  load(desk, processes, state, true);
}

const gint32 *first_post_of(Words state) { return state.items[0] > 0 ? state.items + 1 : NULL; }

/* ---- Moves ---- */

static void find_actions(Desk *desk, guint owner, IndexList *actions) {
  find_enabled(desk->arena, desk->system, desk->interpreter, &desk->guards[owner], desk->state,
               actions);
}

static bool is_urgent(const Desk *desk, guint process) {
  return interpreter_evaluate(desk->interpreter, desk->urgency.items[process], desk->state) != 0;
}

static bool is_deferral(const Desk *desk, Move move) {
  return move.action != NO_ACTION &&
         desk->system->actions.items[move.action].origin->kind == STEP_DEFER;
}

/* The steps that it makes possible as the head of an empty queue. Any other can come before it. */
static void add_reactions(Desk *desk, guint owner, guint letter, MoveList *moves) {
  memcpy(desk->state + head_variable(desk, owner, 0),
         mail_letter(desk->mail, owner, letter) + LETTER_FIELDS,
         desk->field_count * sizeof *desk->state);
  find_actions(desk, owner, &desk->awakened);
  show_head(desk, owner);
  FOR_EACH (guint action, desk->awakened) {
    bool is_new = true;
    FOR_EACH (guint known, desk->enabled)
      is_new &= known != action;
    if (is_new)
      LIST_PUSH(desk->arena, *moves, ((Move){action, letter, false}));
  }
}

/* A delayed letter that would be deferred can as well stay on its link, and so the orders of many
 * do not multiply. It must arrive only to be ahead of one that is deferred and holds up others. */
static void drop_needless_deferrals(const Desk *desk, guint owner, MoveList *moves) {
  const Mail *mail = desk->mail;
  guint needed = 0;
  FOR_EACH (Move move, *moves) {
    if (move.letter == NO_LETTER || !is_deferral(desk, move))
      continue;
    if (mail_is_direct(mail, owner, move.letter))
      needed = MAX(needed, move.letter + 1);
    else if (mail_is_followed(mail, owner, move.letter))
      return;
  }
  guint kept = 0;
  FOR_EACH (Move move, *moves) {
    if (move.letter == NO_LETTER || move.letter < needed || !is_deferral(desk, move))
      moves->items[kept++] = move;
  }
  moves->len = kept;
}

/* A letter arrives when its receiver takes it. But time may force it on one that is busy. */
static void add_arrivals(Desk *desk, guint owner, MoveList *moves) {
  const bool has_input = desk_has_input(desk, owner);
  const bool is_forced =
      desk->clocks && !is_urgent(desk, owner) && mail_is_pressing(desk->mail, owner);
  if (has_input && !is_forced)
    return;
  mail_find_next(desk->mail, owner, &desk->letters);
  FOR_EACH (guint letter, desk->letters) {
    const guint before = moves->len;
    if (!has_input)
      add_reactions(desk, owner, letter, moves);
    if (is_forced && moves->len == before)
      LIST_PUSH(desk->arena, *moves, ((Move){NO_ACTION, letter, false}));
  }
  if (!desk->clocks) {
    drop_needless_deferrals(desk, owner, moves);
    return;
  }
  mail_find_expiring(desk->mail, owner, &desk->letters);
  FOR_EACH (guint letter, desk->letters)
    LIST_PUSH(desk->arena, *moves, ((Move){NO_ACTION, letter, true}));
}

void desk_find_moves(Desk *desk, guint owner, MoveList *moves) {
  moves->len = 0;
  find_actions(desk, owner, &desk->enabled);
  /* The environment waits for an empty queue. */
  const bool is_full = desk->mail && mail_has_certain(desk->mail, owner);
  FOR_EACH (guint action, desk->enabled) {
    if (!is_full || !is_stimulus(desk->system, action))
      LIST_PUSH(desk->arena, *moves, ((Move){action, NO_LETTER, false}));
  }
  if (mail_count(desk->mail, owner) > 0)
    add_arrivals(desk, owner, moves);
}

/* No message is taken before such a step. */
static bool comes_first(const Origin *origin) {
  return (origin->kind == STEP_FIRE && !origin->trigger) || origin->kind == STEP_END ||
         origin->kind == STEP_QUIESCE || origin->kind == STEP_CONTINUE || origin->kind == STEP_EXIT;
}

bool desk_is_bound(const Desk *desk, guint owner, MoveList moves) {
  bool is_bound = desk_has_input(desk, owner);
  FOR_EACH (Move move, moves)
    is_bound |=
        move.action != NO_ACTION && comes_first(desk->system->actions.items[move.action].origin);
  return is_bound;
}

bool desk_wait(Desk *desk, IndexList processes, gint64 end) {
  FOR_EACH (guint process, processes) {
    if (is_urgent(desk, process) || (desk->mail && !mail_prepare_wait(desk->mail, process)))
      return false;
  }
  clocks_wait(desk->clocks, end);
  for (guint i = 0; desk->mail && i < processes.len; i++)
    mail_limit_wait(desk->mail, processes.items[i]);
  return true;
}

static bool run_action(Desk *desk, guint action) {
  const Action *step = &desk->system->actions.items[action];
  desk->was_private = desk->wiring->is_private[action];
  if (desk->clocks && !clocks_allow(desk->clocks, step))
    return false;
  const bool is_taken =
      interpreter_run(desk->interpreter, step->body, desk->state) == OUTCOME_TAKEN;
  /* A step that does nothing clears the temporaries. */
  if (!is_taken)
    interpreter_run(desk->interpreter, NULL, desk->state);
  if (desk->clocks)
    clocks_note_step(desk->clocks);
  return is_taken && !desk->lacked_room;
}

bool desk_run(Desk *desk, guint owner, Move move) {
  desk->was_private = true;
  desk->lacked_room = NULL;
  if (move.is_loss)
    return mail_expire(desk->mail, owner, move.letter);
  if (move.letter != NO_LETTER) {
    enqueue(desk, owner, mail_letter(desk->mail, owner, move.letter) + LETTER_FIELDS);
    if (!mail_take(desk->mail, owner, move.letter))
      return false;
  }
  return move.action == NO_ACTION || run_action(desk, move.action);
}
