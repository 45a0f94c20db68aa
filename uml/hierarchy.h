/* Where vertices lie in a class's state machine. A NULL state stands for the
 * machine itself, whose regions are the top ones. */
#ifndef HUGOC_UML_HIERARCHY_H
#define HUGOC_UML_HIERARCHY_H

#include "uml/model.h"

/* An entry or exit point lies where its state does. */
static inline const UmlVertex *anchor_of(const UmlVertex *vertex) {
  return vertex->region ? vertex : vertex->state;
}

static inline const UmlVertex *parent_of(const UmlVertex *vertex) {
  return anchor_of(vertex)->region->state;
}

static inline const UmlRegion *outer_region(const UmlRegion *region) {
  return region->state ? region->state->region : NULL;
}

static inline bool is_state(const UmlVertex *vertex) {
  return vertex->kind == UML_STATE || vertex->kind == UML_FINAL;
}

UmlRegionList regions_of(const UmlMachine *machine, const UmlVertex *state);

/* The vertex directly in a region of `state` that is or holds `vertex`; NULL if
 * `vertex` is not strictly inside `state`. */
const UmlVertex *child_toward(const UmlVertex *state, const UmlVertex *vertex);
bool region_holds(const UmlRegion *region, const UmlVertex *vertex);
/* The smallest region that holds both; NULL if none does, or if either is NULL. */
const UmlRegion *common_region(const UmlRegion *first, const UmlRegion *second);
bool regions_are_orthogonal(const UmlRegion *first, const UmlRegion *second);
bool are_orthogonal(const UmlVertex *first, const UmlVertex *second);

#endif
