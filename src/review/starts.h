/* Lets a machine that has been read, and not yet resolved, reach the states whose way in its author
 * left out on purpose. */
#ifndef HUGOC_REVIEW_STARTS_H
#define HUGOC_REVIEW_STARTS_H

#include "src/review/findings.h"

/* It may start in a state that no arrow leads to: if the state's region or the machine has no
 * initial arrow; if the state lies in a frame, with others that it has no arrows to; or, with a
 * note, if `page` says that any state leads to it. `page` may be NULL. */
void add_starts(Arena *arena, UmlModel *model, UmlMachine *machine, const char *page,
                ReviewNoteList *notes);

#endif
