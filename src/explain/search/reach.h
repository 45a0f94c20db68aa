/* Which states and transitions have a part in a verdict: those of its run if it has one, and
 * otherwise those of any run. */
#ifndef HUGOC_EXPLAIN_SEARCH_REACH_H
#define HUGOC_EXPLAIN_SEARCH_REACH_H

#include "src/explain/search/inquiry.h"
#include "uml/concern.h"

typedef LIST(const Concern *) ConcernList;

typedef struct {
  GHashTable *connected; /* the vertices and transitions that arrows lead to from the start */
  GHashTable *reached; /* those that a run is known to come to; of the verdict's, its signals too */
  bool is_complete;    /* no other state or transition has a part */
  bool is_of_run;
} Reach;

/* Only `wanted` may be asked about. Where the verdict has no run, this is a short search. */
const Reach *find_reach(Arena *arena, const Inquiry *inquiry, ConcernList wanted);

/* Of a concern's vertex or transition. One that has neither is always reached. */
bool may_be_reached(const Reach *reach, const Concern *concern);
bool is_surely_reached(const Reach *reach, const Concern *concern);

#endif
