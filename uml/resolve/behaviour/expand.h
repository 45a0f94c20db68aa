/* Copies a drawn machine for a class. A submachine state gets its own copy of the submachine's
 * regions and points (UML 2.5.1, 14.2.3.4.7). */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_EXPAND_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_EXPAND_H

#include "uml/resolve/resolver.h"

/* `machines` are the drawn ones, by name. `expanded` collects those that have been copied, since
 * only further copies count against the quota of bytes. */
UmlMachine *expand_machine(const Resolver *resolver, const UmlMachine *drawn, const Names *machines,
                           GHashTable *expanded);

#endif
