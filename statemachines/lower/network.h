/* Links that lose, duplicate, delay or reorder messages: docs/reference/links.md has the rules.
 *
 * A loss is a choice of the sender's step. A link that delays is a process between its two ends.
 * It keeps its messages in its queue, or, where they have clocks or no order, in numbered places.
 */
#ifndef HUGOC_STATEMACHINES_LOWER_NETWORK_H
#define HUGOC_STATEMACHINES_LOWER_NETWORK_H

#include "statemachines/lower/messages.h"

Channels *network_new(const Design *design);
/* Whether some link needs places, of which it has as many as the queue size. */
bool network_has_places(const UmlModel *model, bool is_timed);

/* Sends the message over whatever link leads to its receiver. */
const Stmt *transmit(Builder *builder, Message message);

/* Adds the steps of the links, once all objects are lowered. */
void add_deliveries(Design *design);

#endif
