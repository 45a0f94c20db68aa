/* Checks turned into a query for the engines, with a size for each queue. */
#ifndef HUGOC_CHECK_PROBLEM_H
#define HUGOC_CHECK_PROBLEM_H

#include "src/check/plan.h"

enum { MAX_GROWN_QUEUE = 256 };

/* The objects of a class have one size, or symmetry would not take them to be alike. */
typedef struct {
  const UmlClass *class;
  guint size;
} ClassSize;

typedef struct {
  guint common;
  LIST(ClassSize) longer; /* those that differ */
} QueueSizes;

/* For the class of object `process`. Copies of `sizes` stay as they are. */
void queue_sizes_set(Arena *arena, QueueSizes *sizes, const Design *design, guint process,
                     guint size);
guint queue_sizes_largest(QueueSizes sizes);

typedef struct {
  Arena *arena;
  const CheckOptions *options;
  QueueSizes sizes;
  Design *design; /* its options have the largest size */
  Query whole;    /* unreduced, with a goal for each check */
  Query query;    /* the same for the engines */
  /* A search with eager steps met no full queue. Whatever can happen with longer queues
   * can then happen with these, even if some other run fills one. */
  bool is_size_enough;
  Answer *answers; /* by goal, if the search that chose the size has found them all; else NULL */
} Problem;

/* Lives in `arena`. NULL after an error. The reductions end with the budget of the plan. */
Problem *problem_new(Arena *arena, const Plan *plan, CheckList checks, guint queue_size,
                     Diagnostics *diagnostics);
Problem *problem_with_sizes(Arena *arena, const Plan *plan, CheckList checks, QueueSizes sizes,
                            Diagnostics *diagnostics);

/* With a queue size at which a brief search meets no step that is held
 * back, unless the user has given one. The same options give the same size. */
Problem *problem_new_sized(Arena *arena, const Plan *plan, CheckList checks,
                           Diagnostics *diagnostics);

/* The same system and observer, with one goal. */
Query query_for(Arena *arena, const Query *query, Goal goal);
/* The same goals, where no step is eager. */
Query query_without_eager_steps(const Query *query);

/* Whether the observer has a bound. `goal` then asks for a run that hits it. */
bool problem_may_drift(const Problem *problem, Goal *goal);

/* A search for one goal by the built-in engine, which shows no progress. */
Answer search_within(Arena *arena, const Query *query, const Budget *budget, guint64 max_states);
/* So many states take some milliseconds, times `effort`. */
guint64 brief_state_limit(const System *system, guint effort);
/* A search with that limit. */
Answer search_briefly(const Problem *problem, const Query *query, guint effort);

#define HELD_BACK_GOAL ((Goal){.kind = GOAL_HELD_BACK, .name = "overflow"})

#endif
