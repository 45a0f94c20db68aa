/* Compound transitions: the paths that lead through junctions, forks, joins and
 * connection points, whose guards are all read before anything runs. */
#ifndef HUGOC_STATEMACHINES_LOWER_COMPOUND_H
#define HUGOC_STATEMACHINES_LOWER_COMPOUND_H

#include "uml/model.h"

typedef struct Route Route;
typedef LIST(const Route *) RouteList;

/* It ends at a state, a choice, a history or a terminate, or at an entry point
 * with no way on. It has several next routes where it forks. */
struct Route {
  const UmlTransition *segment;
  RouteList next;
};

typedef struct {
  guint index;
  const Route *route;       /* its source and triggers are those of the first segment */
  UmlTransitionList joined; /* that segment and those that it waits for; empty if there are none */
} Compound;
typedef LIST(const Compound *) CompoundList;

/* Those of the whole machine. False, after an error, if there are too many. */
bool find_compounds(Arena *arena, const UmlMachine *machine, CompoundList *compounds,
                    Diagnostics *diagnostics);

static inline const UmlVertex *compound_source(const Compound *compound) {
  return compound->route->segment->source;
}

static inline bool compound_joins(const Compound *compound) { return compound->joined.len > 0; }

#endif
