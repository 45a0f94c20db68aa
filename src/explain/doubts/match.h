/* The doubts about a match: what is drawn may have had no part in it. */
#ifndef HUGOC_EXPLAIN_DOUBTS_MATCH_H
#define HUGOC_EXPLAIN_DOUBTS_MATCH_H

#include "src/explain/doubts/outline.h"
#include "src/explain/search/inquiry.h"

/* `run` is one that the observer with `options` accepts; it may be NULL. Looks at the first
 * `count` fragments. */
void doubt_match(const Inquiry *inquiry, Outline outline, guint count, ScenarioOptions options,
                 const Run *run);

/* Raises a doubt, and returns true, if the receiver of the message that `event` begins has a
 * machine with no use for it. */
bool doubt_untaken(const Inquiry *inquiry, const UmlFragment *event);

#endif
