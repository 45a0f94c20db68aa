/* Warns of what a well-formed machine does that its author may not expect. */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_WARNINGS_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_WARNINGS_H

#include "uml/resolve/resolver.h"

/* An exit point of `state` with no way on, which has become a state beside it. */
typedef struct {
  const UmlVertex *point, *state;
} DeadEnd;
typedef LIST(DeadEnd) DeadEndList;

void warn_of_transitions(const Resolver *resolver, const UmlMachine *machine);
void warn_of_dead_ends(const Resolver *resolver, const UmlMachine *machine,
                       const DeadEndList *dead_ends);

#endif
