/* A machine that sends nothing, as the protocol of a lifeline: what their names have in common. */
#ifndef HUGOC_REVIEW_PROTOCOL_H
#define HUGOC_REVIEW_PROTOCOL_H

#include "base/names.h"
#include "src/review/space.h"

typedef struct {
  const Space *space;
  const UmlObject *object;
  const char *name; /* of its diagram */
  Place place;
  StringList keys; /* by which a lifeline may be named after it */
  Names *signals;  /* that it takes, by name_key() */
  Names *states;   /* likewise */
  StringList triggers;
} Protocol;

/* NULL unless the design is one machine that sends nothing. */
Protocol *protocol_of(Arena *arena, const Space *space, const UmlMachine *drawn);
/* The signals among its triggers that the message names. Never NULL. */
const ElementList *protocol_signals(Arena *arena, const Protocol *protocol,
                                    const UmlMessage *message);
/* The states that a note names, as "Paid", "state: Paid" and "order.in(Paid)" do. Never NULL. */
const ElementList *protocol_states(Arena *arena, const Protocol *protocol, const char *note);

typedef struct {
  const Protocol *protocol;
  const UmlLifeline *lifeline;
  bool is_named;
  guint messages; /* the different triggers that the lifeline receives */
  guint notes;    /* on it that name a state */
} Binding;

/* What the two have in common. */
Binding binding_of(Arena *arena, const Protocol *protocol, const UmlInteraction *interaction,
                   const UmlLifeline *lifeline);

#endif
