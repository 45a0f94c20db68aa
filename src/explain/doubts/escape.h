/* The doubts about runs that escape a forbidden scenario, a `neg` or an `assert`: they do what it
 * is meant to rule out, but are never judged. */
#ifndef HUGOC_EXPLAIN_DOUBTS_ESCAPE_H
#define HUGOC_EXPLAIN_DOUBTS_ESCAPE_H

#include "src/explain/doubts/outline.h"
#include "src/explain/search/inquiry.h"

/* It would fail if it could begin later, or did not see the messages that it does not draw. */
void doubt_strictness(const Inquiry *inquiry, Outline outline);
/* A run leaves the scenario by a step that fails, just before an `assert`, or just before the
 * last receive of what is forbidden. */
void doubt_departures(const Inquiry *inquiry, Outline outline);

#endif
