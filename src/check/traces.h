/* --traces, with queues that grow as for any check. */
#ifndef HUGOC_CHECK_TRACES_H
#define HUGOC_CHECK_TRACES_H

#include "src/check/plan.h"
#include "src/engines/explore/traces.h"

/* False after an error. Warns if the list may be incomplete. */
bool list_traces(Arena *arena, const UmlModel *model, const CheckOptions *options, TraceSet *set,
                 Diagnostics *diagnostics);

#endif
