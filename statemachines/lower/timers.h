/* The timers and clocks of a timed design: docs/reference/time.md has the rules. */
#ifndef HUGOC_STATEMACHINES_LOWER_TIMERS_H
#define HUGOC_STATEMACHINES_LOWER_TIMERS_H

#include "statemachines/lower/builder.h"

/* Adds those of the builder's object to the system, before any of its steps. */
void lay_out_timers(Builder *builder);

/* Both are time events that are timed, and would share a timer in one state. */
bool triggers_share_timer(const UmlTrigger *a, const UmlTrigger *b);
/* NULL if the trigger has none, as in any design that is not timed. */
const TimerLayout *timer_of(const Builder *builder, const UmlVertex *state,
                            const UmlTrigger *trigger);

/* On entering `state`; NULL if there is nothing to do. */
const Stmt *start_timers(const Builder *builder, const UmlVertex *state);

/* Adds the steps in which `timer` expires, or is overdue, while `guard` holds, and `body` follows.
 * Returns when one of them is possible, now or after some time. */
const Expr *add_expiry(Builder *builder, const TimerLayout *timer, const Origin *origin,
                       const Expr *guard, const Stmt *body);
/* Adds the step that marks it overdue, and returns whether it is. */
const Expr *add_overdue(Builder *builder, const TimerLayout *timer);

/* Adds the action `wait`, once all objects are lowered. */
void add_waiting(Design *design);

#endif
