/* Sets of objects that can change places without any change to the steps or to the query.
 *
 * That the goals and the observer stay the same is proved at once, from their form. That the steps
 * do is proved as a search goes: for each view that it meets, and every image of that view, the
 * steps of the image are the images of the steps. So what can happen from any renaming of a stored
 * configuration is a renaming of what the search has seen. The start need not be symmetric.
 *
 * Any number of threads may call symmetry_holds() without `may_learn` while none does more. */
#ifndef HUGOC_ENGINES_EXPLORE_SYMMETRY_SYMMETRY_H
#define HUGOC_ENGINES_EXPLORE_SYMMETRY_SYMMETRY_H

#include "src/engines/engine.h"
#include "src/engines/explore/symmetry/tracer.h"

typedef LIST(IndexSet) Orbits;

typedef struct Symmetry Symmetry;

/* For the goals of `query`. It lives in `arena`, and gives up after `most_views`. NULL if there is
 * none to be hoped for. */
Symmetry *symmetry_find(Arena *arena, const Query *query, const Locals *locals, guint64 most_views,
                        const Budget *budget);

const Roles *symmetry_roles(const Symmetry *symmetry);
/* Each has two processes or more. */
Orbits symmetry_orbits(const Symmetry *symmetry);
guint64 symmetry_bytes(const Symmetry *symmetry);
/* For one thread's calls of symmetry_holds(). */
Tracer *symmetry_new_tracer(const Symmetry *symmetry, Arena *arena);

/* Whether it is proved for the steps of `group` in `configuration`. If that is false although it
 * `may_learn`, and `pacer` has not stopped it, a search that rests on it is void. */
bool symmetry_holds(Symmetry *symmetry, Tracer *tracer, guint group, const Local *configuration,
                    bool may_learn, Pacer *pacer);

/* After that: parts the objects that have been seen to differ. False if no symmetry is left. */
bool symmetry_narrow(Symmetry *symmetry, const Budget *budget);

#endif
