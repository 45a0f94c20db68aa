/* What the passes over interactions share. */
#ifndef HUGOC_UML_RESOLVE_SCENARIO_H
#define HUGOC_UML_RESOLVE_SCENARIO_H

#include "uml/resolve/resolver.h"

typedef LIST(UmlFragment *) FragmentList;

/* interactions.c: at every depth, from top to bottom. */
FragmentList all_fragments(const Resolver *resolver, const UmlInteraction *interaction);

/* messages.c: what the message's name says, without its sequence number. */
Signature message_signature(const Resolver *resolver, const UmlMessage *message);
void bind_messages(Resolver *resolver, UmlInteraction *interaction);
/* For `ignore` and `consider`. */
void bind_listed_signals(Resolver *resolver, UmlFragment *fragment);

/* references.c */
void substitute_references(Resolver *resolver);

/* unchecked.c */
void find_unchecked_scenarios(const Resolver *resolver);

/* lifelines.c: whether the environment plays it. */
bool is_played(const UmlLifeline *lifeline);

#endif
