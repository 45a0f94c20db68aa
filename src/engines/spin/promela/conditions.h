/* Spin expands a macro at each use, so a condition that shares its parts, such as
 * "no object can step", may grow beyond what Spin can read. Those parts are then
 * stored in variables, which the observer computes once after each step. They are
 * functions of the state, so they add no states. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_CONDITIONS_H
#define HUGOC_ENGINES_SPIN_PROMELA_CONDITIONS_H

#include "src/engines/spin/promela/printer.h"

/* Chooses what is stored, and brings the expanded sizes of conditions up to date.
 * Returns the expanded size of all that print_storing() prints. */
guint64 store_shared_conditions(Printer *printer);
void print_storing(Printer *printer);

#endif
