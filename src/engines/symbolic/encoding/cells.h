/* Cells number all that a statement can change: variable i is cell i, and the
 * others note what a step does to queues, and its failure, marks and letters. A
 * step is encoded by finding a term for each cell. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_CELLS_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_CELLS_H

#include "src/engines/symbolic/encoding/queue.h"

/* The cells of an Outbox, by their first ones. */
typedef struct {
  guint capacity, width;
  guint is_used, fields;
} OutboxCells;

/* The cells of a QueueChange. */
typedef struct {
  guint takes, defers, at, position;
  OutboxCells sent;
} QueueCells;

typedef struct {
  const System *system;
  IndexList owners; /* by cell: the process whose queue it belongs to, or NO_PROCESS */
  QueueCells *queues;
  OutboxCells letters;
  guint failures; /* the first of one for each FailureKind */
  guint marks;    /* the first of one for each mark */
} Cells;

/* A state between steps, in terms. */
typedef struct {
  const Term **cells; /* those that note what a step does say that it has done nothing */
  Queue *queues;
} Valuation;

Cells *cells_lay_out(Arena *arena, const System *system);

/* Views into `values`, which has a term for each cell. */
Outbox cells_outbox(const OutboxCells *cells, const Term **values);
QueueChange cells_queue_change(const QueueCells *cells, const Term **values);

/* Takes `variables` from the first cells, and sets the temporary ones to 0. */
Valuation valuation_new(Terms *terms, const Cells *cells, const Term *const *variables,
                        Queue *queues);

#endif
