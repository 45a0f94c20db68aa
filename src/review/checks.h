/* The checks that look at machines alone, and at a sequence diagram alone. Each adds its findings
 * to a result, in `arena`. */
#ifndef HUGOC_REVIEW_CHECKS_H
#define HUGOC_REVIEW_CHECKS_H

#include "src/review/findings.h"
#include "src/review/space.h"

/* Whether every state and transition is covered. Only a whole space gives findings. */
bool check_coverage(Arena *arena, const Space *space, Result *result);
/* Each of these is about one object that has a machine. */
void check_finish(Arena *arena, const Space *space, const UmlObject *object, Result *result);
void check_livelock(Arena *arena, const Space *space, const UmlObject *object, Result *result);
void check_overlap(Arena *arena, const Space *space, const UmlObject *object, Result *result);
void check_slips(Arena *arena, const UmlMachine *machine, Result *result);

/* The states with no way out, if the resolved machine draws no final state. */
UmlVertexList implied_ends(Arena *arena, const UmlMachine *machine);

/* The interaction need not be resolved. */
void check_races(Arena *arena, const UmlInteraction *interaction, Result *result);
void check_choices(Arena *arena, const UmlInteraction *interaction, Result *result);
void check_destroyed(Arena *arena, const UmlInteraction *interaction, Result *result);

#endif
