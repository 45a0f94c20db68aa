/* Statements of the action language, lowered for one object. */
#ifndef HUGOC_STATEMACHINES_LOWER_BEHAVIORS_H
#define HUGOC_STATEMACHINES_LOWER_BEHAVIORS_H

#include "statemachines/lower/builder.h"

/* Runs the behaviour, then `rest`: at once, unless a call comes between.
 * `what` and `element` name it. */
const Stmt *lower_behavior(Builder *builder, const UmlBehavior *behavior, const char *what,
                           const char *element, const Stmt *rest);

/* Pauses before `code` if the step has done some work already, and `rival` holds. */
const Stmt *yield_to(Builder *builder, const Expr *rival, guint thread, const Stmt *code);

/* `code` begins with a behaviour. Where another region's or a do-activity could run
 * first, the step pauses before it, so that every order is explored. */
const Stmt *take_turns(Builder *builder, guint thread, const Stmt *code);

/* The thread to take turns on in a region, or NO_VARIABLE if it has no rival. */
guint turn_thread(const Builder *builder, const UmlRegion *region);

#endif
