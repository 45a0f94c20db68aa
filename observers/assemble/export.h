/* Copies a finished register automaton into the step system, where it is an Observer. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_EXPORT_H
#define HUGOC_OBSERVERS_ASSEMBLE_EXPORT_H

#include "observers/registers/register_automaton.h"

/* `letter_names` must live as long. NULL after an error. */
Observer *automaton_export(const RegisterAutomaton *automaton, StringList letter_names);

#endif
