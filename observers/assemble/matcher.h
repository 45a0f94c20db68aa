/* The states and moves that match one term of a scenario. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_MATCHER_H
#define HUGOC_OBSERVERS_ASSEMBLE_MATCHER_H

#include "observers/assemble/assembly.h"
#include "observers/moves/node.h"

/* Where a matcher starts: the observer enters `state`, and runs `body`, which may be NULL. */
typedef struct {
  guint state;
  const Stmt *body;
} Entry;

/* Accepts the traces of `term`. */
Entry match_traces(Assembly *assembly, const Term *term);
/* `term` ends in a watch. Accepts the runs that match the rest, and then violate the watch. */
Entry match_violations(Assembly *assembly, const Term *term);
/* Accepts a beginning of `term` that is followed by one of `letters`, if `term` allows that
 * letter only later. With `must_begin`, not the empty beginning. */
Entry match_early(Assembly *assembly, const Term *term, IndexSet letters, bool must_begin);

#endif
