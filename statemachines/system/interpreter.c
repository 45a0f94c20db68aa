#include "statemachines/system/interpreter.h"

#include "statemachines/system/condition_index.h"

#include <string.h>

/* A queue is laid out as its length, its count of deferred messages, then its messages. */
enum { QUEUE_LENGTH, QUEUE_DEFERRED, QUEUE_MESSAGES };
/* Smaller expressions are cheaper to evaluate again than to look up. */
enum { WORTH_CACHING = 12 };
/* A longer disjunction, which has an operand per state, is indexed like the guards. */
enum { WORTH_INDEXING = 12 };

typedef struct {
  guint offset, width, capacity;
} QueueLayout;

typedef struct {
  guint64 epoch;
  gint32 value;
  const ConditionIndex *operands; /* of a long disjunction */
} Cached;

struct Interpreter {
  Arena *arena;
  const System *system;
  LIST(Range) ranges;
  QueueLayout *queues;
  IndexList temporaries;
  ConditionIndex guards;
  ConditionIndex *eager; /* by process */
  IndexList enabled;
  /* A cached value holds while the epoch, which every write ends, lasts. */
  Cached *cache;
  guint cache_size;
  guint64 epoch;
  Effects effects;
  bool is_held_back;
  StmtListener *listener;
  void *listener_data;
};

static void lay_out_state(Interpreter *interpreter) {
  Arena *arena = interpreter->arena;
  const System *system = interpreter->system;
  FOR_EACH (Variable variable, system->variables) {
    if (variable.is_temporary && !range_is_constant(variable.range))
      LIST_PUSH(arena, interpreter->temporaries, interpreter->ranges.len);
    LIST_PUSH(arena, interpreter->ranges, variable.is_temporary ? (Range){0} : variable.range);
  }
  interpreter->queues = ARENA_ARRAY(arena, QueueLayout, system->processes.len);
  for (guint i = 0; i < system->processes.len; i++) {
    const Process *process = &system->processes.items[i];
    interpreter->queues[i] =
        (QueueLayout){interpreter->ranges.len, process->fields.len, process->capacity};
    const Range count = {0, (gint32)process->capacity};
    LIST_PUSH(arena, interpreter->ranges, count);
    LIST_PUSH(arena, interpreter->ranges, process->defers ? count : (Range){0});
    for (guint slot = 0; slot < process->capacity; slot++) {
      FOR_EACH (Range field, process->fields) {
        LIST_PUSH(arena, interpreter->ranges, field);
      }
    }
  }
}

static void index_actions(Interpreter *interpreter) {
  const System *system = interpreter->system;
  g_autoptr(GHashTable) slots = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) eager_slots = g_hash_table_new(NULL, NULL);
  interpreter->eager = ARENA_ARRAY(interpreter->arena, ConditionIndex, system->processes.len);
  guint process = NO_PROCESS;
  for (guint i = 0; i < system->actions.len; i++) {
    const Action *action = &system->actions.items[i];
    condition_index_add(interpreter->arena, &interpreter->guards, slots, i, action->guard);
    if (!action->eager)
      continue;
    if (action->process != process)
      g_hash_table_remove_all(eager_slots);
    process = action->process;
    condition_index_add(interpreter->arena, &interpreter->eager[process], eager_slots, i,
                        action->eager);
  }
}

Interpreter *interpreter_new(const System *system) {
  Arena *arena = arena_new();
  Interpreter *interpreter = ARENA_NEW(arena, Interpreter);
  interpreter->arena = arena;
  interpreter->system = system;
  interpreter->cache_size = expr_pool_size(system->pool);
  interpreter->cache = ARENA_ARRAY(arena, Cached, interpreter->cache_size);
  lay_out_state(interpreter);
  index_actions(interpreter);
  return interpreter;
}

void interpreter_free(Interpreter *interpreter) {
  if (interpreter)
    arena_free(interpreter->arena);
}

guint interpreter_width(const Interpreter *interpreter) { return interpreter->ranges.len; }

Range interpreter_range(const Interpreter *interpreter, guint position) {
  return interpreter->ranges.items[position];
}

void interpreter_start(const Interpreter *interpreter, gint32 *state) {
  const System *system = interpreter->system;
  for (guint i = 0; i < interpreter->ranges.len; i++)
    state[i] = i < system->variables.len ? system->variables.items[i].initial : 0;
}

/* ---- Expressions ---- */

static gint32 evaluate_compound(Interpreter *interpreter, const Expr *expr, const gint32 *state);

static bool evaluate_disjunction(Interpreter *interpreter, const Expr *expr, const gint32 *state);

static inline gint32 evaluate(Interpreter *interpreter, const Expr *expr, const gint32 *state) {
  if (expr->kind == EXPR_CONSTANT)
    return expr->value;
  if (expr->kind == EXPR_VARIABLE)
    return state[expr->index];
  if (expr->size < WORTH_CACHING || expr->id >= interpreter->cache_size)
    return evaluate_compound(interpreter, expr, state);
  Cached *cached = &interpreter->cache[expr->id];
  if (cached->epoch != interpreter->epoch) {
    cached->value = expr->count >= WORTH_INDEXING && expr->op == OP_OR
                        ? evaluate_disjunction(interpreter, expr, state)
                        : evaluate_compound(interpreter, expr, state);
    cached->epoch = interpreter->epoch;
  }
  return cached->value;
}

static gint32 evaluate_compound(Interpreter *interpreter, const Expr *expr, const gint32 *state) {
  if (expr->count == 0) {
    const QueueLayout *layout = &interpreter->queues[expr->index];
    const gint32 *queue = state + layout->offset;
    if (expr->kind == EXPR_LENGTH)
      return queue[QUEUE_LENGTH];
    if (queue[QUEUE_DEFERRED] == queue[QUEUE_LENGTH])
      return 0;
    return queue[QUEUE_MESSAGES + (guint)queue[QUEUE_DEFERRED] * layout->width +
                 (guint)expr->value];
  }
  const gint32 first = evaluate(interpreter, expr->operands[0], state);
  if (expr->kind == EXPR_NAMED)
    return first;
  switch (expr->op) {
  case OP_AND:
  case OP_OR: {
    const bool decisive = expr->op == OP_OR;
    bool value = first != 0;
    for (guint i = 1; i < expr->count && value != decisive; i++)
      value = evaluate(interpreter, expr->operands[i], state) != 0;
    return value;
  }
  case OP_EQ: return first == evaluate(interpreter, expr->operands[1], state);
  case OP_CONDITIONAL: return evaluate(interpreter, expr->operands[first ? 1 : 2], state);
  default:
    return operator_apply(expr->op, first,
                          expr->count > 1 ? evaluate(interpreter, expr->operands[1], state) : 0);
  }
}

static bool any_holds(Interpreter *interpreter, const Expr *expr, IndexList operands,
                      const gint32 *state) {
  FOR_EACH (guint operand, operands) {
    if (evaluate(interpreter, expr->operands[operand], state))
      return true;
  }
  return false;
}

static bool evaluate_disjunction(Interpreter *interpreter, const Expr *expr, const gint32 *state) {
  Cached *cached = &interpreter->cache[expr->id];
  if (!cached->operands) {
    ConditionIndex *index = ARENA_NEW(interpreter->arena, ConditionIndex);
    g_autoptr(GHashTable) slots = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < expr->count; i++)
      condition_index_add(interpreter->arena, index, slots, i, expr->operands[i]);
    cached->operands = index;
  }
  const ConditionIndex *index = cached->operands;
  for (guint i = 0; i < index->keyed.len; i++) {
    if (any_holds(interpreter, expr, keyed_conditions_for(&index->keyed.items[i], state), state))
      return true;
  }
  return any_holds(interpreter, expr, index->others, state);
}

gint32 interpreter_evaluate(Interpreter *interpreter, const Expr *expr, const gint32 *state) {
  interpreter->epoch++;
  return evaluate(interpreter, expr, state);
}

/* ---- Guards ---- */

static void collect_enabled(Interpreter *interpreter, IndexList candidates, const gint32 *state) {
  IndexList *enabled = &interpreter->enabled;
  FOR_EACH (guint action, candidates) {
    if (!evaluate(interpreter, interpreter->system->actions.items[action].guard, state))
      continue;
    LIST_PUSH(interpreter->arena, *enabled, action);
    guint at = enabled->len - 1;
    for (; at > 0 && enabled->items[at - 1] > action; at--)
      enabled->items[at] = enabled->items[at - 1];
    enabled->items[at] = action;
  }
}

IndexList interpreter_enabled(Interpreter *interpreter, const gint32 *state) {
  interpreter->epoch++;
  interpreter->enabled.len = 0;
  const ConditionIndex *index = &interpreter->guards;
  for (guint i = 0; i < index->keyed.len; i++)
    collect_enabled(interpreter, keyed_conditions_for(&index->keyed.items[i], state), state);
  collect_enabled(interpreter, index->others, state);
  return interpreter->enabled;
}

static guint first_eager(Interpreter *interpreter, IndexList candidates, const gint32 *state) {
  FOR_EACH (guint action, candidates) {
    if (evaluate(interpreter, interpreter->system->actions.items[action].eager, state))
      return action;
  }
  return NO_ACTION;
}

guint interpreter_eager(Interpreter *interpreter, const gint32 *state, guint process) {
  interpreter->epoch++;
  const ConditionIndex *index = &interpreter->eager[process];
  for (guint i = 0; i < index->keyed.len; i++) {
    const guint action =
        first_eager(interpreter, keyed_conditions_for(&index->keyed.items[i], state), state);
    if (action != NO_ACTION)
      return action;
  }
  return first_eager(interpreter, index->others, state);
}

/* ---- Statements ---- */

static void send(Interpreter *interpreter, const Stmt *stmt, gint32 *state) {
  const QueueLayout *layout = &interpreter->queues[stmt->index];
  gint32 *queue = state + layout->offset;
  if ((guint)queue[QUEUE_LENGTH] == layout->capacity) {
    if (!interpreter->is_held_back)
      interpreter->effects.full_queue = stmt->index;
    interpreter->is_held_back = true;
    return;
  }
  gint32 *message = queue + QUEUE_MESSAGES + (gsize)queue[QUEUE_LENGTH] * layout->width;
  for (guint i = 0; i < layout->width; i++)
    message[i] = evaluate(interpreter, stmt->fields.items[i], state);
  queue[QUEUE_LENGTH]++;
  LIST_PUSH(interpreter->arena, interpreter->effects.receivers, stmt->index);
}

static void rearrange_queue(const Interpreter *interpreter, const Stmt *stmt, gint32 *state) {
  const QueueLayout *layout = &interpreter->queues[stmt->index];
  gint32 *queue = state + layout->offset;
  gint32 *head = queue + QUEUE_MESSAGES + (gsize)queue[QUEUE_DEFERRED] * layout->width;
  if (stmt->kind == STMT_FLUSH) {
    queue[QUEUE_DEFERRED] = 0;
    return;
  }
  g_assert(queue[QUEUE_DEFERRED] < queue[QUEUE_LENGTH]);
  if (stmt->kind == STMT_DEFER) {
    head[FIELD_LETTER] = 0;
    queue[QUEUE_DEFERRED]++;
    return;
  }
  queue[QUEUE_LENGTH]--;
  const gsize behind = (gsize)(queue[QUEUE_LENGTH] - queue[QUEUE_DEFERRED]) * layout->width;
  memmove(head, head + layout->width, behind * sizeof *head);
  memset(head + behind, 0, layout->width * sizeof *head);
}

static void tell_listener(const Interpreter *interpreter, const Stmt *stmt, const gint32 *state) {
  if (interpreter->listener)
    interpreter->listener(stmt, state, interpreter->listener_data);
}

/* False if it fails. */
static bool execute(Interpreter *interpreter, const Stmt *stmt, gint32 *state) {
  Effects *effects = &interpreter->effects;
  switch (stmt->kind) {
  case STMT_SEQUENCE:
  case STMT_BLOCK:
    for (guint i = 0; i < stmt->body.len; i++) {
      if (!execute(interpreter, stmt->body.items[i], state))
        return false;
    }
    return true;
  case STMT_IF:
    return execute(interpreter, stmt->body.items[!evaluate(interpreter, stmt->value, state)],
                   state);
  case STMT_ASSIGN:
    state[stmt->index] = evaluate(interpreter, stmt->value, state);
    interpreter->epoch++;
    return true;
  case STMT_SEND:
  case STMT_TAKE:
  case STMT_DEFER:
  case STMT_FLUSH:
    tell_listener(interpreter, stmt, state);
    if (stmt->kind == STMT_SEND)
      send(interpreter, stmt, state);
    else
      rearrange_queue(interpreter, stmt, state);
    interpreter->epoch++;
    return true;
  case STMT_FAIL: effects->failure = stmt; return false;
  case STMT_MARK: LIST_PUSH(interpreter->arena, effects->marks, stmt->index); return true;
  case STMT_EMIT: {
    const gint32 letter = evaluate(interpreter, stmt->value, state);
    if (letter != 0)
      LIST_PUSH(interpreter->arena, effects->letters, (guint)letter);
    return true;
  }
  case STMT_EVENT:
  case STMT_TRACE: tell_listener(interpreter, stmt, state); return true;
  }
  g_assert_not_reached();
}

Outcome interpreter_run(Interpreter *interpreter, const Stmt *body, gint32 *state) {
  Effects *effects = &interpreter->effects;
  effects->letters.len = effects->marks.len = effects->receivers.len = 0;
  effects->failure = NULL;
  interpreter->is_held_back = false;
  interpreter->epoch++;
  if (body && !execute(interpreter, body, state))
    return OUTCOME_FAILED;
  FOR_EACH (guint temporary, interpreter->temporaries) {
    state[temporary] = 0;
  }
  return interpreter->is_held_back ? OUTCOME_HELD_BACK : OUTCOME_TAKEN;
}

const Effects *interpreter_effects(const Interpreter *interpreter) { return &interpreter->effects; }

void interpreter_listen(Interpreter *interpreter, StmtListener *listener, void *data) {
  interpreter->listener = listener;
  interpreter->listener_data = data;
}

QueueView interpreter_queue(const Interpreter *interpreter, const gint32 *state, guint process) {
  const QueueLayout *layout = &interpreter->queues[process];
  const gint32 *queue = state + layout->offset;
  return (QueueView){(guint)queue[QUEUE_LENGTH], (guint)queue[QUEUE_DEFERRED], layout->width,
                     queue + QUEUE_MESSAGES};
}
