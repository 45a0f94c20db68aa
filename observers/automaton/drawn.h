/* What a move of a scenario's observer stands for in the diagram. */
#ifndef HUGOC_OBSERVERS_AUTOMATON_DRAWN_H
#define HUGOC_OBSERVERS_AUTOMATON_DRAWN_H

#include "observers/automaton/automaton.h"
#include "uml/model.h"

struct Drawn {
  UmlFragmentKind kind; /* UML_SEND, UML_RECEIVE, UML_DESTRUCTION; UML_INVARIANT for a guard too */
  const char *name;     /* "atm!verifyPIN to bank", "[tries < 3]" */
  Place place;
  const UmlFragment *fragment; /* NULL for a guard */
  const UmlMessage *message;
  const char *label;                  /* of the message: "verifyPIN(1, _)" */
  const UmlObject *sender, *receiver; /* of a termination, both are the object */
  /* Of a condition: the one that must hold, or if `is_negated` those that must not */
  LIST(const UmlExpression *) conditions;
  bool is_negated;
};

#endif
