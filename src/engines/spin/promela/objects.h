/* A process for each object: it takes one step, and reports it to the observer.
 *
 * Processes have no state of their own, so actions can be dealt among them at
 * will. That keeps large designs within Spin's 255 processes, and each process
 * small, since Spin's time grows with the square of its size. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_OBJECTS_H
#define HUGOC_ENGINES_SPIN_PROMELA_OBJECTS_H

#include "src/engines/spin/promela/printer.h"

void print_objects(Printer *printer);

#endif
