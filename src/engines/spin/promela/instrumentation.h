/* The variables and macros by which a step speaks to the observer.
 *
 * What must survive backtracking is in the state, and is 0 between steps. What
 * is hidden either lasts for the whole search, and is then written only inside
 * d_steps, which pan does not undo for it; or it is read before pan can branch. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_INSTRUMENTATION_H
#define HUGOC_ENGINES_SPIN_PROMELA_INSTRUMENTATION_H

#include "src/engines/spin/promela/printer.h"

void print_instrumentation(Printer *printer);
/* The variable that the assertion of a goal names. */
const char *goal_flag(Printer *printer, guint goal);
/* Meets the goals of a kind where `condition` holds; a GOAL_FAILURE has its own. */
void print_goals_met(Printer *printer, GoalKind kind, const char *condition);

#endif
