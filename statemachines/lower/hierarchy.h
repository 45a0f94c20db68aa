/* What a transition leaves and enters. */
#ifndef HUGOC_STATEMACHINES_LOWER_HIERARCHY_H
#define HUGOC_STATEMACHINES_LOWER_HIERARCHY_H

#include "uml/hierarchy.h"

/* What one transition does to the hierarchy: it empties `exits`, which are
 * regions of `top`, and then enters the states from `top` down to its target. */
typedef struct {
  const UmlVertex *top;
  UmlRegionList exits;
} Passage;

/* Through `region`, or through all the top regions if that is NULL. */
Passage passage_through(const UmlMachine *machine, const UmlRegion *region);
Passage passage_of(const UmlMachine *machine, const UmlTransition *transition);

#endif
