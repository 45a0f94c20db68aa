/* Finds the expressions and statements that the model uses, and names those that
 * get a definition: what the step system names, what is large and used twice, and
 * what is nested deeply. So the text is linear, and printing it recurses little. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_SHARING_H
#define HUGOC_ENGINES_SPIN_PROMELA_SHARING_H

#include "src/engines/spin/promela/printer.h"

/* Fills in the facts, names what is shared, and chooses the eager actions. */
void find_sharing(Printer *printer);

#endif
