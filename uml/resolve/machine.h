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

/* ---- states.c ---- */

/* Fills the lists and indices of a machine from its regions and transitions. */
void index_machine(Resolver *resolver, UmlMachine *machine);
void label_vertices(Resolver *resolver, UmlClass *class);
/* "the state 'Idle'", "the choice" */
const char *describe_vertex(const Resolver *resolver, const UmlVertex *vertex);

#endif
