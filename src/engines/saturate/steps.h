/* Finds the steps of each local state when it is first reached, and adds them to the relation.
 *
 * A step is run with its own level known and the others open. What it asks of them becomes its
 * condition. Where it needs a value of theirs, it is run once for each that has been reached, and
 * again whenever a new one is. */
#ifndef HUGOC_ENGINES_SATURATE_STEPS_H
#define HUGOC_ENGINES_SATURATE_STEPS_H

#include "src/engines/saturate/relation.h"

typedef struct Steps Steps;

/* It lives in the room's arena. A level's local states after the first `most` get no steps. */
Steps *steps_new(Room *room, Levels *levels, Formulas *formulas, Relation *relation,
                 const Observer *observer, guint most);

/* Tells it, once, that some configuration has this local state. */
void steps_reach(Steps *steps, guint level, guint local);
/* Whether a local state was denied its steps. */
bool steps_are_partial(const Steps *steps);
/* Where the observer has read every letter. The other configurations lie within a step. */
Formula steps_between(const Steps *steps);

#endif
