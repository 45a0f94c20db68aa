/* Expressions and plain statements as terms. Reads and writes are those of
 * section 3.4 of Dubrovin, Junttila and Heljanko. */
#include "src/engines/symbolic/store.h"

/* A reading holds while the epoch, which every write ends, lasts. */
struct Remembered {
  guint64 epoch;
  Reading reading;
};

Store *store_new(Terms *terms, const Cells *cells, Valuation start, bool is_static) {
  Arena *arena = terms->arena;
  const guint count = cells->owners.len;
  Store *store = ARENA_NEW(arena, Store);
  *store = (Store){.terms = terms,
                   .cells = cells,
                   .start = start,
                   .is_static = is_static,
                   .is_dirty = ARENA_ARRAY(arena, const Term *, count),
                   .values = ARENA_ARRAY(arena, const Term *, count),
                   .writes = ARENA_ARRAY(arena, Occasion, count),
                   .clashes = terms->no,
                   .is_drafted = ARENA_ARRAY(arena, bool, count),
                   .readings = ARENA_ARRAY(arena, Remembered, expr_pool_size(cells->system->pool)),
                   .epoch = 1};
  for (guint cell = 0; cell < count; cell++) {
    store->is_dirty[cell] = terms->no;
    store->values[cell] = start.cells[cell];
    store->writes[cell] = (Occasion){terms->no, terms->no};
  }
  return store;
}

void store_reset(Store *store) {
  const Term *no = store->terms->no;
  FOR_EACH (guint cell, store->written) {
    store->values[cell] = store->start.cells[cell];
    store->writes[cell] = (Occasion){no, no};
  }
  store->written.len = 0;
  store->clashes = no;
  store->epoch++;
}

/* ---- Reading ---- */

static Reading read_expr(Store *store, const Expr *expr);

static Reading read_queue(Store *store, const Expr *expr) {
  Terms *terms = store->terms;
  const QueueCells *cells = &store->cells->queues[expr->index];
  const QueueChange change = cells_queue_change(cells, store->values);
  const Queue queue = queue_changed(terms, &store->start.queues[expr->index], &change);
  const Term *has_grown = store->is_dirty[cells->sent.is_used];
  const Term *has_shrunk = store->is_dirty[cells->takes];
  if (expr->kind == EXPR_LENGTH)
    return (Reading){queue_length(terms, &queue), term_or(terms, has_grown, has_shrunk)};

  const char *owner = store->cells->system->processes.items[expr->index].name;
  const Term *signal = term_named(terms, queue_head(terms, &queue, FIELD_SIGNAL),
                                  arena_printf(terms->arena, "%s current signal", owner));
  /* A new message becomes the first only if there was none. */
  const Term *has_arrived = term_and(terms, has_grown, term_is(terms, signal, 0));
  const Term *has_moved = term_or(terms, has_shrunk, store->is_dirty[cells->position]);
  return (Reading){queue_head(terms, &queue, (guint)expr->value),
                   term_or(terms, has_arrived, has_moved)};
}

/* `is_stale`, or else `later` is, which a dynamic step reads only if `is_needed`. */
static const Term *stale_after(Store *store, const Term *is_stale, const Term *is_needed,
                               Reading later) {
  Terms *terms = store->terms;
  return term_or(terms, is_stale,
                 store->is_static ? later.is_stale : term_and(terms, is_needed, later.is_stale));
}

static Reading read_operator(Store *store, const Expr *expr) {
  Terms *terms = store->terms;
  Reading result = read_expr(store, expr->operands[0]);
  if (expr->count == 1)
    return (Reading){term_apply(terms, expr->op, result.value, NULL), result.is_stale};
  if (expr->op == OP_CONDITIONAL) {
    const Reading then = read_expr(store, expr->operands[1]);
    const Reading otherwise = read_expr(store, expr->operands[2]);
    const Term *is_stale = stale_after(store, result.is_stale, result.value, then);
    return (Reading){term_if(terms, result.value, then.value, otherwise.value),
                     stale_after(store, is_stale, term_not(terms, result.value), otherwise)};
  }
  for (guint i = 1; i < expr->count; i++) {
    const Reading next = read_expr(store, expr->operands[i]);
    const Term *is_needed = terms->yes;
    if (next.is_stale != terms->no && (expr->op == OP_AND || expr->op == OP_OR))
      is_needed = expr->op == OP_AND ? result.value : term_not(terms, result.value);
    result = (Reading){term_apply(terms, expr->op, result.value, next.value),
                       stale_after(store, result.is_stale, is_needed, next)};
  }
  return result;
}

static Reading read_expr(Store *store, const Expr *expr) {
  Remembered *known = &store->readings[expr->id];
  if (known->epoch == store->epoch)
    return known->reading;
  Reading reading;
  switch (expr->kind) {
  case EXPR_CONSTANT:
    reading = (Reading){term_constant(store->terms, expr->value), store->terms->no};
    break;
  case EXPR_VARIABLE:
    reading = (Reading){store->values[expr->index], store->is_dirty[expr->index]};
    break;
  case EXPR_HEAD:
  case EXPR_LENGTH: reading = read_queue(store, expr); break;
  case EXPR_NAMED:
    reading = read_expr(store, expr->operands[0]);
    term_named(store->terms, reading.value, expr->name);
    break;
  default: reading = read_operator(store, expr); break;
  }
  *known = (Remembered){store->epoch, reading};
  return reading;
}

const Term *store_read(Store *store, const Expr *expr, Occasion when) {
  const Reading reading = read_expr(store, expr);
  store->clashes = term_or(store->terms, store->clashes,
                           term_and(store->terms, store_judge(store, when), reading.is_stale));
  return reading.value;
}

/* ---- Writing ---- */

typedef struct {
  Store *store;
  const Term *guard; /* within the draft */
  Occasion when;
} Writer;

static void set_cell(const Writer *writer, guint cell, const Term *value) {
  Store *store = writer->store;
  Terms *terms = store->terms;
  Occasion *writes = &store->writes[cell];
  if (writes->exactly == terms->no)
    LIST_PUSH(terms->arena, store->written, cell);
  writes->exactly = term_or(terms, writes->exactly, writer->when.exactly);
  if (store->is_static)
    writes->possibly = term_or(terms, writes->possibly, writer->when.possibly);
  if (!store->is_drafted[cell])
    LIST_PUSH(terms->arena, store->undo, ((Update){cell, store->values[cell]}));
  store->is_drafted[cell] = true;
  store->values[cell] = term_if(terms, writer->guard, value, store->values[cell]);
  store->epoch++;
}

/* Puts `item` in the first slot that is not used, if `is_real`. */
static void push(const Writer *writer, const OutboxCells *outbox, const Term *const *item,
                 const Term *is_real) {
  Terms *terms = writer->store->terms;
  const Term **values = writer->store->values;
  const Term **is_used = values + outbox->is_used;
  guint last = 0;
  while (last < outbox->capacity && is_used[last] != terms->no)
    last++;
  for (guint slot = last + 1; slot-- > 0;) {
    for (guint field = 0; slot < outbox->capacity && field < outbox->width; field++) {
      const guint cell = outbox->fields + slot * outbox->width + field;
      set_cell(writer, cell, term_if(terms, is_used[slot], values[cell], item[field]));
    }
    const Term *fills = slot == 0 ? is_real : term_and(terms, is_used[slot - 1], is_real);
    set_cell(writer, outbox->is_used + slot, term_or(terms, is_used[slot], fills));
  }
}

static void draft_send(const Writer *writer, const Stmt *stmt) {
  Store *store = writer->store;
  g_autofree const Term **message = g_new(const Term *, stmt->fields.len);
  for (guint i = 0; i < stmt->fields.len; i++)
    message[i] = store_read(store, stmt->fields.items[i], writer->when);
  push(writer, &store->cells->queues[stmt->index].sent, message, store->terms->yes);
}

/* (3) of Dubrovin and Junttila */
static void draft_dispatch(const Writer *writer, const Stmt *stmt) {
  Terms *terms = writer->store->terms;
  const QueueCells *cells = &writer->store->cells->queues[stmt->index];
  const Term *position = writer->store->values[cells->position];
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
static void draft_failure(const Writer *writer, FailureKind kind) {
  const Store *store = writer->store;
  const guint other = kind == FAILURE_ASSERT ? FAILURE_ERROR : FAILURE_ASSERT;
  set_cell(writer, store->cells->failures + kind,
           term_not(store->terms, store->values[store->cells->failures + other]));
}

void store_draft(Store *store, const Stmt *stmt, Occasion path, const Term *guard) {
  Terms *terms = store->terms;
  const Writer writer = {store, guard, {term_and(terms, path.exactly, guard), path.possibly}};
  if (writer.when.exactly == terms->no)
    return;
  switch (stmt->kind) {
  case STMT_ASSIGN:
    set_cell(&writer, stmt->index, store_read(store, stmt->value, writer.when));
    break;
  case STMT_SEND: draft_send(&writer, stmt); break;
  case STMT_TAKE:
  case STMT_DEFER:
  case STMT_FLUSH: draft_dispatch(&writer, stmt); break;
  case STMT_FAIL: draft_failure(&writer, stmt->failure); break;
  case STMT_MARK: set_cell(&writer, store->cells->marks + stmt->index, terms->yes); break;
  case STMT_EMIT: {
    const Term *letter = store_read(store, stmt->value, writer.when);
    push(&writer, &store->cells->letters, &letter, letter);
    break;
  }
  default: break;
  }
}

UpdateList store_lift_draft(Store *store) {
  UpdateList updates = {0};
  FOR_EACH (Update old, store->undo) {
    if (store->values[old.cell] != old.value)
      LIST_PUSH(store->terms->arena, updates, ((Update){old.cell, store->values[old.cell]}));
    store->values[old.cell] = old.value;
    store->is_drafted[old.cell] = false;
  }
  store->undo.len = 0;
  store->epoch += updates.len;
  return updates;
}

void store_commit(Store *store, UpdateList updates, const Term *when) {
  FOR_EACH (Update update, updates) {
    store->values[update.cell] =
        term_if(store->terms, when, update.value, store->values[update.cell]);
  }
  store->epoch += updates.len;
}
