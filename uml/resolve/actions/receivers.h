/* Finds the receiver and the signal of a send or call, also where the text names no receiver or
 * the model declares no such signal. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_RECEIVERS_H
#define HUGOC_UML_RESOLVE_ACTIONS_RECEIVERS_H

#include "uml/resolve/actions/type_checker.h"

/* A send or call as it is written, and then its `receiver` and `signal`. */
typedef struct {
  const Syntax *whole;
  const Syntax *callee; /* has the message's name */
  const Syntax *written_receiver;
  const Syntax *const *arguments;
  guint count;
  bool has_brackets;
  bool is_explicit; /* it says `send`, so it can be nothing else */
  const ActionExpr *receiver;
  UmlSignal *signal;
} Invocation;

/* Fills those two. Only within a round. */
bool address_message(TypeChecker *checker, Invocation *message);
/* What is written before the dot, or after `to`. */
const ActionExpr *check_receiver(TypeChecker *checker, const Invocation *message);
/* Whether a scenario has a message of its name. */
bool is_drawn(const TypeChecker *checker, const Invocation *message);
bool is_port(const ActionExpr *receiver);

#endif
