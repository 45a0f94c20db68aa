/* Queues, as in section 3.2 of Dubrovin and Junttila: the deferred messages, then
 * the input messages, then empty slots, with the position of the first input.
 * A step does not change them at once. It notes what it does in a few terms, and
 * these are applied once, however many actions could have set them. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_QUEUE_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_QUEUE_H

#include "src/engines/symbolic/encoding/term.h"

typedef struct {
  guint capacity, width;
  const Term *position;
  const Term **fields; /* field f of slot s is fields[s * width + f]; 0 if the slot is empty */
} Queue;

/* What a step appends, in order. */
typedef struct {
  guint capacity, width;
  const Term **is_used; /* by slot, and one more for an item that did not fit */
  const Term **fields;  /* as in a queue, but anything in a slot that is not used */
} Outbox;

typedef struct {
  const Term *takes, *defers;
  const Term *at;       /* the slot of the message that it takes or defers */
  const Term *position; /* afterwards */
  Outbox sent;
} QueueChange;

const Term *queue_head(Terms *terms, const Queue *queue, guint field);
const Term *queue_length(Terms *terms, const Queue *queue);
Queue queue_changed(Terms *terms, const Queue *queue, const QueueChange *change);
/* The change sends more than there is room for. */
const Term *queue_overflows(Terms *terms, const Queue *queue, const QueueChange *change);

#endif
