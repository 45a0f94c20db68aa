/* What is known of a state machine before it runs. Its objects share it. */
#ifndef HUGOC_STATEMACHINES_LOWER_CHART_H
#define HUGOC_STATEMACHINES_LOWER_CHART_H

#include "statemachines/lower/compound.h"
#include "statemachines/lower/design.h"
#include "statemachines/lower/hierarchy.h"

typedef struct {
  /* Of its region's variable while it is active: states first, then the
   * pseudostates that a step can end in. 0 for those that are never active. */
  gint32 value;
  guint mark;
  CompoundList outgoing;
  CompoundList completions; /* that wait for it to complete, joins included */
  bool has_behavior_ahead;  /* a pseudostate whose way on may run a behaviour */
} VertexFacts;

typedef struct {
  gint32 last_state, last_value;
  /* At any depth. A do-activity counts as an entry behaviour too. */
  bool has_behavior, has_entry, has_exit, has_activity;
  bool is_concurrent;  /* a region orthogonal to it has a behaviour, or a state round it an activity
                        */
  bool exit_may_split; /* leaving it may take several steps */
  bool has_history;
  bool is_under_deep_history; /* of a region round it */
} RegionFacts;

typedef struct {
  const UmlMachine *machine;
  CompoundList compounds;
  VertexFacts *vertices;
  RegionFacts *regions;
  guint first_transition_mark;
  bool *shares_signal; /* by compound: one message may fire it and one in an orthogonal region */
  bool has_activity;
  bool may_suspend; /* a compound transition may pause between two behaviours */
} Chart;

/* Adds the class's coverage marks to the design. NULL after an error. */
Chart *chart_of_class(Design *design, const UmlClass *class, Diagnostics *diagnostics);

static inline const VertexFacts *vertex_facts(const Chart *chart, const UmlVertex *vertex) {
  return &chart->vertices[vertex->index];
}

static inline const RegionFacts *region_facts(const Chart *chart, const UmlRegion *region) {
  return &chart->regions[region->index];
}

static inline bool trigger_takes_message(const UmlTrigger *trigger) {
  return trigger->kind == UML_TRIGGER_MESSAGE || trigger->kind == UML_TRIGGER_ANY;
}

/* Whether the route's effect, or anything after it, may run a behaviour. */
bool route_has_behavior(const Chart *chart, const Route *route, const UmlVertex *top);
/* Likewise, with the exits before the effect. */
bool firing_has_behavior(const Chart *chart, const Route *route);
/* Whether the two cannot both fire on one message (UML 2.5.1, 14.2.3.9.3). */
bool compounds_conflict(const Chart *chart, const Compound *first, const Compound *second);

#endif
