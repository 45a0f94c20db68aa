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

void desk_deliver(Desk *desk, const gint32 *post) {
  const guint process = (guint)post[POST_RECEIVER];
  if (desk->system->processes.items[process].capacity == 0)
    return;
  words_append(desk->arena, &desk->queues[process].fields, post + POST_FIELDS, desk->field_count);
  desk->queues[process].length++;
  show_head(desk, process);
}

static void remove_words(Words *words, guint first, guint count) {
  words->len -= count;
  memmove(words->items + first, words->items + first + count,
          (words->len - first) * sizeof *words->items);
}

void desk_drop_first_post(Desk *desk) { remove_words(&desk->posts, 0, desk->post_width); }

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

static void hear(const Stmt *stmt, const gint32 *state, void *data) {
  Desk *desk = data;
  if (stmt->event) {
    if (stmt->event->kind == EVENT_SEND && !stmt->event->is_reply)
      collect_post(desk, stmt, state);
    return;
  }
  DeskQueue *queue = &desk->queues[stmt->index];
  if (stmt->value->value == STMT_TAKE) {
    remove_words(&queue->fields, queue->deferred * desk->field_count, desk->field_count);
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

Desk *desk_new(Arena *arena, Design *design, const Wiring *wiring) {
  System *system = design->system;
  const guint processes = system->processes.len;
  Desk *desk = ARENA_NEW(arena, Desk);
  *desk = (Desk){.arena = arena,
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
  desk->interpreter = arena_adopt(arena, interpreter_new(system), (GDestroyNotify)interpreter_free);
  interpreter_listen(desk->interpreter, hear, desk);
  desk->state = ARENA_ARRAY(arena, gint32, interpreter_width(desk->interpreter));
  interpreter_start(desk->interpreter, desk->state);
  if (system->is_timed)
    desk->clocks =
        clocks_new(arena, system, desk->interpreter, desk->state, design->model->tick.length);
  return desk;
}

/* ---- Saved states: the posts, then for each process its variables and its queue, then the clocks
 * ---- */

Words desk_save(Desk *desk, IndexList processes, gint32 tag) {
  Arena *arena = desk->arena;
  Words *saved = &desk->saved;
  saved->len = 0;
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
    clocks_save(desk->clocks, processes, arena, saved);
  LIST_PUSH(arena, *saved, tag);
  return *saved;
}

static const gint32 *load_words(const Desk *desk, Words *words, const gint32 *from, guint count) {
  words->len = 0;
  words_append(desk->arena, words, from, count);
  return from + count;
}

void desk_load(Desk *desk, IndexList processes, Words state) {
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
  if (desk->clocks)
    clocks_load(desk->clocks, processes, next);
}

const gint32 *first_post_of(Words state) { return state.items[0] > 0 ? state.items + 1 : NULL; }

/* ---- Steps ---- */

void desk_find_enabled(Desk *desk, guint owner, IndexList *enabled) {
  find_enabled(desk->arena, desk->system, desk->interpreter, &desk->guards[owner], desk->state,
               enabled);
}

bool desk_wait(Desk *desk, IndexList processes, gint64 end) {
  FOR_EACH (guint process, processes) {
    if (interpreter_evaluate(desk->interpreter, desk->urgency.items[process], desk->state))
      return false;
  }
  clocks_wait(desk->clocks, end);
  return true;
}

bool desk_run(Desk *desk, guint action) {
  const Action *step = &desk->system->actions.items[action];
  if (desk->clocks && !clocks_allow(desk->clocks, step))
    return false;
  const bool is_taken =
      interpreter_run(desk->interpreter, step->body, desk->state) == OUTCOME_TAKEN;
  /* A step that does nothing clears the temporaries. */
  if (!is_taken)
    interpreter_run(desk->interpreter, NULL, desk->state);
  if (desk->clocks)
    clocks_note_step(desk->clocks);
  return is_taken;
}
