/* The observer process. After each step, and in the same atomic sequence, it reads
 * the step's letters and takes the eager steps, so no state between is stored.
 *
 * It always receives. A step that has no successor leads to the dead end: one
 * state, with every variable 0, in which nothing moves. Silent moves after a
 * step's last letter start from stored states, so their orders are not multiplied.
 *
 * The accept label lies outside every atomic sequence and stops all other
 * processes, so a cycle through it enters a recurrent state again and again. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_OBSERVER_H
#define HUGOC_ENGINES_SPIN_PROMELA_OBSERVER_H

#include "src/engines/spin/promela/printer.h"

void print_observer(Printer *printer);

#endif
