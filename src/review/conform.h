/* Checks each branch of a sequence diagram against the protocol of one lifeline. */
#ifndef HUGOC_REVIEW_CONFORM_H
#define HUGOC_REVIEW_CONFORM_H

#include "src/review/findings.h"
#include "src/review/protocol.h"

/* Adds a finding wherever a branch breaks the protocol, and sets the result's `reason` if some
 * branch was not checked. Returns whether any branch keeps it to the end. */
bool check_conformance(Arena *arena, const UmlInteraction *interaction, Binding binding,
                       Result *result, ReviewNoteList *notes);

#endif
