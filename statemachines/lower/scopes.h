/* The transitions that one message fires in several regions take turns, and each has the parameters
 * of its own trigger. Where they could tell, each gets a scope: its own copy of the parameters. */
#ifndef HUGOC_STATEMACHINES_LOWER_SCOPES_H
#define HUGOC_STATEMACHINES_LOWER_SCOPES_H

#include "statemachines/lower/builder.h"

/* What follows it, in this step and in those that go on from it, has the parameters of `trigger`.
 */
const Stmt *enter_scope(Builder *builder, const Compound *compound, const UmlTrigger *trigger);

/* Makes the copies, if they are needed. Call it once all the actions are built. */
void separate_scopes(Builder *builder);

#endif
