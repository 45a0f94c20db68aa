#include "uml/hierarchy.h"

UmlRegionList regions_of(const UmlMachine *machine, const UmlVertex *state) {
  return state ? state->regions : machine->regions;
}

const UmlVertex *child_toward(const UmlVertex *state, const UmlVertex *vertex) {
  for (vertex = anchor_of(vertex); vertex; vertex = vertex->region->state) {
    if (vertex->region->state == state)
      return vertex;
  }
  return NULL;
}

bool region_holds(const UmlRegion *region, const UmlVertex *vertex) {
  const UmlVertex *child = child_toward(region->state, vertex);
  return child && child->region == region;
}

static guint depth_of(const UmlRegion *region) {
  guint depth = 0;
  for (; region; region = outer_region(region))
    depth++;
  return depth;
}

static void climb_to_same_depth(const UmlRegion **first, const UmlRegion **second) {
  guint first_depth = depth_of(*first);
  guint second_depth = depth_of(*second);
  for (; *first && first_depth > second_depth; first_depth--)
    *first = outer_region(*first);
  for (; *second && second_depth > first_depth; second_depth--)
    *second = outer_region(*second);
}

const UmlRegion *common_region(const UmlRegion *first, const UmlRegion *second) {
  climb_to_same_depth(&first, &second);
  while (first && second && first != second) {
    first = outer_region(first);
    second = outer_region(second);
  }
  return first;
}

bool regions_are_orthogonal(const UmlRegion *first, const UmlRegion *second) {
  climb_to_same_depth(&first, &second);
  while (first && second && first != second) {
    if (first->state == second->state)
      return true;
    first = outer_region(first);
    second = outer_region(second);
  }
  return false;
}

bool are_orthogonal(const UmlVertex *first, const UmlVertex *second) {
  return regions_are_orthogonal(anchor_of(first)->region, anchor_of(second)->region);
}
