/* Which objects each reference can really hold, so that a send or an access is split over those
 * alone. It is an inclusion-based points-to analysis that tells objects apart, but not the moments
 * of a run. */
#ifndef HUGOC_STATEMACHINES_LOWER_REFERENTS_H
#define HUGOC_STATEMACHINES_LOWER_REFERENTS_H

#include "uml/action.h"

typedef struct Referents Referents;

/* Lives in `arena`. The questions below do not change it, so threads may share it. */
Referents *referents_find(Arena *arena, const UmlModel *model, UmlStimulusList stimuli);

/* The indices, ascending, of the objects that `reference` may be where `self` evaluates it. `self`
 * is NULL in a scenario or property. */
IndexList referents_of(Arena *arena, const Referents *referents, const UmlObject *self,
                       const ActionExpr *reference);
/* Whether a behaviour of `caller` may call an operation of `callee`. */
bool referents_may_call(const Referents *referents, const UmlObject *caller,
                        const UmlObject *callee);
/* The indices of those callees; NULL if they may be any. */
const IndexList *referents_callees(const Referents *referents, const UmlObject *caller);
/* Whether a message for `receiver` may have `object` as an argument. */
bool referents_may_receive(const Referents *referents, const UmlObject *receiver,
                           const UmlObject *object);

#endif
