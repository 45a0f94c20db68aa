/* Moves a finished draft from the workbench into the step system. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_EXPORT_H
#define HUGOC_OBSERVERS_ASSEMBLE_EXPORT_H

#include "observers/registers/register_automaton.h"

/* Copies it into the design's system. `letter_names` must live as long. NULL after an error. */
Observer *draft_export(const Draft *draft, StringList letter_names);

#endif
