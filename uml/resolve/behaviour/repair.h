/* Makes a machine well formed (UML 2.5.1, 14.5), by the reading that a sketch most likely has.
 * Each repair that changes a meaning is an assumption. */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_REPAIR_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_REPAIR_H

#include "uml/resolve/resolver.h"

/* For an expanded copy, which it leaves indexed. uml/resolve.h says what holds afterwards. */
void repair_machine(const Resolver *resolver, UmlMachine *machine);

#endif
