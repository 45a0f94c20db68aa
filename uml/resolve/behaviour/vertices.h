/* Numbers, labels and describes the vertices of a machine. */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_VERTICES_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_VERTICES_H

#include "uml/resolve/symbols/states.h"

/* Fills the lists and indices of a machine from its regions and transitions. */
void index_machine(const Resolver *resolver, UmlMachine *machine);
/* Gives each vertex of the class's machine its `label`, and adds its states to `states`. */
void label_vertices(const Resolver *resolver, States *states, UmlClass *class);

/* Strictly; a state contains its points. */
bool state_contains(const UmlVertex *state, const UmlVertex *vertex);
/* NULL for a point of the machine itself. */
UmlRegion *top_region_of(const UmlVertex *vertex);

/* "the state 'Idle'", "the choice" */
const char *describe_vertex(const Resolver *resolver, const UmlVertex *vertex);
/* An assumption whose message is the vertex's description, and then `rest`. */
void assume_about(const Resolver *resolver, Place place, const UmlVertex *vertex, const char *rest);

#endif
