#include "statemachines/lower/hierarchy.h"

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
  if (transition->target->kind == UML_EXIT_POINT) {
    const UmlVertex *child = child_toward(target, source);
    if (child)
      return passage_through(machine, child->region);
    if (source == target && transition->source->kind != UML_EXIT_POINT)
      return (Passage){.top = source};
  }
  const UmlVertex *child = child_toward(source, target);
  if (transition->source->kind == UML_ENTRY_POINT && (child || transition->target == source))
    return (Passage){.top = source};
  if (is_local && child)
    return passage_through(machine, child->region);
  if (is_local && transition->target == source && source->regions.len > 0)
    return (Passage){source, source->regions};
  const UmlVertex *inner = child_toward(transition->target, source);
  if (transition->kind == UML_LOCAL && inner)
    return passage_through(machine, inner->region);
  return passage_through(machine, common_region(source->region, target->region));
}
