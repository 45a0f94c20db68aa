/* Small questions about a design that help to explain a verdict. Each is a short
 * search of its own, and is left unanswered if the design is too large for that. */
#ifndef HUGOC_EXPLAIN_SEARCH_PROBE_H
#define HUGOC_EXPLAIN_SEARCH_PROBE_H

#include "src/check/problem.h"
#include "src/explain/search/frontier.h"

typedef struct {
  const UmlModel *model;
  const UmlInteraction *scenario; /* may be NULL */
  guint queue_size;
  const Budget *budget;
  bool is_thorough; /* a large design gets a longer search */
} Probe;

/* With a NULL `property` it is about the scenario. NULL if it is past the limits.
 * `queues_grow` is as in DesignOptions. */
const Problem *probe_pose(Arena *arena, const Probe *probe, const ScenarioOptions *scenario,
                          const UmlProperty *property, bool reduces, bool queues_grow);

/* How far the design follows the scenario, and in `problem` the design and the observer that
 * this is about. All lives in `arena`. False if either is past the limits. */
bool probe_frontier(Arena *arena, const Probe *probe, const ScenarioOptions *options,
                    Frontier *frontier, const Problem **problem);

/* A run that the scenario's observer accepts. */
Finding probe_scenario(const Probe *probe, const ScenarioOptions *options);
/* A configuration in which `condition` is true. */
Finding probe_condition(const Probe *probe, const ActionExpr *condition);

/* The states that one of its searches may store. */
guint probe_state_limit(const Probe *probe, bool reduces);

#endif
