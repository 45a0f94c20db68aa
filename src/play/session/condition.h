/* Brings a condition that was typed into the design that is being played. Names are bound only
 * while a model is resolved, so the condition comes with a second model of the same files. */
#ifndef HUGOC_PLAY_SESSION_CONDITION_H
#define HUGOC_PLAY_SESSION_CONDITION_H

#include "statemachines/lower/design.h"

/* The last property of `twin` is the condition. NULL after an error. */
const Expr *import_condition(Design *design, const UmlModel *twin, Diagnostics *diagnostics);

#endif
