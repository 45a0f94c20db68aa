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
} Entry;

typedef struct {
  Arena *arena; /* for what goes into answers */
  const Circuit *circuit;
  Entry *entries; /* by target */
} Ledger;

/* Targets that the encoding alone rules out are absent at once. */
Ledger ledger_new(Arena *arena, const Circuit *circuit);

/* Runs `trace`, and unfolds it to a witness for each open target that it reaches. It gives
 * up a moment after the circuit's budget has ended. */
void ledger_follow(Ledger *ledger, const Trace *trace);

/* These change only targets that are open. */
void ledger_prove(Ledger *ledger, guint target, guint bound);
void ledger_excuse(Ledger *ledger, TargetSpan targets, const char *reason);

guint ledger_count_open(const Ledger *ledger, TargetSpan targets);
/* The targets of all goals. */
TargetSpan ledger_goal_targets(const Ledger *ledger);

void ledger_answer(const Ledger *ledger, const char *engine, Answer *answers);

static inline bool ledger_has_open_goal(const Ledger *ledger) {
  return ledger_count_open(ledger, ledger_goal_targets(ledger)) > 0;
}

static inline bool ledger_is_open(const Ledger *ledger, guint target) {
  return ledger->entries[target].finding == FINDING_UNKNOWN;
}

#endif
