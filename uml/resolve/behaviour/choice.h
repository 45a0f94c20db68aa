/* Decides which of the drawn machines each class runs (UML 2.5.1, 13.2.3.4). */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_CHOICE_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_CHOICE_H

#include "uml/resolve/symbols/declarations.h"

typedef struct {
  Names *by_name;     /* all the drawn machines */
  GHashTable *chosen; /* class -> the one that it owns or inherits, if any */
} MachineChoice;

/* `picks` is the option `machines`. A machine with no class adds one to the declarations. */
MachineChoice choose_machines(const Resolver *resolver, const char *const *picks,
                              Declarations *declarations);

#endif
