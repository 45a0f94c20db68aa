/* The states of each class's machine. build_machines() makes it. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_STATES_H
#define HUGOC_UML_RESOLVE_SYMBOLS_STATES_H

#include "uml/resolve/resolver.h"

typedef struct {
  Names *by_name; /* in the scope of a class; also by alias and by label */
} States;

/* NULL unless the path, such as `Outer.Inner`, fits exactly one state; `matches` says how many. */
UmlVertex *find_state(const Resolver *resolver, const States *states, const UmlClass *class,
                      const char *path, guint *matches);

#endif
