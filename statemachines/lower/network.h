/* Links that lose, duplicate, delay or reorder messages: docs/reference/links.md has the rules.
 *
 * A loss is a choice of the sender's step. A link that delays is a process between its two ends.
 * It keeps its messages in its queue, or, where they have clocks or no order, in numbered places.
 *
 * A step has an action for each outcome of its choices, which is too many for a wide broadcast. The
 * links of such a sender decide late: each is a process, and a loss is a step of its own. If it
 * does not delay, it is prompt: until it is empty, no time passes and nobody else sends to its
 * receiver, so messages arrive in the same order as if they came at once. */
#ifndef HUGOC_STATEMACHINES_LOWER_NETWORK_H
#define HUGOC_STATEMACHINES_LOWER_NETWORK_H

#include "statemachines/lower/messages.h"

/* `late` is the set of each UmlClass whose objects' links decide late. */
Channels *network_new(const Design *design, GHashTable *late);
/* Whether the object chooses what becomes of some message, and its link could do that instead. */
bool network_can_decide_late(const Design *design, const UmlObject *sender);
/* Whether some link needs places, of which it has as many as the queue size. */
bool network_has_places(const UmlModel *model, bool is_timed);

/* Sends the message over whatever link leads to its receiver. */
const Stmt *transmit(Builder *builder, Message message);

/* Adds the steps of the links, once all objects are lowered. */
void add_deliveries(Design *design);
/* The process has a step that only a prompt link keeps it from. NULL if that is never so. */
const Expr *network_keeps_waiting(const Design *design, guint process);

#endif
