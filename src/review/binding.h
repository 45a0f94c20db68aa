/* Chooses the protocol of each lifeline. */
#ifndef HUGOC_REVIEW_BINDING_H
#define HUGOC_REVIEW_BINDING_H

#include "src/review/findings.h"
#include "src/review/protocol.h"

typedef LIST(const Protocol *) ProtocolList;
typedef LIST(Binding) BindingList;
typedef LIST(const UmlInteraction *) InteractionList;

BindingList bind_lifelines_to_protocols(Arena *arena, const UmlInteraction *interaction,
                                        ProtocolList protocols);
/* Says that none of these binds, with the names that come nearest. Neither list is empty. */
ReviewNote note_unbound(Arena *arena, ProtocolList protocols, InteractionList interactions);
bool is_in_same_folder(const char *a, const char *b);

#endif
