/* Binds each trigger to its signal, and the names in `sig(x, y)` to its parameters. */
#ifndef HUGOC_UML_RESOLVE_BEHAVIOUR_TRIGGERS_H
#define HUGOC_UML_RESOLVE_BEHAVIOUR_TRIGGERS_H

#include "uml/resolve/symbols/members.h"
#include "uml/resolve/symbols/objects.h"
#include "uml/resolve/symbols/signals.h"
#include "uml/resolve/symbols/triggers.h"

typedef struct {
  const Resolver *resolver;
  const Declarations *declarations;
  const Members *members;
  Signals *signals;
  Inference *inference;
  Triggers *triggers; /* the result */
} TriggerBinder;

/* Those of the class's machine, deferred ones too. */
void bind_triggers(const TriggerBinder *binder, UmlClass *class);
/* Adds to `parameters` those of every signal that triggers a transition of an active class. */
void list_trigger_parameters(const Objects *objects, Triggers *triggers);

#endif
