/* Gives each class its own copy of the machine that it runs: expanded, well formed, labelled,
 * and with its triggers bound. Its guards and behaviours are still texts. */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_MACHINES_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_MACHINES_H

#include "uml/resolve/behaviour/choice.h"
#include "uml/resolve/symbols/members.h"
#include "uml/resolve/symbols/signals.h"
#include "uml/resolve/symbols/states.h"
#include "uml/resolve/symbols/triggers.h"

typedef struct {
  States states;
  Triggers triggers;
} Machines;

/* A trigger may declare its signal, and settle the types of that signal's parameters. */
Machines build_machines(const Resolver *resolver, const Declarations *declarations,
                        const Members *members, const MachineChoice *choice, Signals *signals,
                        Inference *inference);

#endif
