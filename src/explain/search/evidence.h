/* Short searches for a run that shows a doubt about a scenario, or for the proof that there is
 * none. */
#ifndef HUGOC_EXPLAIN_SEARCH_EVIDENCE_H
#define HUGOC_EXPLAIN_SEARCH_EVIDENCE_H

#include "src/explain/search/inquiry.h"

typedef struct {
  Finding finding; /* absent only if that is so for all that the verdict is about */
  const Run *run;  /* if found: replayed, and in the inquiry's arena */
} Evidence;

/* A run that the observer with these options accepts. */
Evidence seek_accepted(const Inquiry *inquiry, ScenarioOptions options);
/* The same, in which the receiver of `message` discards none of its signal. */
Evidence seek_without_discard(const Inquiry *inquiry, ScenarioOptions options,
                              const RunMessage *message);
/* A run that this observer follows up to a step that fails, of an object that has a bearing on it.
 */
Evidence seek_failure(const Inquiry *inquiry, ScenarioOptions options);
/* One that it follows up to where the sender of `reply`, a machine, is about to discard the call.
 */
Evidence seek_discarded_call(const Inquiry *inquiry, ScenarioOptions options,
                             const UmlMessage *reply);

#endif
