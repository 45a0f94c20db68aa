/* Small questions about a design that help to explain a verdict. Each is a short
 * search of its own, and is left unanswered if the design is too large for that. */
#ifndef HUGOC_EXPLAIN_SEARCH_PROBE_H
#define HUGOC_EXPLAIN_SEARCH_PROBE_H

#include "src/check/problem.h"
#include "src/explain/search/frontier.h"

typedef struct {
  const UmlModel *model;
  DesignCache *designs;
  const UmlInteraction *scenario; /* may be NULL */
  guint queue_size;
  const Budget *budget;
  bool is_thorough; /* a large design gets a longer search */
  bool is_timed;
} Probe;

/* The check on the probe's design, at its queue size. NULL if it is past the limits. Of `options`,
 * only `reduces`, `is_fair` and whether the queues grow count. */
const Problem *probe_pose(Arena *arena, const Probe *probe, Check check, CheckOptions options);
/* The same for the probe's scenario, with queues that do not grow. */
const Problem *probe_pose_scenario(Arena *arena, const Probe *probe,
                                   const ScenarioOptions *matching, bool reduces);
/* The design itself, to be changed at will; NULL if it is past the limits. */
Design *probe_design(Arena *arena, const Probe *probe);

/* How far the design follows the scenario but for its durations, and in `problem` the design and
 * the observer that this is about. All lives in `arena`. False if either is past the limits. */
bool probe_frontier(Arena *arena, const Probe *probe, const ScenarioOptions *options,
                    Frontier *frontier, const Problem **problem);

/* A run that the scenario's observer accepts. */
Finding probe_scenario(const Probe *probe, const ScenarioOptions *options);
/* A configuration in which `condition` is true. */
Finding probe_condition(const Probe *probe, const ActionExpr *condition);

/* The states that one of its searches may store. */
guint probe_state_limit(const Probe *probe, bool reduces);

#endif
