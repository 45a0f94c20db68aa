/* Expressions and plain statements as terms. Reads and writes are those of
 * section 3.4 of Dubrovin, Junttila and Heljanko. */
#include "src/engines/symbolic/encoding/symbolic_state.h"

/* A reading holds while the epoch, which every write ends, lasts. */
struct CachedReading {
  guint64 epoch;
  Reading reading;
};

SymbolicState *symbolic_state_new(Terms *terms, const Cells *cells, Valuation start,
                                  bool is_static) {
  Arena *arena = terms->arena;
  const guint count = cells->owners.len;
  SymbolicState *state = ARENA_NEW(arena, SymbolicState);
  *state = (SymbolicState){
      .terms = terms,
      .cells = cells,
      .start = start,
      .is_static = is_static,
      .is_dirty = ARENA_ARRAY(arena, const Term *, count),
      .values = ARENA_ARRAY(arena, const Term *, count),
      .writes = ARENA_ARRAY(arena, PathCondition, count),
      .clashes = terms->no,
      .is_tentative = ARENA_ARRAY(arena, bool, count),
      .readings = ARENA_ARRAY(arena, CachedReading, expr_pool_size(cells->system->pool)),
      .epoch = 1};
  for (guint cell = 0; cell < count; cell++) {
    state->is_dirty[cell] = terms->no;
    state->values[cell] = start.cells[cell];
    state->writes[cell] = (PathCondition){terms->no, terms->no};
  }
  return state;
}

void symbolic_state_reset(SymbolicState *state) {
  const Term *no = state->terms->no;
  FOR_EACH (guint cell, state->written) {
    state->values[cell] = state->start.cells[cell];
    state->writes[cell] = (PathCondition){no, no};
  }
  state->written.len = 0;
  state->clashes = no;
  state->epoch++;
}

/* ---- Reading ---- */

static Reading read_expr(SymbolicState *state, const Expr *expr);

static Reading read_queue(SymbolicState *state, const Expr *expr) {
  Terms *terms = state->terms;
  const QueueCells *cells = &state->cells->queues[expr->index];
  const QueueChange change = cells_queue_change(cells, state->values);
  const Queue queue = queue_changed(terms, &state->start.queues[expr->index], &change);
  const Term *has_grown = state->is_dirty[cells->sent.is_used];
  const Term *has_shrunk = state->is_dirty[cells->takes];
  if (expr->kind == EXPR_LENGTH)
    return (Reading){queue_length(terms, &queue), term_or(terms, has_grown, has_shrunk)};

  const char *owner = state->cells->system->processes.items[expr->index].name;
  const Term *signal = term_named(terms, queue_head(terms, &queue, FIELD_SIGNAL),
                                  arena_printf(terms->arena, "%s current signal", owner));
  /* A new message becomes the first only if there was none. */
  const Term *has_arrived = term_and(terms, has_grown, term_is(terms, signal, 0));
  const Term *has_moved = term_or(terms, has_shrunk, state->is_dirty[cells->position]);
  return (Reading){queue_head(terms, &queue, (guint)expr->value),
                   term_or(terms, has_arrived, has_moved)};
}

/* `is_stale`, or else `later` is, which a dynamic step reads only if `is_needed`. */
static const Term *stale_after(SymbolicState *state, const Term *is_stale, const Term *is_needed,
                               Reading later) {
  Terms *terms = state->terms;
  return term_or(terms, is_stale,
                 state->is_static ? later.is_stale : term_and(terms, is_needed, later.is_stale));
}

static Reading read_operator(SymbolicState *state, const Expr *expr) {
  Terms *terms = state->terms;
  Reading result = read_expr(state, expr->operands[0]);
  if (expr->count == 1)
    return (Reading){term_apply(terms, expr->op, result.value, NULL), result.is_stale};
  if (expr->op == OP_CONDITIONAL) {
    const Reading then = read_expr(state, expr->operands[1]);
    const Reading otherwise = read_expr(state, expr->operands[2]);
    const Term *is_stale = stale_after(state, result.is_stale, result.value, then);
    return (Reading){term_if(terms, result.value, then.value, otherwise.value),
                     stale_after(state, is_stale, term_not(terms, result.value), otherwise)};
  }
  for (guint i = 1; i < expr->count; i++) {
    const Reading next = read_expr(state, expr->operands[i]);
    const Term *is_needed = terms->yes;
    if (next.is_stale != terms->no && (expr->op == OP_AND || expr->op == OP_OR))
      is_needed = expr->op == OP_AND ? result.value : term_not(terms, result.value);
    result = (Reading){term_apply(terms, expr->op, result.value, next.value),
                       stale_after(state, result.is_stale, is_needed, next)};
  }
  return result;
}

static Reading read_expr(SymbolicState *state, const Expr *expr) {
  CachedReading *known = &state->readings[expr->id];
  if (known->epoch == state->epoch)
    return known->reading;
  Reading reading;
  switch (expr->kind) {
  case EXPR_CONSTANT:
    reading = (Reading){term_constant(state->terms, expr->value), state->terms->no};
    break;
  case EXPR_VARIABLE:
    reading = (Reading){state->values[expr->index], state->is_dirty[expr->index]};
    break;
  case EXPR_HEAD:
  case EXPR_LENGTH: reading = read_queue(state, expr); break;
  case EXPR_NAMED:
    reading = read_expr(state, expr->operands[0]);
    term_named(state->terms, reading.value, expr->name);
    break;
  default: reading = read_operator(state, expr); break;
  }
  *known = (CachedReading){state->epoch, reading};
  return reading;
}

/* Eval of Dubrovin, Junttila and Heljanko, section 3.3. It also gathers the reads that their
 * constraint (9) forbids. */
const Term *symbolic_read(SymbolicState *state, const Expr *expr, PathCondition when) {
  const Reading reading = read_expr(state, expr);
  state->clashes =
      term_or(state->terms, state->clashes,
              term_and(state->terms, symbolic_access_condition(state, when), reading.is_stale));
  return reading.value;
}

/* ---- Writing ---- */

typedef struct {
  SymbolicState *state;
  const Term *guard; /* given the path */
  PathCondition when;
} Writer;

static void set_cell(const Writer *writer, guint cell, const Term *value) {
  SymbolicState *state = writer->state;
  Terms *terms = state->terms;
  PathCondition *writes = &state->writes[cell];
  if (writes->exactly == terms->no)
    LIST_PUSH(terms->arena, state->written, cell);
  writes->exactly = term_or(terms, writes->exactly, writer->when.exactly);
  if (state->is_static)
    writes->possibly = term_or(terms, writes->possibly, writer->when.possibly);
  if (!state->is_tentative[cell])
    LIST_PUSH(terms->arena, state->undo, ((Update){cell, state->values[cell]}));
  state->is_tentative[cell] = true;
  state->values[cell] = term_if(terms, writer->guard, value, state->values[cell]);
  state->epoch++;
}

/* Puts `item` in the first slot that is not used. */
static void push(const Writer *writer, const OutboxCells *outbox, const Term *const *item) {
  Terms *terms = writer->state->terms;
  const Term **values = writer->state->values;
  const Term **is_used = values + outbox->is_used;
  guint last = 0;
  while (last < outbox->capacity && is_used[last] != terms->no)
    last++;
  for (guint slot = last + 1; slot-- > 0;) {
    for (guint field = 0; slot < outbox->capacity && field < outbox->width; field++) {
      const guint cell = outbox->fields + slot * outbox->width + field;
      set_cell(writer, cell, term_if(terms, is_used[slot], values[cell], item[field]));
    }
    const Term *fills = slot == 0 ? terms->yes : is_used[slot - 1];
    set_cell(writer, outbox->is_used + slot, term_or(terms, is_used[slot], fills));
  }
}

static void execute_send(const Writer *writer, const Stmt *stmt) {
  SymbolicState *state = writer->state;
  g_autofree const Term **message = g_new(const Term *, stmt->fields.len);
  for (guint i = 0; i < stmt->fields.len; i++)
    message[i] = symbolic_read(state, stmt->fields.items[i], writer->when);
  push(writer, &state->cells->queues[stmt->index].sent, message);
}

static void execute_letter(Writer writer, const Expr *value) {
  SymbolicState *state = writer.state;
  const Term *letter = symbolic_read(state, value, writer.when);
  writer.guard = term_and(state->terms, writer.guard, letter);
  writer.when.exactly = term_and(state->terms, writer.when.exactly, letter);
  if (writer.when.exactly != state->terms->no)
    push(&writer, &state->cells->letters, &letter);
}

/* Formula (3) of Dubrovin and Junttila: a flush resets the position, and deferring advances it. */
static void execute_dispatch(const Writer *writer, const Stmt *stmt) {
  Terms *terms = writer->state->terms;
  const QueueCells *cells = &writer->state->cells->queues[stmt->index];
  const Term *position = writer->state->values[cells->position];
  if (stmt->kind == STMT_FLUSH) {
    set_cell(writer, cells->position, terms->no);
    return;
  }
  set_cell(writer, cells->at, position);
  set_cell(writer, stmt->kind == STMT_TAKE ? cells->takes : cells->defers, terms->yes);
  if (stmt->kind == STMT_DEFER)
    set_cell(writer, cells->position, term_apply(terms, OP_ADD, position, terms->yes));
}

/* What follows a failure is encoded too, but only the first one counts. */
static void execute_failure(const Writer *writer, FailureKind kind) {
  const SymbolicState *state = writer->state;
  const guint other = kind == FAILURE_ASSERT ? FAILURE_ERROR : FAILURE_ASSERT;
  set_cell(writer, state->cells->failures + kind,
           term_not(state->terms, state->values[state->cells->failures + other]));
}

void symbolic_execute(SymbolicState *state, const Stmt *stmt, PathCondition path,
                      const Term *guard) {
  Terms *terms = state->terms;
  const Writer writer = {state, guard, {term_and(terms, path.exactly, guard), path.possibly}};
  if (writer.when.exactly == terms->no)
    return;
  switch (stmt->kind) {
  case STMT_ASSIGN:
    set_cell(&writer, stmt->index, symbolic_read(state, stmt->value, writer.when));
    break;
  case STMT_SEND: execute_send(&writer, stmt); break;
  case STMT_TAKE:
  case STMT_DEFER:
  case STMT_FLUSH: execute_dispatch(&writer, stmt); break;
  case STMT_FAIL: execute_failure(&writer, stmt->failure); break;
  case STMT_MARK: set_cell(&writer, state->cells->marks + stmt->index, terms->yes); break;
  case STMT_EMIT: execute_letter(writer, stmt->value); break;
  default: break;
  }
}

UpdateList symbolic_take_updates(SymbolicState *state) {
  UpdateList updates = {0};
  FOR_EACH (Update old, state->undo) {
    if (state->values[old.cell] != old.value)
      LIST_PUSH(state->terms->arena, updates, ((Update){old.cell, state->values[old.cell]}));
    state->values[old.cell] = old.value;
    state->is_tentative[old.cell] = false;
  }
  state->undo.len = 0;
  state->epoch += updates.len;
  return updates;
}

void symbolic_commit(SymbolicState *state, UpdateList updates, const Term *when) {
  FOR_EACH (Update update, updates) {
    state->values[update.cell] =
        term_if(state->terms, when, update.value, state->values[update.cell]);
  }
  state->epoch += updates.len;
}
