#include "statemachines/lower/hierarchy.h"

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

Passage passage_through(const UmlMachine *machine, const UmlRegion *region) {
  if (!region)
    return (Passage){NULL, machine->regions};
  return (Passage){region->state, {.items = &machine->all_regions.items[region->index], .len = 1}};
}

/* The container of section 2.2 of the hierarchy paper, then UML 2.5.1's
 * exceptions for internal and local transitions and for connection points. */
Passage passage_of(const UmlMachine *machine, const UmlTransition *transition) {
  const UmlVertex *source = anchor_of(transition->source);
  const UmlVertex *target = anchor_of(transition->target);
  const bool is_local = transition->kind == UML_LOCAL && transition->source->kind == UML_STATE;
  if (transition->kind == UML_INTERNAL)
    return (Passage){.top = source};
  if (transition->target->kind == UML_EXIT_POINT && transition->source->kind != UML_EXIT_POINT) {
    const UmlVertex *child = child_toward(target, source);
    if (child)
      return passage_through(machine, child->region);
    if (source == target)
      return (Passage){.top = source};
  }
  const UmlVertex *child = child_toward(source, target);
  if (transition->source->kind == UML_ENTRY_POINT && (child || transition->target == source))
    return (Passage){.top = source};
  if (is_local && child)
    return passage_through(machine, child->region);
  if (is_local && transition->target == source && source->regions.len > 0)
    return (Passage){source, source->regions};
  return passage_through(machine, common_region(source->region, target->region));
}
