/* Lists the fragments of an interaction. */
#ifndef HUGOC_UML_RESOLVE_FRAGMENTS_H
#define HUGOC_UML_RESOLVE_FRAGMENTS_H

#include "uml/resolve/resolver.h"

typedef LIST(UmlFragment *) FragmentList;

/* At every depth, from top to bottom. What lies too deep is cut off, with an error. */
FragmentList all_fragments(const Resolver *resolver, const UmlInteraction *interaction);

#endif
