/* Keeps of a sequence diagram what a scenario drops, since a review asks what is drawn. */
#ifndef HUGOC_READ_PLANTUML_AS_DRAWN_H
#define HUGOC_READ_PLANTUML_AS_DRAWN_H

#include "src/read/plantuml/reader.h"

#define NO_LABEL "(no label)"

/* Each note on a lifeline will be a condition, and each arrow without a label a message. A
 * lifeline that is created again is not destroyed. The interaction is then not to be resolved. */
void keep_as_drawn(Arena *arena, Diagram *diagram);

#endif
