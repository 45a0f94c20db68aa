/* Parameters and local variables are part of a configuration only while
 * something still to run in the compound transition reads them. */
#ifndef HUGOC_STATEMACHINES_LOWER_PARAMETERS_H
#define HUGOC_STATEMACHINES_LOWER_PARAMETERS_H

#include "statemachines/lower/builder.h"

/* Makes temporaries of those that never outlive a step, and returns what forgets
 * the others at the end of one. Call it once all the actions are built. */
const Stmt *forget_parameters(Builder *builder);

#endif
