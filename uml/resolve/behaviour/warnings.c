#include "uml/resolve/behaviour/warnings.h"

#include "uml/hierarchy.h"
#include "uml/resolve/behaviour/vertices.h"

/* Puts `transition` into `entered`, by region, where it or its fork enters explicitly. */
static void mark_entered(const UmlTransition *transition, const UmlTransition **entered) {
  const UmlVertex *source = transition->source;
  for (guint i = 0; i < (source->kind == UML_FORK ? source->outgoing.len : 1); i++) {
    const UmlTransition *segment =
        source->kind == UML_FORK ? source->outgoing.items[i] : transition;
    for (const UmlRegion *region = anchor_of(segment->target)->region; region;
         region = outer_region(region))
      entered[region->index] = transition;
  }
}

/* UML 2.5.1, 14.2.3.2: a region that is entered by default begins at its initial pseudostate. */
static void warn_of_inactive_regions(const Resolver *resolver, const UmlTransition *transition,
                                     const UmlTransition **entered) {
  const UmlVertex *target = transition->target;
  if (transition->kind == UML_INTERNAL || target->kind == UML_ENTRY_POINT)
    return;
  mark_entered(transition, entered);
  for (const UmlVertex *state = target;
       state && (state == target || !state_contains(state, transition->source));
       state = uml_state_around(state)) {
    FOR_EACH (const UmlRegion *region, state->regions) {
      if (!region->initial && region->vertices.len > 0 && entered[region->index] != transition)
        assume_about(
            resolver, region->place, state,
            "has a region with no initial pseudostate; entered by default, it stays inactive");
    }
  }
}

static void warn_of_crossing(const Resolver *resolver, const UmlTransition *transition) {
  if (top_region_of(transition->source) != top_region_of(transition->target) &&
      transition->source->kind != UML_FORK && transition->target->kind != UML_JOIN)
    assume_about(
        resolver, transition->place, transition->source,
        "has a transition into another top region; it leaves all the top regions, and enters "
        "the others by default");
}

/* In PlantUML, this comes of using one name in two composite states. */
static void warn_of_stray_start(const Resolver *resolver, const UmlTransition *transition) {
  const UmlVertex *state = uml_state_around(transition->source);
  if (transition->source->kind == UML_INITIAL && state &&
      !state_contains(state, transition->target))
    diagnose_warning(resolver->diagnostics, transition->place,
                     "the initial transition in %s leads out of it, to %s",
                     describe_vertex(resolver, state),
                     describe_vertex(resolver, transition->target));
}

void warn_of_transitions(const Resolver *resolver, const UmlMachine *machine) {
  const UmlTransition **entered =
      ARENA_ARRAY(resolver->scratch, const UmlTransition *, machine->all_regions.len);
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    warn_of_crossing(resolver, transition);
    warn_of_stray_start(resolver, transition);
    warn_of_inactive_regions(resolver, transition, entered);
  }
}

/* The vertices that arrows lead to from the start, whatever their triggers and guards. */
typedef struct {
  Arena *arena;
  bool *is_reached; /* by vertex */
  LIST(const UmlVertex *) found;
} Reach;

static void reach_vertex(Reach *reach, const UmlVertex *vertex) {
  if (!vertex || reach->is_reached[vertex->index])
    return;
  reach->is_reached[vertex->index] = true;
  LIST_PUSH(reach->arena, reach->found, vertex);
}

static void reach_by_default(Reach *reach, const UmlRegionList *regions) {
  FOR_EACH (const UmlRegion *region, *regions)
    reach_vertex(reach, region->initial);
}

static void go_on_from(Reach *reach, const UmlVertex *vertex) {
  const UmlVertex *around = uml_state_around(vertex);
  const bool may_take_default = vertex->kind == UML_SHALLOW_HISTORY ||
                                vertex->kind == UML_DEEP_HISTORY ||
                                (vertex->kind == UML_ENTRY_POINT && vertex->outgoing.len == 0);
  reach_vertex(reach, around);
  if (around && may_take_default)
    reach_by_default(reach, &around->regions);
  if (vertex->kind == UML_SHALLOW_HISTORY) {
    FOR_EACH (const UmlVertex *sibling, vertex->region->vertices)
      reach_by_default(reach, &sibling->regions);
  }
  if (vertex->regions.len > 1)
    reach_by_default(reach, &vertex->regions);
  FOR_EACH (const UmlTransition *transition, vertex->outgoing) {
    reach_vertex(reach, transition->target);
    if (transition->kind != UML_INTERNAL)
      reach_by_default(reach, &transition->target->regions);
  }
}

/* One use of a submachine need not connect an exit point that it never comes to. */
void warn_of_dead_ends(const Resolver *resolver, const UmlMachine *machine,
                       const DeadEndList *dead_ends) {
  if (dead_ends->len == 0)
    return;
  Reach reach = {.arena = resolver->scratch,
                 .is_reached = ARENA_ARRAY(resolver->scratch, bool, machine->vertices.len)};
  reach_by_default(&reach, &machine->regions);
  FOR_EACH (const UmlVertex *vertex, reach.found)
    go_on_from(&reach, vertex);
  FOR_EACH (const DeadEnd end, *dead_ends) {
    if (reach.is_reached[end.point->index])
      diagnose_assumption(resolver->diagnostics, end.state->place,
                          "%s has no transition from its exit point '%s', which is read as a state",
                          describe_vertex(resolver, end.state), shown(end.point->name));
  }
}
