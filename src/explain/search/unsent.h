/* Messages that a scenario draws, and that the design never sends. */
#ifndef HUGOC_EXPLAIN_SEARCH_UNSENT_H
#define HUGOC_EXPLAIN_SEARCH_UNSENT_H

#include "src/explain/search/probe.h"

typedef LIST(const UmlMessage *) MessageList;

/* For each message, why no run sends it ("nothing sends abort"); NULL if one does, or may. */
const char **find_unsent(Arena *arena, const Probe *probe, MessageList messages);

#endif
