/* One breadth-first search of one space. */
#ifndef HUGOC_ENGINES_EXPLORE_SEARCH_H
#define HUGOC_ENGINES_EXPLORE_SEARCH_H

#include "src/engines/explore/product.h"

/* What is known of a query. A search begins with what earlier ones have found. */
typedef struct {
  Arena *arena;
  const Query *query;
  const EngineOptions *options;
  Answer *answers;
  bool *reached;
  guint unreached;
  bool has_held_back;
  Witness filling; /* as in an Answer */
} Inquiry;

/* Fills `answers`, one for each goal, with nothing found. */
Inquiry inquiry_begin(Arena *arena, const Query *query, const EngineOptions *options,
                      Answer *answers);

/* Why a search has ended. All but the first leave the open goals to another space. */
typedef enum {
  SEARCH_OVER,
  SEARCH_NOT_SMALL,
  SEARCH_TABLES_DO_NOT_PAY,
  SEARCH_NOT_SYMMETRIC,
} SearchEnd;

/* Asked once, when the search has become large or is about to reach the limit on states. True ends
 * it, with SEARCH_NOT_SMALL. */
typedef bool LargeFunction(void *data);

typedef struct {
  guint64 most_work;       /* integers of successors, before SEARCH_NOT_SMALL; 0 for any number */
  LargeFunction *on_large; /* may be NULL */
  void *data;
} SearchPlan;

/* The goals of `query` that the inquiry has not found, in `arena`. */
Query inquiry_open_goals(Arena *arena, const Inquiry *inquiry, const Query *query);

/* The answers are right as they stand, however it ends. */
SearchEnd search_space(Inquiry *inquiry, const Space *space, SearchPlan plan);

#endif
