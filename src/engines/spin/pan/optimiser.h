/* Decides when a search has lasted long enough to be worth an optimised pan, and
 * builds that: beside the search if there is a core to spare, else in a pause. */
#ifndef HUGOC_ENGINES_SPIN_PAN_OPTIMISER_H
#define HUGOC_ENGINES_SPIN_PAN_OPTIMISER_H

#include "src/engines/spin/pan/verifier.h"

typedef struct Optimiser Optimiser;

/* Make it when the search begins. */
Optimiser *optimiser_new(const Verifier *verifier, const EngineOptions *options);
void optimiser_free(Optimiser *optimiser);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Optimiser, optimiser_free)

/* Call it now and then. Once it is true, stop the search and take the program. */
bool optimiser_is_due(Optimiser *optimiser);
/* The path of the optimised pan; NULL if it could not be built. It is due only once. */
char *optimiser_take(Optimiser *optimiser);

#endif
