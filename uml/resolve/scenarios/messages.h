/* Binds the messages of a scenario to signals, and each reply to its call. The signals that only
 * scenarios have are kept apart in `unknown`, by name, so that no text of the design means them. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_MESSAGES_H
#define HUGOC_UML_RESOLVE_SCENARIOS_MESSAGES_H

#include "uml/resolve/actions/data_flow.h"
#include "uml/resolve/symbols/symbols.h"

/* Fills the interaction's `messages`. One that says nothing is left out. */
void bind_messages(const Resolver *resolver, const Symbols *symbols, DataFlow *flow, Names *unknown,
                   UmlInteraction *interaction);
/* For `ignore` and `consider`. */
void bind_listed_signals(const Resolver *resolver, const Symbols *symbols, Names *unknown,
                         UmlFragment *fragment);

#endif
