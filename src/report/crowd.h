/* Tells of the objects of a configuration, and folds the members of a population that are alike. */
#ifndef HUGOC_REPORT_CROWD_H
#define HUGOC_REPORT_CROWD_H

#include "statemachines/run.h"

/* One object, or several that differ only in attributes which are as they were at the start. */
typedef struct {
  const char *names;       /* "ann", or "c[0], c[2..99]" */
  guint count;             /* of the objects */
  const RunObject *object; /* the first, with only the attributes that all share */
} Crowd;
typedef LIST(Crowd) CrowdList;

/* Of the objects that have a state machine and have been created, in the order of their first
 * members. One that is not as in `before`, which may be empty, stays alone. It lives in `arena`. */
CrowdList find_crowds(Arena *arena, RunConfiguration now, RunConfiguration start,
                      RunConfiguration before);

/* Appends "queued: a, b" and "deferred: c", where the object has such messages. */
void add_words_for_queues(Arena *arena, StringList *parts, const RunObject *object);

#endif
