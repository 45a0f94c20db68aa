/* What the reports share about the run that shows a doubt. Texts live in `arena`. */
#ifndef HUGOC_REPORT_DOUBTS_H
#define HUGOC_REPORT_DOUBTS_H

#include "src/check/result.h"

/* Whether the doubt at `index` has a run that neither the result nor an earlier doubt has. */
bool doubt_has_own_run(const Result *result, guint index);
/* "login doubt 1", to name the diagram of that run. */
const char *doubt_run_name(Arena *arena, const Result *result, guint index);
/* "5 steps: a -> b: ask; b discards ask": the messages, what goes amiss, and the last step. */
const char *doubt_run_in_brief(Arena *arena, const Run *run, const char *arrow);

#endif
