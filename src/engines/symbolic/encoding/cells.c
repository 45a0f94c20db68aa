/* Lays out the cells. */
#include "src/engines/symbolic/encoding/cells.h"

static guint reserve(Arena *arena, Cells *cells, guint owner, guint count) {
  const guint first = cells->owners.len;
  for (guint i = 0; i < count; i++)
    LIST_PUSH(arena, cells->owners, owner);
  return first;
}

static OutboxCells reserve_outbox(Arena *arena, Cells *cells, guint owner, guint capacity,
                                  guint width) {
  const guint is_used = reserve(arena, cells, owner, capacity + 1);
  return (OutboxCells){capacity, width, is_used, reserve(arena, cells, owner, capacity * width)};
}

Cells *cells_lay_out(Arena *arena, const System *system) {
  Cells *cells = ARENA_NEW(arena, Cells);
  cells->system = system;
  reserve(arena, cells, NO_PROCESS, system->variables.len);
  cells->queues = ARENA_ARRAY(arena, QueueCells, system->processes.len);
  for (guint i = 0; i < system->processes.len; i++) {
    const Process *process = &system->processes.items[i];
    const guint first = reserve(arena, cells, i, 4);
    cells->queues[i] =
        (QueueCells){first, first + 1, first + 2, first + 3,
                     reserve_outbox(arena, cells, i, process->capacity, process->fields.len)};
  }
  cells->letters = reserve_outbox(arena, cells, NO_PROCESS, system->max_letters, 1);
  cells->failures = reserve(arena, cells, NO_PROCESS, FAILURE_ERROR + 1);
  cells->marks =
      reserve(arena, cells, NO_PROCESS, MAX(system->mark_names.len, (guint)MARK_FIRST_COVERAGE));
  return cells;
}

Outbox cells_outbox(const OutboxCells *cells, const Term **values) {
  return (Outbox){cells->capacity, cells->width, values + cells->is_used, values + cells->fields};
}

QueueChange cells_queue_change(const QueueCells *cells, const Term **values) {
  return (QueueChange){values[cells->takes], values[cells->defers], values[cells->at],
                       values[cells->position], cells_outbox(&cells->sent, values)};
}

Valuation valuation_new(Terms *terms, const Cells *cells, const Term *const *variables,
                        Queue *queues) {
  const System *system = cells->system;
  const Term **values = ARENA_ARRAY(terms->arena, const Term *, cells->owners.len);
  for (guint i = 0; i < cells->owners.len; i++) {
    const bool is_state = i < system->variables.len && !system->variables.items[i].is_temporary;
    values[i] = is_state ? variables[i] : terms->no;
  }
  for (guint i = 0; i < system->processes.len; i++)
    values[cells->queues[i].at] = values[cells->queues[i].position] = queues[i].position;
  return (Valuation){values, queues};
}
