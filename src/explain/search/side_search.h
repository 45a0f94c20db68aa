/* Searches for what would cast doubt on a verdict, or explain it. All those of one check draw on
 * one allowance of states, so their cost is bounded, and their outcome independent of the load. */
#ifndef HUGOC_EXPLAIN_SEARCH_SIDE_SEARCH_H
#define HUGOC_EXPLAIN_SEARCH_SIDE_SEARCH_H

#include "src/explain/search/inquiry.h"

typedef struct {
  const Inquiry *inquiry;
  guint64 states; /* that may still be stored */
} Allowance;

/* A check that the user did not ask for. */
typedef struct {
  const UmlModel *model; /* a variant of the inquiry's; else NULL */
  CheckKind kind;
  const UmlProperty *property;
  const UmlInteraction *scenario; /* with an LTL property, it only says what the environment does */
  ScenarioOptions matching;
  bool is_fair;
  const Goal *goal; /* in place of the check's own; may be NULL */
  /* Takes steps out of the system, or completes the goal; may be NULL. */
  void (*restriction)(System *system, Goal *goal, const void *data);
  const void *data;
} SideCheck;

/* Looks for the run that decides the check. It is absent only if that is proved for all the queue
 * sizes that the inquiry's verdict is about. `run` may be NULL; else it gets a run that is found,
 * replayed, in the inquiry's arena. */
Finding seek_run(Allowance *allowance, SideCheck check, const Run **run);
/* A run of the inquiry's design that violates an LTL formula. */
Finding seek_violation(Allowance *allowance, const ActionExpr *formula, bool is_fair);
/* A run of that design to a configuration in which `condition` is true. */
Finding seek_condition(Allowance *allowance, const ActionExpr *condition, const Run **run);

/* Searches a query of the caller's making, with at most `limit` states. */
Answer seek_goal(Allowance *allowance, Arena *arena, const Query *query, guint64 limit);

#endif
