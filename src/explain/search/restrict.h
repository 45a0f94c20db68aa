/* Takes steps out of a system, to ask what it can do without them. */
#ifndef HUGOC_EXPLAIN_SEARCH_RESTRICT_H
#define HUGOC_EXPLAIN_SEARCH_RESTRICT_H

#include "src/explain/search/probe.h"

/* The next step of `receiver` may be to discard `signal`. */
const Expr *discard_is_enabled(const System *system, const UmlObject *receiver,
                               const UmlSignal *signal);
/* The receiver of `message` discards none of its signal. */
void forbid_discard(System *system, const RunMessage *message);
/* Stops the objects from which no chain of messages leads to one that `is_relevant`, which goes by
 * process, and gains those from which one does. */
void stop_bystanders(System *system, bool *is_relevant, const Budget *budget);

#endif
