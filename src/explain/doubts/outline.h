/* What a scenario draws, as the doubts about it need to know. */
#ifndef HUGOC_EXPLAIN_DOUBTS_OUTLINE_H
#define HUGOC_EXPLAIN_DOUBTS_OUTLINE_H

#include "uml/model.h"

/* A fragment, and where it lies. */
typedef struct {
  const UmlFragment *fragment;
  bool is_asserted, is_in_neg, is_in_not; /* it lies inside such a fragment */
} Placed;

/* All fragments at every depth, from top to bottom. */
typedef LIST(Placed) Outline;

Outline outline_of(Arena *arena, const UmlInteraction *scenario);

bool is_question(const UmlFragment *fragment);
/* The first drawn event of its message. */
bool begins_message(const UmlFragment *fragment);

/* It has an event, or a state invariant that is understood. */
bool operand_draws_something(const UmlOperand *operand);
/* Some trace of it has neither. With `heeds_guards`, a guard that is understood counts as one. */
bool operand_may_be_empty(const UmlOperand *operand, bool heeds_guards);

/* Its first fragment is an `ignore` or `consider`, or begins with one. */
bool operand_begins_with_filter(const UmlOperand *operand);
/* Some message or `consider` names the signal, so --partial does not hide it. */
bool outline_names(Outline outline, const UmlSignal *signal);

#endif
