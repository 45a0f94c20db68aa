/* All that a text of the action language may name: a read-only view of earlier results, with no
 * table of its own. It is for the passes that check texts. The others take just the results that
 * they read. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_SYMBOLS_H
#define HUGOC_UML_RESOLVE_SYMBOLS_SYMBOLS_H

#include "uml/resolve/symbols/members.h"
#include "uml/resolve/symbols/mentions.h"
#include "uml/resolve/symbols/objects.h"
#include "uml/resolve/symbols/signals.h"
#include "uml/resolve/symbols/states.h"
#include "uml/resolve/symbols/triggers.h"

typedef struct {
  const Declarations *declarations;
  const Members *members;
  const Signals *signals;
  const Inference *inference;
  const States *states;
  const Triggers *triggers;
  const Mentions *mentions;
  const Objects *objects;
} Symbols;

/* What a message of this name means to an object of `receiver`, which may be NULL. */
UmlSignal *find_signal(const Symbols *symbols, const UmlClass *receiver, const char *name);
/* Whether a slot or a redefinition gives some object another first value than the default. */
bool is_default_replaced(const Symbols *symbols, const UmlAttribute *attribute);

#endif
