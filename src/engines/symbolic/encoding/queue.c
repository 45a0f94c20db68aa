/* The numbers in brackets are those of the formulas in Dubrovin and Junttila. */
#include "src/engines/symbolic/encoding/queue.h"

static const Term *field_at(const Terms *terms, const Queue *queue, guint slot, guint field) {
  return slot < queue->capacity ? queue->fields[slot * queue->width + field] : terms->no;
}

static const Term *is_occupied(Terms *terms, const Queue *queue, guint slot) {
  return term_not(terms, term_is(terms, field_at(terms, queue, slot, FIELD_SIGNAL), 0));
}

/* Whether more than `count` messages are left once the step has taken its own. */
static const Term *keeps_more_than(Terms *terms, const Queue *queue, const QueueChange *change,
                                   guint count) {
  return term_if(terms, change->takes, is_occupied(terms, queue, count + 1),
                 is_occupied(terms, queue, count));
}

/* (1): CurrentMsg is the message at the position of the first input. */
const Term *queue_head(Terms *terms, const Queue *queue, guint field) {
  const Term *head = terms->no;
  for (guint slot = queue->capacity; slot-- > 0;)
    head = term_if(terms, term_is(terms, queue->position, (gint32)slot),
                   field_at(terms, queue, slot, field), head);
  return head;
}

const Term *queue_length(Terms *terms, const Queue *queue) {
  const Term *length = terms->no;
  for (guint slot = 0; slot < queue->capacity; slot++)
    length = term_if(terms, is_occupied(terms, queue, slot), term_constant(terms, (gint32)slot + 1),
                     length);
  return length;
}

/* (4), without the new messages. A deferred message has been received. */
static void consume(Terms *terms, const Queue *queue, const QueueChange *change, guint slot,
                    const Term **message) {
  const Term *moves_up =
      term_and(terms, change->takes,
               term_apply(terms, OP_LE, change->at, term_constant(terms, (gint32)slot)));
  for (guint field = 0; field < queue->width; field++)
    message[field] = term_if(terms, moves_up, field_at(terms, queue, slot + 1, field),
                             field_at(terms, queue, slot, field));
  const Term *is_deferred =
      term_and(terms, change->defers, term_is(terms, change->at, (gint32)slot));
  message[FIELD_LETTER] = term_if(terms, is_deferred, terms->no, message[FIELD_LETTER]);
}

/* (4), for new messages. The paper allows a step one for each queue; here number n of several
 * lands n slots past the end. */
static void append(Terms *terms, const Queue *queue, const QueueChange *change, guint slot,
                   const Term **message) {
  const Outbox *sent = &change->sent;
  for (guint n = 0; n <= slot && sent->is_used[n] != terms->no; n++) {
    const guint end = slot - n;
    const Term *ends_there = term_not(terms, keeps_more_than(terms, queue, change, end));
    if (end > 0)
      ends_there = term_and(terms, keeps_more_than(terms, queue, change, end - 1), ends_there);
    const Term *lands = term_and(terms, sent->is_used[n], ends_there);
    for (guint field = 0; field < queue->width; field++)
      message[field] = term_if(terms, lands, sent->fields[n * sent->width + field], message[field]);
  }
}

Queue queue_changed(Terms *terms, const Queue *queue, const QueueChange *change) {
  Queue after = *queue;
  after.position = change->position;
  if (change->takes == terms->no && change->defers == terms->no &&
      change->sent.is_used[0] == terms->no)
    return after;
  after.fields = ARENA_ARRAY(terms->arena, const Term *, queue->capacity * queue->width);
  for (guint slot = 0; slot < queue->capacity; slot++) {
    consume(terms, queue, change, slot, after.fields + slot * queue->width);
    append(terms, queue, change, slot, after.fields + slot * queue->width);
  }
  return after;
}

/* The negation of (5), for several messages. The paper forbids such a step; here it is held
 * back, which a goal can ask for. */
const Term *queue_overflows(Terms *terms, const Queue *queue, const QueueChange *change) {
  const Outbox *sent = &change->sent;
  const Term *overflows = sent->is_used[queue->capacity];
  for (guint n = 0; n < queue->capacity && sent->is_used[n] != terms->no; n++) {
    const Term *lacks_room = keeps_more_than(terms, queue, change, queue->capacity - 1 - n);
    overflows = term_or(terms, overflows, term_and(terms, sent->is_used[n], lacks_room));
  }
  return overflows;
}
