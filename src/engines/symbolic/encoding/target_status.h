/* What is known of each target of a circuit, and the answers that follow. A
 * target counts as reached only once a trace has been simulated on the terms. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_TARGET_STATUS_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_TARGET_STATUS_H

#include "src/engines/symbolic/encoding/circuit.h"

/* For each solver step, a value for each input of the circuit. */
typedef struct {
  Arena *arena;
  LIST(gint32 *) steps;
} Trace;

/* Returns the new step's values, all 0. */
gint32 *trace_add_step(Trace *trace, const Circuit *circuit);

typedef struct {
  Finding finding;
  const char *reason; /* why it is unknown */
  Witness witness;
  guint bound; /* the solver steps that reached it or proved it absent */
} TargetStatus;

typedef struct {
  Arena *arena; /* for what goes into answers */
  const Circuit *circuit;
  TargetStatus *entries; /* by target */
} StatusTable;

/* Targets that the encoding alone rules out are absent at once. */
StatusTable status_table_new(Arena *arena, const Circuit *circuit);

/* Runs `trace`, and unfolds it to a witness for each open target that it reaches. It gives
 * up a moment after the circuit's budget has ended. */
void status_simulate(StatusTable *statuses, const Trace *trace);

/* These change only targets that are open. */
void status_prove(StatusTable *statuses, guint target, guint bound);
void status_set_reason(StatusTable *statuses, TargetSpan targets, const char *reason);

guint status_count_open(const StatusTable *statuses, TargetSpan targets);
/* The targets of all goals. */
TargetSpan status_goal_targets(const StatusTable *statuses);

void status_answer(const StatusTable *statuses, const char *engine, Answer *answers);

static inline bool status_has_open_goal(const StatusTable *statuses) {
  return status_count_open(statuses, status_goal_targets(statuses)) > 0;
}

static inline bool status_is_open(const StatusTable *statuses, guint target) {
  return statuses->entries[target].finding == FINDING_UNKNOWN;
}

#endif
