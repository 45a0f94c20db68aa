/* Parameters and local variables are part of a configuration only while
 * something still to run in the compound transition reads them. */
#ifndef HUGOC_STATEMACHINES_LOWER_PARAMETERS_H
#define HUGOC_STATEMACHINES_LOWER_PARAMETERS_H

#include "statemachines/lower/builder.h"

/* Gives the trigger's parameters the arguments of the first input message. */
const Stmt *bind_arguments(Builder *builder, const UmlTrigger *trigger);

/* An argument that `sig(x, y)` assigns is kept while its transition is chosen, and may yet lose. */
typedef enum { ARGUMENT_QUEUED, ARGUMENT_KEPT, ARGUMENT_ASSIGNED } ArgumentPlace;

/* Copies each such argument to a later place. */
const Stmt *move_arguments(Builder *builder, const UmlTrigger *trigger, ArgumentPlace from,
                           ArgumentPlace to);

/* Makes temporaries of those that never outlive a step, and returns what forgets
 * the others at the end of one. Call it once all the actions are built. */
const Stmt *forget_parameters(Builder *builder);

#endif
