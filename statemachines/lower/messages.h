/* Sending, taking and answering messages. */
#ifndef HUGOC_STATEMACHINES_LOWER_MESSAGES_H
#define HUGOC_STATEMACHINES_LOWER_MESSAGES_H

#include "statemachines/lower/builder.h"

/* From the builder's object. */
typedef struct {
  const UmlObject *receiver;
  const UmlSignal *signal;
  ExprList arguments;
} Message;

Event message_event(const Builder *builder, Message message, MessageLeg leg);
/* Appends it to the queue of a process, and no more. */
const Stmt *enqueue_message(const Builder *builder, guint queue, Message message, MessageLeg leg);
/* Past any link. An object with no queue takes no notice: the message is an event and no more. */
const Stmt *send_message(const Builder *builder, Message message, MessageLeg leg);

/* A send or call of the action language. Only a call uses `rest`. */
const Stmt *lower_send(Builder *builder, const ActionStmt *send, const Stmt *rest);

/* Removes the first input message, and notes whom to release if it is a call. */
const Stmt *take_message(const Builder *builder, bool is_silent);
const Stmt *set_result(const Builder *builder, const Expr *value);
/* Releases the caller, if there is one. */
const Stmt *release_caller(Builder *builder);

#endif
