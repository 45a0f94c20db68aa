/* Expressions and plain statements as terms. Reads and writes are those of
 * section 3.4 of Dubrovin, Junttila and Heljanko. */
#include "src/engines/symbolic/encoding/symbolic_state.h"

/* A reading holds while the epoch, which every write ends, lasts. */
struct Remembered {
  guint64 epoch;
  Reading reading;
};

Sheet *sheet_new(Terms *terms, const Cells *cells, Valuation start, bool is_static) {
  Arena *arena = terms->arena;
  const guint count = cells->owners.len;
  Sheet *sheet = ARENA_NEW(arena, Sheet);
  *sheet = (Sheet){.terms = terms,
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
    sheet->is_dirty[cell] = terms->no;
    sheet->values[cell] = start.cells[cell];
    sheet->writes[cell] = (Occasion){terms->no, terms->no};
  }
  return sheet;
}

void sheet_reset(Sheet *sheet) {
  const Term *no = sheet->terms->no;
  FOR_EACH (guint cell, sheet->written) {
    sheet->values[cell] = sheet->start.cells[cell];
    sheet->writes[cell] = (Occasion){no, no};
  }
  sheet->written.len = 0;
  sheet->clashes = no;
  sheet->epoch++;
}

/* ---- Reading ---- */

static Reading read_expr(Sheet *sheet, const Expr *expr);

static Reading read_queue(Sheet *sheet, const Expr *expr) {
  Terms *terms = sheet->terms;
  const QueueCells *cells = &sheet->cells->queues[expr->index];
  const QueueChange change = cells_queue_change(cells, sheet->values);
  const Queue queue = queue_changed(terms, &sheet->start.queues[expr->index], &change);
  const Term *has_grown = sheet->is_dirty[cells->sent.is_used];
  const Term *has_shrunk = sheet->is_dirty[cells->takes];
  if (expr->kind == EXPR_LENGTH)
    return (Reading){queue_length(terms, &queue), term_or(terms, has_grown, has_shrunk)};

  const char *owner = sheet->cells->system->processes.items[expr->index].name;
  const Term *signal = term_named(terms, queue_head(terms, &queue, FIELD_SIGNAL),
                                  arena_printf(terms->arena, "%s current signal", owner));
  /* A new message becomes the first only if there was none. */
  const Term *has_arrived = term_and(terms, has_grown, term_is(terms, signal, 0));
  const Term *has_moved = term_or(terms, has_shrunk, sheet->is_dirty[cells->position]);
  return (Reading){queue_head(terms, &queue, (guint)expr->value),
                   term_or(terms, has_arrived, has_moved)};
}

/* `is_stale`, or else `later` is, which a dynamic step reads only if `is_needed`. */
static const Term *stale_after(Sheet *sheet, const Term *is_stale, const Term *is_needed,
                               Reading later) {
  Terms *terms = sheet->terms;
  return term_or(terms, is_stale,
                 sheet->is_static ? later.is_stale : term_and(terms, is_needed, later.is_stale));
}

static Reading read_operator(Sheet *sheet, const Expr *expr) {
  Terms *terms = sheet->terms;
  Reading result = read_expr(sheet, expr->operands[0]);
  if (expr->count == 1)
    return (Reading){term_apply(terms, expr->op, result.value, NULL), result.is_stale};
  if (expr->op == OP_CONDITIONAL) {
    const Reading then = read_expr(sheet, expr->operands[1]);
    const Reading otherwise = read_expr(sheet, expr->operands[2]);
    const Term *is_stale = stale_after(sheet, result.is_stale, result.value, then);
    return (Reading){term_if(terms, result.value, then.value, otherwise.value),
                     stale_after(sheet, is_stale, term_not(terms, result.value), otherwise)};
  }
  for (guint i = 1; i < expr->count; i++) {
    const Reading next = read_expr(sheet, expr->operands[i]);
    const Term *is_needed = terms->yes;
    if (next.is_stale != terms->no && (expr->op == OP_AND || expr->op == OP_OR))
      is_needed = expr->op == OP_AND ? result.value : term_not(terms, result.value);
    result = (Reading){term_apply(terms, expr->op, result.value, next.value),
                       stale_after(sheet, result.is_stale, is_needed, next)};
  }
  return result;
}

static Reading read_expr(Sheet *sheet, const Expr *expr) {
  Remembered *known = &sheet->readings[expr->id];
  if (known->epoch == sheet->epoch)
    return known->reading;
  Reading reading;
  switch (expr->kind) {
  case EXPR_CONSTANT:
    reading = (Reading){term_constant(sheet->terms, expr->value), sheet->terms->no};
    break;
  case EXPR_VARIABLE:
    reading = (Reading){sheet->values[expr->index], sheet->is_dirty[expr->index]};
    break;
  case EXPR_HEAD:
  case EXPR_LENGTH: reading = read_queue(sheet, expr); break;
  case EXPR_NAMED:
    reading = read_expr(sheet, expr->operands[0]);
    term_named(sheet->terms, reading.value, expr->name);
    break;
  default: reading = read_operator(sheet, expr); break;
  }
  *known = (Remembered){sheet->epoch, reading};
  return reading;
}

const Term *sheet_read(Sheet *sheet, const Expr *expr, Occasion when) {
  const Reading reading = read_expr(sheet, expr);
  sheet->clashes = term_or(sheet->terms, sheet->clashes,
                           term_and(sheet->terms, sheet_judge(sheet, when), reading.is_stale));
  return reading.value;
}

/* ---- Writing ---- */

typedef struct {
  Sheet *sheet;
  const Term *guard; /* within the draft */
  Occasion when;
} Writer;

static void set_cell(const Writer *writer, guint cell, const Term *value) {
  Sheet *sheet = writer->sheet;
  Terms *terms = sheet->terms;
  Occasion *writes = &sheet->writes[cell];
  if (writes->exactly == terms->no)
    LIST_PUSH(terms->arena, sheet->written, cell);
  writes->exactly = term_or(terms, writes->exactly, writer->when.exactly);
  if (sheet->is_static)
    writes->possibly = term_or(terms, writes->possibly, writer->when.possibly);
  if (!sheet->is_drafted[cell])
    LIST_PUSH(terms->arena, sheet->undo, ((Update){cell, sheet->values[cell]}));
  sheet->is_drafted[cell] = true;
  sheet->values[cell] = term_if(terms, writer->guard, value, sheet->values[cell]);
  sheet->epoch++;
}

/* Puts `item` in the first slot that is not used. */
static void push(const Writer *writer, const OutboxCells *outbox, const Term *const *item) {
  Terms *terms = writer->sheet->terms;
  const Term **values = writer->sheet->values;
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

static void draft_send(const Writer *writer, const Stmt *stmt) {
  Sheet *sheet = writer->sheet;
  g_autofree const Term **message = g_new(const Term *, stmt->fields.len);
  for (guint i = 0; i < stmt->fields.len; i++)
    message[i] = sheet_read(sheet, stmt->fields.items[i], writer->when);
  push(writer, &sheet->cells->queues[stmt->index].sent, message);
}

static void draft_letter(Writer writer, const Expr *value) {
  Sheet *sheet = writer.sheet;
  const Term *letter = sheet_read(sheet, value, writer.when);
  writer.guard = term_and(sheet->terms, writer.guard, letter);
  writer.when.exactly = term_and(sheet->terms, writer.when.exactly, letter);
  if (writer.when.exactly != sheet->terms->no)
    push(&writer, &sheet->cells->letters, &letter);
}

/* (3) of Dubrovin and Junttila */
static void draft_dispatch(const Writer *writer, const Stmt *stmt) {
  Terms *terms = writer->sheet->terms;
  const QueueCells *cells = &writer->sheet->cells->queues[stmt->index];
  const Term *position = writer->sheet->values[cells->position];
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
  const Sheet *sheet = writer->sheet;
  const guint other = kind == FAILURE_ASSERT ? FAILURE_ERROR : FAILURE_ASSERT;
  set_cell(writer, sheet->cells->failures + kind,
           term_not(sheet->terms, sheet->values[sheet->cells->failures + other]));
}

void sheet_draft(Sheet *sheet, const Stmt *stmt, Occasion path, const Term *guard) {
  Terms *terms = sheet->terms;
  const Writer writer = {sheet, guard, {term_and(terms, path.exactly, guard), path.possibly}};
  if (writer.when.exactly == terms->no)
    return;
  switch (stmt->kind) {
  case STMT_ASSIGN:
    set_cell(&writer, stmt->index, sheet_read(sheet, stmt->value, writer.when));
    break;
  case STMT_SEND: draft_send(&writer, stmt); break;
  case STMT_TAKE:
  case STMT_DEFER:
  case STMT_FLUSH: draft_dispatch(&writer, stmt); break;
  case STMT_FAIL: draft_failure(&writer, stmt->failure); break;
  case STMT_MARK: set_cell(&writer, sheet->cells->marks + stmt->index, terms->yes); break;
  case STMT_EMIT: draft_letter(writer, stmt->value); break;
  default: break;
  }
}

UpdateList sheet_lift_draft(Sheet *sheet) {
  UpdateList updates = {0};
  FOR_EACH (Update old, sheet->undo) {
    if (sheet->values[old.cell] != old.value)
      LIST_PUSH(sheet->terms->arena, updates, ((Update){old.cell, sheet->values[old.cell]}));
    sheet->values[old.cell] = old.value;
    sheet->is_drafted[old.cell] = false;
  }
  sheet->undo.len = 0;
  sheet->epoch += updates.len;
  return updates;
}

void sheet_commit(Sheet *sheet, UpdateList updates, const Term *when) {
  FOR_EACH (Update update, updates) {
    sheet->values[update.cell] =
        term_if(sheet->terms, when, update.value, sheet->values[update.cell]);
  }
  sheet->epoch += updates.len;
}
