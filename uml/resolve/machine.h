/* The steps from a machine as drawn to the one that a class runs. */
#ifndef HUGOC_UML_RESOLVE_MACHINE_H
#define HUGOC_UML_RESOLVE_MACHINE_H

#include "uml/hierarchy.h"
#include "uml/resolve/resolver.h"

/* labels.c: in a machine with no triggers, reads names as `event [guard] / effect`. */
void read_labels(Resolver *resolver, UmlMachine *drawn);
/* expand.c: a copy with its submachines in place. `machines` are the drawn ones, by name. */
UmlMachine *expand_machine(Resolver *resolver, const UmlMachine *drawn, const Names *machines);
/* repair.c */
void repair_machine(Resolver *resolver, UmlMachine *machine);
/* triggers.c */
void bind_triggers(Resolver *resolver, UmlClass *class);

/* ---- cautions.c ---- */

/* An exit point of `state` with no way on, which has become a state beside it. */
typedef struct {
  const UmlVertex *point, *state;
} DeadEnd;
typedef LIST(DeadEnd) DeadEndList;

void warn_of_transitions(const Resolver *resolver, const UmlMachine *machine);
void warn_of_dead_ends(const Resolver *resolver, const UmlMachine *machine,
                       const DeadEndList *dead_ends);

/* ---- states.c ---- */

/* Fills the lists and indices of a machine from its regions and transitions. */
void index_machine(Resolver *resolver, UmlMachine *machine);
void label_vertices(Resolver *resolver, UmlClass *class);
/* Strictly; a state contains its points. */
bool state_contains(const UmlVertex *state, const UmlVertex *vertex);
/* NULL for a point of the machine itself. */
UmlRegion *top_region_of(const UmlVertex *vertex);
/* "the state 'Idle'", "the choice" */
const char *describe_vertex(const Resolver *resolver, const UmlVertex *vertex);
/* An assumption whose message is the vertex's description, and then `rest`. */
void assume_about(const Resolver *resolver, Place place, const UmlVertex *vertex, const char *rest);

#endif
