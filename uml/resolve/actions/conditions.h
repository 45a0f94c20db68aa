/* Looks at the text of a guard or state invariant before it is checked. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_CONDITIONS_H
#define HUGOC_UML_RESOLVE_ACTIONS_CONDITIONS_H

#include "uml/resolve/resolver.h"

/* With blanks for the brackets round it, if it has any. NULL if it says nothing. */
const char *strip_condition(const Resolver *resolver, const char *text);
bool says_else(const Resolver *resolver, const char *text);

#endif
