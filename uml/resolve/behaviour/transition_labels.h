/* Reads `event [guard] / effect` from the name of a transition, where many authors type it. */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_TRANSITION_LABELS_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_TRANSITION_LABELS_H

#include "uml/resolve/resolver.h"

/* Does nothing to a machine that has a trigger. */
void read_transition_labels(const Resolver *resolver, UmlMachine *drawn);

#endif
