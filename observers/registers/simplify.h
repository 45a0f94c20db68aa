/* Fragments are built without regard to what is round them, so many of their
 * registers turn out to be constant or unread. This takes them out. */
#ifndef HUGOC_OBSERVERS_REGISTERS_SIMPLIFY_H
#define HUGOC_OBSERVERS_REGISTERS_SIMPLIFY_H

#include "observers/registers/register_automaton.h"

/* Takes out the registers that never change or are never read. */
void automaton_simplify(RegisterAutomaton *automaton);

#endif
